"""Mapped trees, as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import circle_diameter
from ..geometry.points import Places
from ..geometry.polygons import Polygons
from ..geometry.tracing import Outlines


@dataclass(frozen=True)
class MappedTrees:
    """(n, 2) pixel coordinates, with heights and crown diameters in metres, NaN if unknown.

    `classes` has each tree's species, or "alive" or "dead", or "".
    """

    xy: np.ndarray
    heights: np.ndarray
    diameters: np.ndarray
    crowns: Polygons | None = None
    classes: Sequence[str] | None = None

    @classmethod
    def from_crowns(
        cls, outlines: Outlines, pixel_size: float, heights: np.ndarray | None = None
    ) -> MappedTrees:
        """A tree stands at its crown's centroid, and is as wide as a circle of the crown's area."""
        crowns = Polygons.of(outlines)
        heights = np.full(len(outlines), np.nan) if heights is None else heights
        return cls(crowns.centroids, heights, circle_diameter(crowns.areas) * pixel_size, crowns)

    def __len__(self) -> int:
        return len(self.xy)

    @cached_property
    def places(self) -> Places:
        return Places(self.xy)


NO_TREES = MappedTrees(np.zeros((0, 2)), np.zeros(0), np.zeros(0))
