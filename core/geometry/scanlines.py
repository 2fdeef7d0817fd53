"""The scanline rasterizer: where horizontal lines cross polygons, by the even-odd rule.

A pixel belongs to the polygon that contains its centre, and to just one of two that share a side.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..raster.scene import Window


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


def crossings(
    starts: np.ndarray, ends: np.ndarray, levels: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the edge, the line and the x of every crossing with the lines at rising `levels`."""
    # Taken from its upper end, a side crosses a line at one place for both polygons along it.
    low, high = np.where((starts[:, 1] < ends[:, 1])[:, None], [starts, ends], [ends, starts])
    edge, line = ranges(np.searchsorted(levels, low[:, 1]), np.searchsorted(levels, high[:, 1]))
    run, rise = (high - low).T
    return edge, line, low[edge, 0] + (levels[line] - low[edge, 1]) * run[edge] / rise[edge]


def spans(edges: Edges, levels: np.ndarray) -> Spans:
    """Cut polygons along the lines at rising `levels` of y."""
    edge, lines, x = crossings(edges.starts, edges.ends, levels)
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


def rasterize(edges: Edges, values: np.ndarray, window: Window) -> np.ndarray:
    """Return a window with the sum of the `values` of the polygons over each pixel."""
    owners, starts, stops = pixel_runs(edges, window)
    steps = np.zeros(np.prod(window.shape) + 1, values.dtype)
    np.add.at(steps, starts, values[owners])
    np.subtract.at(steps, stops, values[owners])
    return steps[:-1].cumsum(dtype=values.dtype).reshape(window.shape)


def ranges(starts: np.ndarray, stops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the range that each number is from, and the numbers of all ranges end to end."""
    sizes = stops - starts
    source = np.repeat(np.arange(len(sizes)), sizes)
    return source, np.arange(len(source)) + (stops - np.cumsum(sizes))[source]
