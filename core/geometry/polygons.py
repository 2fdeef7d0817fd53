"""Many polygons as flat arrays: their measures, their sides and their pixels."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..raster.scene import Window, under
from .scanlines import Edges, ranges, rasterize
from .tracing import Outlines

_BATCH = 20_000


@dataclass(frozen=True)
class Polygons:
    """Outlines whose rings may wind either way, with their areas, centroids and bounds."""

    outlines: Outlines
    areas: np.ndarray
    centroids: np.ndarray
    bounds: np.ndarray

    @classmethod
    def of(cls, outlines: Outlines) -> Polygons:
        firsts = range(0, len(outlines), _BATCH)
        parts = [_measures(outlines.part(first, first + _BATCH)) for first in firsts]
        measures = np.vstack([np.zeros((0, 7)), *parts])
        return cls(outlines, measures[:, 0], measures[:, 1:3], measures[:, 3:])

    @cached_property
    def reach(self) -> float:
        """The farthest that any polygon goes from its centroid, along either axis."""
        return float(np.abs(self.bounds - np.tile(self.centroids, 2)).max(initial=0))

    def edges(self, chosen: np.ndarray) -> Edges:
        """Return the sides of some polygons, whose owners are their places in `chosen`."""
        return _edges(self.outlines, chosen)


def paint(image: np.ndarray, outlines: Outlines, labels: np.ndarray) -> None:
    """Label the pixels whose centres lie in each outline. Outlines do not overlap."""
    if len(outlines):
        bounds = *outlines.xy.min(axis=0), *outlines.xy.max(axis=0)
        window = under(bounds, Window(0, 0, *image.shape))
        filled = rasterize(_edges(outlines, np.arange(len(outlines))), labels, window)
        np.copyto(image[window.slices], filled, where=filled > 0)


def _edges(outlines: Outlines, chosen: np.ndarray) -> Edges:
    shapes, parts, starts = outlines.shape_starts, outlines.part_starts, outlines.ring_starts
    owners, rings = ranges(parts[shapes[chosen]], parts[shapes[chosen + 1]])
    ring, corners = ranges(starts[rings], starts[rings + 1] - 1)
    return Edges(outlines.xy[corners], outlines.xy[corners + 1], owners[ring])


def _measures(outlines: Outlines) -> np.ndarray:
    """Return rows of the area, the centroid and the bounds."""
    firsts, sizes = outlines.ring_starts[:-1], np.diff(outlines.ring_starts)
    origins = outlines.xy[firsts].astype(float)
    # Measured from its first corner, a ring ends at zero and adds nothing to the next one.
    here = outlines.xy - np.repeat(origins, sizes, axis=0)
    ahead = np.roll(here, -1, axis=0)
    triangles = (here[:, 0] * ahead[:, 1] - here[:, 1] * ahead[:, 0]) / 2
    areas = np.add.reduceat(triangles, firsts)
    moments = np.add.reduceat((here + ahead) / 3 * triangles[:, None], firsts)
    signs = -np.sign(areas)
    signs[outlines.part_starts[:-1]] *= -1
    rings = np.column_stack([areas, moments + origins * areas[:, None]]) * signs[:, None]
    sums = np.add.reduceat(rings, outlines.part_starts[outlines.shape_starts[:-1]])
    return np.column_stack([sums[:, 0], sums[:, 1:] / sums[:, :1], outlines.bounds()])
