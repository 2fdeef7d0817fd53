"""What the guarded method knows without the network: shapes, and maybe a surface of heights.

Every term is free of units: sizes are in crown diameters, and values in the scene's deviations.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...raster.filters import smooth
from ...raster.labels import borders
from ..isols import watershed
from .groups import Groups, means_along
from .tree import Terms, Weights

# In crown diameters: the smoothing at which a crown is usually one hill, and that of edges.
_CROWN_SCALE, _EDGE_SCALE = 0.2, 0.13
# In square crown diameters.
_SMALLEST_CROWN, LARGEST_GROUP = 0.1, 7.0
_NONE = np.zeros(1)


class Inner(NamedTuple):
    """Planes that are averaged over a group."""

    surface: np.ndarray = _NONE
    surface_squared: np.ndarray = _NONE
    edge: np.ndarray = _NONE


class Along(NamedTuple):
    """Planes that are averaged along a border."""

    surface: np.ndarray = _NONE
    edge: np.ndarray = _NONE
    divide: np.ndarray = _NONE


def surface_planes(surface: np.ndarray, diameter: float) -> tuple[Inner, Along]:
    """Return planes without NaN. `diameter` is in pixels."""
    edge = np.sqrt(_slope_squared(smooth(surface, _EDGE_SCALE * diameter))) * diameter
    divide = borders(watershed(smooth(surface, _CROWN_SCALE * diameter))[0]).astype(np.float32)
    surface = np.where(np.isnan(surface), 0, surface)
    return Inner(surface, surface**2, edge), Along(surface, edge, divide)


@dataclass(frozen=True)
class SurfaceCriteria:
    """`diameter` is the typical crown's, in pixels."""

    diameter: float
    weights: Weights

    def pair_terms(
        self, one: np.ndarray, other: np.ndarray, border: np.ndarray
    ) -> tuple[Terms, np.ndarray]:
        a, b, union = (Groups.of(sums) for sums in (one, other, one + other))
        along, size = Along(*means_along(border)[1]), np.log(union.area / self.diameter**2)
        lower = np.minimum(Inner(*a.means).surface, Inner(*b.means).surface)
        terms = {
            "size": size,
            "oversize": np.maximum(size, 0),
            "added spread": union.spread_added_to(a, b),
            "valley depth": np.tanh(lower - along.surface),
            "divide": along.divide,
        }
        return terms, size <= np.log(LARGEST_GROUP)

    def crown_terms(self, inside: np.ndarray, outline: np.ndarray) -> tuple[Terms, np.ndarray]:
        group, (free, along) = Groups.of(inside), means_along(outline)
        means, rim, size = Inner(*group.means), Along(*along), np.log(group.area / self.diameter**2)
        variance = np.maximum(means.surface_squared - means.surface**2, 0)
        terms = {
            "size": size,
            "size squared": size**2,
            "oversize squared": np.maximum(size, 0) ** 2,
            "spread": group.spread,
            "free outline": free,
            "height over rim": np.log(np.maximum(means.surface - rim.surface, 0) + 0.15),
            "variation": np.log(variance + 0.03),
            "edge on rim": np.log((rim.edge + 0.2) / (means.edge + 0.2)),
            "divide on rim": rim.divide,
        }
        return terms, size >= np.log(_SMALLEST_CROWN)


def _slope_squared(plane: np.ndarray) -> np.ndarray:
    padded = np.pad(plane, 1, mode="edge")
    across, down = padded[1:-1, 2:] - padded[1:-1, :-2], padded[2:, 1:-1] - padded[:-2, 1:-1]
    return np.fmax(across * across + down * down, 0) / 4
