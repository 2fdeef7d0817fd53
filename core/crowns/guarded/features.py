"""What the guarded method knows about a pair of groups, and about one group as a crown.

Every term is free of units: sizes are in crown diameters, and values in the scene's deviations.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...filters import smooth
from ..canopy import View
from ..isols import watershed
from .adjacency import Boundary, Moments

# In crown diameters: the smoothings at which a crown, and a big crown, is usually one hill.
_CROWN_SCALE, _BIG_CROWN_SCALE = 0.2, 0.32
_EDGE_SCALE, _SURROUNDINGS = 0.13, 0.6
_SMOOTH_TEXTURE = -3.15


class Inner(NamedTuple):
    """Planes that are averaged over a group. The last four belong to images."""

    surface: np.ndarray
    surface_squared: np.ndarray
    edge: np.ndarray
    prominence: np.ndarray = np.zeros(1)
    greenness: np.ndarray = np.zeros(1)
    blueness: np.ndarray = np.zeros(1)
    texture: np.ndarray = np.zeros(1)


class Along(NamedTuple):
    """Planes that are averaged along a border. The last three belong to images."""

    surface: np.ndarray
    edge: np.ndarray
    divide: np.ndarray
    big_divide: np.ndarray = np.zeros(1)
    greenness: np.ndarray = np.zeros(1)
    blueness: np.ndarray = np.zeros(1)


def evidence_planes(view: View, diameter: float) -> tuple[list[np.ndarray], list[np.ndarray]]:
    """Return the planes of `Inner` and of `Along`, without NaN."""
    surface, spectral = view.surface, view.spectral
    crowns = smooth(surface, _CROWN_SCALE * diameter)
    sources = [surface] if spectral is None else [0.7 * spectral[0], *spectral[1:]]
    slopes = sum(_slope_squared(smooth(plane, _EDGE_SCALE * diameter)) for plane in sources)
    edge = np.sqrt(slopes) * diameter
    inner, along = [surface, surface**2, edge], [surface, edge, _divides(crowns)]
    if spectral is not None and view.texture is not None:
        prominence = crowns - smooth(surface, _SURROUNDINGS * diameter)
        inner += [prominence, *spectral[1:], view.texture]
        along += [_divides(smooth(surface, _BIG_CROWN_SCALE * diameter)), *spectral[1:]]
    if np.isnan(surface).any():
        inner, along = ([np.where(np.isnan(p), 0, p) for p in group] for group in (inner, along))
    return inner, along


@dataclass(frozen=True)
class Groups:
    """The shape and the mean planes of groups of ISOLs, from rows of `RegionAdjacency.inside`."""

    area: np.ndarray
    spread: np.ndarray
    """The logarithm of the moment of inertia over that of a disc."""
    means: Inner

    @classmethod
    def of(cls, rows: np.ndarray, diameter: float) -> Groups:
        sums = Moments.of(rows)
        count = np.maximum(sums.n_pix, 1)
        x, y, squares = sums.x / count, sums.y / count, sums.squares / count
        means = list(sums.planes / count)
        inertia = np.maximum(squares - x * x - y * y, 0) + 1 / 6
        planes = Inner(*means) if means else Inner(*[np.zeros(1)] * 3)
        return cls(count / diameter**2, np.log(2 * np.pi * inertia / count), planes)


def pair_terms(
    one: np.ndarray, other: np.ndarray, border: np.ndarray, diameter: float
) -> dict[str, np.ndarray]:
    """Describe touching groups by rows of `inside` and `border` in a `RegionAdjacency`."""
    a, b, union = (Groups.of(sums, diameter) for sums in (one, other, one + other))
    along, size = _along(Boundary.of(border)), np.log(union.area)
    return {
        "size": size,
        "oversize": np.maximum(size, 0),
        "added spread": union.spread - (a.area * a.spread + b.area * b.spread) / union.area,
        "colour difference": _colour_difference(a.means, b.means, 0.2),
        "valley depth": np.tanh(np.minimum(a.means.surface, b.means.surface) - along.surface),
        "divide": along.divide,
        "big divide": along.big_divide,
    }


def crown_terms(inside: np.ndarray, outline: np.ndarray, diameter: float) -> dict[str, np.ndarray]:
    """Describe groups by rows of `RegionAdjacency.inside`, and of `RegionAdjacency.outline`."""
    boundary = Boundary.of(outline)
    group, rim = Groups.of(inside, diameter), _along(boundary)
    means, size = group.means, np.log(group.area)
    variance = np.maximum(means.surface_squared - means.surface**2, 0)
    return {
        "size": size,
        "size squared": size**2,
        "oversize squared": np.maximum(size, 0) ** 2,
        "spread": group.spread,
        "free outline": boundary.free_length / np.maximum(boundary.length, 1),
        "height over rim": np.log(np.maximum(means.surface - rim.surface, 0) + 0.15),
        "prominence": np.tanh(2 * means.prominence),
        "variation": np.log(variance + 0.03),
        "edge on rim": np.log((rim.edge + 0.2) / (means.edge + 0.2)),
        "divide on rim": rim.divide,
        "colour against rim": _colour_difference(means, rim, 0.1),
        "smoothness": np.maximum(_SMOOTH_TEXTURE - means.texture, 0),
    }


def _along(boundary: Boundary) -> Along:
    means = boundary.planes / np.maximum(boundary.length, 1)
    return Along(*means) if len(means) else Along(*[np.zeros(1)] * 3)


def _colour_difference(one: Inner, other: Inner | Along, floor: float) -> np.ndarray:
    return np.log(np.hypot(one.greenness - other.greenness, one.blueness - other.blueness) + floor)


def _slope_squared(plane: np.ndarray) -> np.ndarray:
    padded = np.pad(plane, 1, mode="edge")
    across, down = padded[1:-1, 2:] - padded[1:-1, :-2], padded[2:, 1:-1] - padded[:-2, 1:-1]
    return np.fmax(across * across + down * down, 0) / 4


def _divides(surface: np.ndarray) -> np.ndarray:
    """Mark the pixels beside a border between hills."""
    hills = watershed(surface)[0]
    divides = np.zeros(hills.shape, bool)
    across, down = hills[:, 1:] != hills[:, :-1], hills[1:] != hills[:-1]
    divides[:, 1:] |= across
    divides[:, :-1] |= across
    divides[1:] |= down
    divides[:-1] |= down
    return divides.astype(np.float32)
