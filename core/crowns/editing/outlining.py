"""The outline of a tree that the map has missed, from a click or a box.

Rays leave the tree's middle, each place on a ray is scored as the crown's edge, and the outline
is the closed line of the highest score: a star-shaped active contour. Places are spaced by the
logarithm of the radius, so that small and large crowns are treated alike.

The weights were chosen on labelled plots of towns, orchards, plantations and open woodland.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d
from shapely.geometry import MultiPolygon, Point, Polygon, box
from shapely.geometry.base import BaseGeometry

from ...geometry.shapes import contains_xy
from ...runtime.errors import CrownwiseError
from ...runtime.text import tr
from .backdrop import Backdrop
from .paths import best_loop
from .shapes import merged, parts, without

REACH = 3.2
"""A click finds a crown of up to this many times the expected width."""

_ANGLES = np.linspace(0, 2 * np.pi, 64, endpoint=False)
_HEADINGS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
# In expected radii: the nearest place on a ray, the part that is surely crown, and the smoothing.
_NEAREST, _CORE, _SMOOTHING = 0.12, 0.35, 0.07
_LOG_STEP, _STIFFNESS = 0.035, 0.04
# What it costs to differ from the expected radius, by the square of the logarithm.
_CLICK_FIRMNESS, _BOX_FIRMNESS = 0.8, 4.0
# What the outline gains for each kind of ground that it takes in, by the logarithm of the radius.
_NEIGHBOUR, _GROUND, _PAST_VALLEY, _SLOPE, _OPEN_SLOPE = -4.0, -4.0, -1.0, 0.7, 2.0
_LIKE_COLOUR, _UNLIKE_COLOUR = 0.2, -0.4
# Tint counts double, as brightness varies more within a crown.
_TINT_WEIGHT = 2.0
# A colour is the crown's while it differs by less than this share of what the surroundings do.
_COLOUR_TOLERANCE, _CLEAREST_EDGE, _EDGE_STEPS = 0.3, 4.0, 3.0
# Shares of the tree's height: below one is ground, and a rise of the other is the next tree.
_CROWN_BASE, _NEXT_TREE = 0.25, 0.04
_LOWEST_METRES = 0.5
_LEAST_FREE_SHARE = 0.1


class _Guess(NamedTuple):
    """An ellipse that the crown is expected to be like, how far to look, and how firm it is."""

    centre: np.ndarray
    axes: np.ndarray
    reach: float
    firmness: float


def outline_at(
    click: Point, width: float, backdrop: Backdrop, neighbours: Sequence[BaseGeometry]
) -> MultiPolygon:
    """Return the crown round a click, where crowns are about `width` wide, on free ground."""
    centre = np.array(click.coords[0])
    core = centre + _CORE * width / 2 * np.vstack([_HEADINGS, _HEADINGS / 2, [0, 0]])
    heights = backdrop.heights(core, 0)
    if backdrop.colours(core, 0) is None:
        if heights is None:
            raise CrownwiseError(tr("No raster has data here. Drag a box round the tree instead."))
        if backdrop.above_ground and np.nanmax(heights) < _LOWEST_METRES:
            message = tr("The heights show bare ground here. To add a tree anyway, drag a box.")
            raise CrownwiseError(message)
    guess = _Guess(centre, np.eye(2) * width / 2, REACH, _CLICK_FIRMNESS)
    contour = _contour(guess, backdrop, neighbours)
    rows, columns = backdrop.scene.shape if backdrop.scene else (0, 0)
    return _free_part(contour.intersection(box(0, 0, columns, rows)), neighbours, click)


def outline_in(
    frame: Polygon, backdrop: Backdrop, neighbours: Sequence[BaseGeometry]
) -> MultiPolygon:
    """Return the crown in a box, which may be turned, on free ground. With no raster: an oval."""
    first, second, third = np.array(frame.exterior.coords)[:3]
    axes = np.array([second - first, third - second]) / 2
    guess = _Guess((first + third) / 2, axes, np.sqrt(2), _BOX_FIRMNESS)
    return _free_part(_contour(guess, backdrop, []).intersection(frame), neighbours)


def _contour(guess: _Guess, backdrop: Backdrop, neighbours: Sequence[BaseGeometry]) -> Polygon:
    steps = np.arange(np.log(_NEAREST) // _LOG_STEP, np.log(guess.reach) / _LOG_STEP)
    radii, rays = np.exp(steps * _LOG_STEP), _HEADINGS @ guess.axes
    xy = guess.centre + radii[:, None] * rays[:, None]
    sigma = _SMOOTHING * np.sqrt(abs(np.linalg.det(guess.axes)))
    gains, edges = np.zeros((2, *xy.shape[:2]))
    if neighbours:
        gains += _NEIGHBOUR * _onwards(contains_xy(merged(neighbours), xy[..., 0], xy[..., 1]))
    if (heights := backdrop.heights(xy, sigma)) is not None:
        gains += _height_gains(heights, radii < _CORE, backdrop.above_ground)
    if (colours := backdrop.colours(xy, sigma)) is not None:
        unlike = _unlikeness(colours, radii)
        gains += np.maximum(_LIKE_COLOUR * (1 - unlike), _UNLIKE_COLOUR)
        edges = _EDGE_STEPS * gaussian_filter1d(unlike, _EDGE_STEPS, order=1, mode="nearest")
    scores = np.cumsum(gains, axis=1) * _LOG_STEP + edges - guess.firmness * np.log(radii) ** 2
    path = gaussian_filter1d(radii[best_loop(scores, _STIFFNESS)], 1, mode="wrap")
    return Polygon(guess.centre + path[:, None] * rays)


def _unlikeness(colours: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Return how far each place's colour is from the core's: 1 at the tolerance, most in nodata."""
    core = colours[:, :, radii < _CORE]
    if np.isnan(core).all():
        return np.ones(colours.shape[1:])
    differences = colours - np.nanmedian(core, axis=(1, 2), keepdims=True)
    differences[1:] *= _TINT_WEIGHT
    distances = np.linalg.norm(differences, axis=0)
    surroundings = np.percentile(np.nan_to_num(distances[:, radii > 2 * _CORE]), 75)
    tolerance = max(_COLOUR_TOLERANCE * surroundings, 0.01)
    return np.fmin(distances / tolerance, _CLEAREST_EDGE)


