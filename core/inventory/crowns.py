"""Many crowns as flat arrays: their measures, and where horizontal lines cross them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.tracing import Outlines
from ..lidar.region import ranges
from ..raster.scene import Window

_BATCH = 20_000


class Edges(NamedTuple):
    """Sides of polygons, from `starts` to `ends`, each (n, 2). `owners` number the polygons."""

    starts: np.ndarray
    ends: np.ndarray
    owners: np.ndarray


class Spans(NamedTuple):
    """The stretches of horizontal lines that lie in polygons, in the order of their owners."""

    owners: np.ndarray
    lines: np.ndarray
    lefts: np.ndarray
    rights: np.ndarray


@dataclass(frozen=True)
class Crowns:
    """Outlines whose rings may wind either way, with their areas, centroids and bounds."""

    outlines: Outlines
    areas: np.ndarray
    centroids: np.ndarray
    bounds: np.ndarray

    @classmethod
    def of(cls, outlines: Outlines) -> Crowns:
        firsts = range(0, len(outlines), _BATCH)
        parts = [_measures(outlines.part(first, first + _BATCH)) for first in firsts]
        measures = np.vstack([np.zeros((0, 7)), *parts])
        return cls(outlines, measures[:, 0], measures[:, 1:3], measures[:, 3:])

    @cached_property
    def reach(self) -> float:
        """The farthest that any crown goes from its centroid, along either axis."""
        return float(np.abs(self.bounds - np.tile(self.centroids, 2)).max(initial=0))

    def edges(self, chosen: np.ndarray) -> Edges:
        """Return the sides of some crowns, whose owners are their places in `chosen`."""
        shapes, parts = self.outlines.shape_starts, self.outlines.part_starts
        owners, rings = ranges(parts[shapes[chosen]], parts[shapes[chosen + 1]])
        starts = self.outlines.ring_starts
        ring, corners = ranges(starts[rings], starts[rings + 1] - 1)
        return Edges(self.outlines.xy[corners], self.outlines.xy[corners + 1], owners[ring])


def spans(edges: Edges, levels: np.ndarray) -> Spans:
    """Cut polygons along the lines at rising `levels` of y."""
    (x0, y0), (x1, y1) = edges.starts.T, edges.ends.T
    first, second = np.searchsorted(levels, y0), np.searchsorted(levels, y1)
    edge, lines = ranges(np.minimum(first, second), np.maximum(first, second))
    x = x0[edge] + (levels[lines] - y0[edge]) * (x1 - x0)[edge] / (y1 - y0)[edge]
    owners = edges.owners[edge]
    # A line enters and leaves a polygon by turns. One key sorts several times faster than three.
    along = (x - x.min(initial=0)) / (np.ptp(np.append(x, 0)) + 1)
    order = np.argsort(owners * len(levels) + lines + along)
    enters, leaves = order[::2], order[1::2]
    return Spans(owners[enters], lines[enters], x[enters], x[leaves])


def pixel_runs(edges: Edges, window: Window) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the owner, start and stop of each run of a window's flat pixels in the polygons."""
    found, width = spans(edges, np.arange(window.top, window.bottom) + 0.5), window.shape[1]
    columns = np.ceil(np.array([found.lefts, found.rights]) - 0.5) - window.left
    starts, stops = columns.clip(0, width).astype(int) + found.lines * width
    kept = stops > starts
    return found.owners[kept], starts[kept], stops[kept]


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
