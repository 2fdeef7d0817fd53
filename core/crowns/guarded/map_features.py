"""What the network's maps say about a pair of groups, and about one group as a crown.

Each group is measured against the box that its own cells draw, so no term needs a typical size.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ...raster.scene import Window
from ..prediction import BORDER, CANOPY, CENTRE, QUALITY, Boxes
from .groups import Groups, means_along
from .tree import Terms, Weights

# In cells. The largest is a disc of 30 m on cells of 0.25 m.
_SMALLEST_CROWN, _LARGEST_CROWN = 4, 12_000
_MOST_FILL = 4.0
"""A group may grow to so many times the area that its cells expect."""
_LEAST_SAY = 1e-3


class Inner(NamedTuple):
    """Planes that are averaged over a group. All after the second are multiplied by it."""

    canopy: np.ndarray
    say: np.ndarray
    """How central a cell is, which is how far its box is believed."""
    centre: np.ndarray
    quality: np.ndarray
    x: np.ndarray
    y: np.ndarray
    squares: np.ndarray
    log_width: np.ndarray
    log_height: np.ndarray


class Along(NamedTuple):
    """Planes that are averaged along a border."""

    border: np.ndarray
    centre: np.ndarray


def map_planes(maps: np.ndarray, window: Window) -> tuple[Inner, Along]:
    """Return planes without NaN, with places and sizes in the scene's cells."""
    missing = np.isnan(maps[0])
    if missing.any():
        maps = np.where(missing, 0, maps)
        maps[: QUALITY + 1, missing] = -9
    canopy, centre, border, quality = expit(maps[[CANOPY, CENTRE, BORDER, QUALITY]])
    boxes, say = Boxes.of(maps), centre + np.float32(_LEAST_SAY)
    y, x = np.ogrid[window.slices]
    x, y = x + boxes.across.astype(float), y + boxes.down.astype(float)
    weighted = centre, quality, x, y, x * x + y * y, np.log(boxes.width), np.log(boxes.height)
    # In full precision, as the products of places are large and only their differences matter.
    return Inner(canopy, say, *(say * plane for plane in weighted)), Along(border, centre)


class _Expected(NamedTuple):
    """The mean box of groups' cells, in cells, and how sure they are of it."""

    x: np.ndarray
    y: np.ndarray
    width: np.ndarray
    height: np.ndarray
    peak: np.ndarray
    quality: np.ndarray
    discord: np.ndarray
    """The standard deviation of the boxes' centres, over the mean box's size."""

    @classmethod
    def of(cls, groups: Groups) -> _Expected:
        sums = Inner(*groups.means)
        mean = Inner(*groups.means / np.maximum(sums.say, _LEAST_SAY))
        width, height = np.exp(mean.log_width), np.exp(mean.log_height)
        variance = np.maximum(mean.squares - mean.x**2 - mean.y**2, 0)
        discord = np.sqrt(variance / (width * height))
        return cls(mean.x, mean.y, width, height, mean.centre, mean.quality, discord)

    @property
    def area(self) -> np.ndarray:
        return np.pi / 4 * self.width * self.height

    def shared_with(self, other: _Expected) -> np.ndarray:
        """Return the area that two boxes have in common, as if they were ellipses."""
        sides = (
            np.clip((a + b) / 2 - np.abs(apart), 0, np.minimum(a, b))
            for a, b, apart in (
                (self.width, other.width, self.x - other.x),
                (self.height, other.height, self.y - other.y),
            )
        )
        return np.pi / 4 * next(sides) * next(sides)


@dataclass(frozen=True)
class MapCriteria:
    weights: Weights

    def pair_terms(
        self, one: np.ndarray, other: np.ndarray, border: np.ndarray
    ) -> tuple[Terms, np.ndarray]:
        a, b, union = groups = [Groups.of(sums) for sums in (one, other, one + other)]
        first, second, both = map(_Expected.of, groups)
        along, shared = Along(*means_along(border)[1]), first.shared_with(second)
        fill = self._fill(union, both)
        terms = {
            "overlap": shared / (first.area + second.area - shared),
            "containment": shared / np.minimum(first.area, second.area),
            "border": along.border,
            "saddle": np.log((along.centre + 0.05) / (np.minimum(first.peak, second.peak) + 0.05)),
            "lesser fill": np.minimum(self._fill(a, first), self._fill(b, second)).clip(min=-3),
            "overfill": np.maximum(fill, -0.5),
            "added spread": union.spread_added_to(a, b),
        }
        return terms, (fill < np.log(_MOST_FILL)) & (union.area < _LARGEST_CROWN)

    def crown_terms(self, inside: np.ndarray, outline: np.ndarray) -> tuple[Terms, np.ndarray]:
        group, (free, along) = Groups.of(inside), means_along(outline)
        box, rim, cells = _Expected.of(group), Along(*along), group.area
        fill = self._fill(group, box)
        terms = {
            "peak": np.log(box.peak + 0.02),
            "quality": box.quality,
            "canopy": Inner(*group.means).canopy,
            "fill": fill,
            "fill squared": fill**2,
            "discord": box.discord,
            "off centre": np.hypot((box.x - group.x) / box.width, (box.y - group.y) / box.height),
            "size": np.log(cells / 100),
            "spread": group.spread,
            "free outline": free,
            "border on rim": rim.border,
        }
        return terms, cells >= _SMALLEST_CROWN

    def _fill(self, groups: Groups, expected: _Expected) -> np.ndarray:
        return np.log(groups.area / expected.area)