def _height_gains(heights: np.ndarray, is_core: np.ndarray, above_ground: bool) -> np.ndarray:
    """A crown falls away from its core, down to the ground or to the valley before the next."""
    heights = np.nan_to_num(heights - (0 if above_ground else np.nanpercentile(heights, 2)))
    top = np.percentile(heights[:, is_core], 75)
    if top < _LOWEST_METRES:
        return np.zeros(heights.shape)
    lowest_so_far = np.minimum.accumulate(np.where(is_core, np.inf, heights), axis=1)
    past_valley = _onwards(heights - lowest_so_far > _NEXT_TREE * top)
    is_ground = heights < _CROWN_BASE * top
    is_open = (is_ground & ~past_valley).any(axis=1, keepdims=True)
    slope = np.where(is_open, _OPEN_SLOPE, _SLOPE)
    return np.where(is_ground, _GROUND, np.where(past_valley, _PAST_VALLEY, slope))


def _onwards(marks: np.ndarray) -> np.ndarray:
    """Mark each ray from its first mark to its end."""
    return np.maximum.accumulate(marks, axis=1)


def _free_part(
    contour: BaseGeometry, neighbours: Sequence[BaseGeometry], click: Point | None = None
) -> MultiPolygon:
    free = parts(without(contour, neighbours))
    if not free or free[0].area < _LEAST_FREE_SHARE * contour.area:
        raise CrownwiseError(
            tr("Other crowns cover this tree. Hold Shift to take the ground from them.")
        )
    return MultiPolygon([min(free, key=click.distance) if click else free[0]])
