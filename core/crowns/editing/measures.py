"""The top and the height of one crown."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from ...geometry.shapes import contains_xy, middles
from ...raster.filters import smooth
from ...raster.scene import Scene, under, whole
from .backdrop import Backdrop
from .shapes import diameter

# In diameters. On elevations, a top is that of the smoothed surface, and not of one twig.
_SMOOTHING = 0.08


class Pixel(NamedTuple):
    x: float
    y: float
    value: float


class Top(NamedTuple):
    """Where a crown's top is, if that is known, and its height above the ground, if that is."""

    place: Point | None
    height: float | None


def top_of(crown: BaseGeometry, backdrop: Backdrop, earlier: Sequence[Top] = ()) -> Top:
    """Return the highest pixel of the surface; with none, the crown's middle and no height.

    Where the raster of heights is not at hand, the highest of the `earlier` tops that the crown
    holds stands. One with no place counts as held.
    """
    sigma = 0 if backdrop.above_ground else _SMOOTHING * diameter(crown)
    found = highest(crown, backdrop.surface, sigma) if backdrop.surface else None
    place = Point(found[:2] if found else middles([crown])[0])
    if found and backdrop.above_ground:
        return Top(place, found.value)
    held = [
        Top(top.place or place, top.height)
        for top in earlier
        if top.height is not None and (top.place is None or crown.intersects(top.place))
    ]
    return max(held, key=lambda top: top.height or 0, default=Top(place, None))


def height_among(
    crown: BaseGeometry, elevations: Scene, trees: Sequence[tuple[BaseGeometry, float]]
) -> float | None:
    """Return a crown's height over the plane of the ground under nearby trees of known height."""
    own, feet = highest(crown, elevations), []
    for shape, height in trees:
        if top := highest(shape, elevations):
            feet.append([top.x, top.y, top.value - height])
    if own is None or not feet:
        return None
    mean = np.mean(feet, axis=0)
    offsets = np.subtract(feet, mean)
    # The cutoff keeps the ground level across a row of trees, which says nothing of that slope.
    slope = np.linalg.lstsq(offsets[:, :2], offsets[:, 2], rcond=0.1)[0]
    return max(float(own.value - mean[2] - slope @ (own[:2] - mean[:2])), 0)


def highest(crown: BaseGeometry, surface: Scene, sigma: float = 0) -> Pixel | None:
    """Return the highest pixel whose centre the crown holds; of a flat top, the middle one."""
    window = under(crown.bounds, whole(surface))
    if 0 in window.shape:
        return None
    y, x = np.mgrid[window.slices] + 0.5
    values = np.where(contains_xy(crown, x, y), smooth(surface.read(window)[0], sigma), np.nan)
    if np.isnan(values).all():
        return None
    height = np.nanmax(values)
    ties = np.column_stack([x[values == height], y[values == height]])
    middle = np.linalg.norm(ties - ties.mean(axis=0), axis=1).argmin()
    return Pixel(ties[middle, 0], ties[middle, 1], float(height))
