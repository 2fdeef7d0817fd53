"""Each tree's height in the canopy heights, and whether the edge of the data cuts it."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ...geometry.polygons import Polygons
from ...geometry.region import Region
from ...geometry.scanlines import pixel_runs, ranges
from ...raster.scene import Window
from ...raster.tiling import Engine
from ...runtime.progress import Progress
from ..site import Site, widened
from ..trees import MappedTrees

# In metres: how far a point may be from its tree's top, and the radius of a crown of unknown size.
_TOP_REACH, _USUAL_RADIUS = 1.0, 2.0
_WIDEST_RADIUS = 30.0
# A coarse tile holds 40,000 crowns, whose edges would take 140 MB in each thread.
_MOST_AT_ONCE = 4000
# A whole crown meets the side of a map in a point or a few pixels, and a cut one lies along it.
_CUT_SHARE_OF_WIDTH = 0.5
# A bird or a stray return is a pixel whose neighbours are all under this share of its height.
_SPIKE_FOOT = 0.6
_NEIGHBOURS = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], bool)
# In metres. An old tree left in a young stand may have the first, and few forests reach the second.
_TALL_TREE, _GIANT = 45.0, 75.0


class TreeHeights(NamedTuple):
    """For each tree: its height or NaN, 1 if it is cut, 0 if not or NaN, and if it has data.

    `spikes` has the height of a lone pixel that was passed over, or NaN.
    """

    heights: np.ndarray
    edge: np.ndarray
    on_data: np.ndarray
    spikes: np.ndarray


def measure_heights(
    trees: MappedTrees, site: Site, engine: Engine, progress: Progress
) -> TreeHeights:
    count = len(trees)
    heights, spikes = np.full((2, count), np.nan)
    if site.outline is None:
        edge = np.full(count, np.nan) if trees.crowns is None else _along_the_sides(trees.crowns)
        return TreeHeights(heights, edge, np.ones(count, bool), heights)
    edge, on_data = np.ones(count), np.zeros(count, bool)
    if count and site.outline.area:
        near = trees.places.in_box(site.outline.bounds, _WIDEST_RADIUS / site.pixel_size)
        groups = _by_tile(trees, near, engine.tile_size)
        area = None if site.area is None else Region.of(site.area)
        found = engine.map(partial(_measure, trees, site, area, False), groups, progress)
        for part, group in zip(found, groups):
            heights[group], edge[group], on_data[group] = part
        groups = _by_tile(trees, odd_heights(heights), engine.tile_size)
        found = engine.map(partial(_measure, trees, site, area, True), groups, progress.part(1, 1))
        for (lower, _, _), group in zip(found, groups):
            own = lower < _SPIKE_FOOT * heights[group]
            spikes[group[own]], heights[group[own]] = heights[group[own]], lower[own]
    return TreeHeights(np.where(heights > 0, heights.round(3), np.nan), edge, on_data, spikes)


def odd_heights(heights: np.ndarray, *, sure: bool = False) -> np.ndarray:
    """Return the trees that stand out from the rest, or with `sure`, that do so beyond reason."""
    known = np.sort(heights[heights > 0])
    if not len(known):
        return np.zeros(0, int)
    tall = known[int(0.95 * (len(known) - 1))]
    limit = min(max(1.8 * tall, _TALL_TREE), _GIANT) if sure else min(1.3 * tall + 5, _GIANT)
    return np.flatnonzero(heights > limit)


def _by_tile(trees: MappedTrees, chosen: np.ndarray, size: int) -> list[np.ndarray]:
    tiles = np.floor(trees.xy[chosen] / size) @ [1, 2**26]
    order = np.lexsort((trees.xy[chosen, 1], tiles))
    groups = np.split(chosen[order], np.flatnonzero(np.diff(tiles[order])) + 1)
    strips = (np.array_split(group, len(group) // _MOST_AT_ONCE + 1) for group in groups)
    return [strip for own in strips for strip in own if len(strip)]


def _measure(
    trees: MappedTrees, site: Site, area: Region | None, despike: bool, chosen: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    xy = trees.xy[chosen]
    radii = np.nan_to_num(trees.diameters[chosen] / 2, nan=_USUAL_RADIUS) / site.pixel_size
    reach = radii.max() if trees.crowns is None else trees.crowns.reach
    margin = np.clip(reach, _TOP_REACH / site.pixel_size, _WIDEST_RADIUS / site.pixel_size)
    pixels = np.floor(xy[:, ::-1]).astype(int)
    window = widened(Window(*pixels.min(axis=0), *pixels.max(axis=0) + 1), math.ceil(margin) + 1)
    heights, width = site.read(window), window.shape[1]
    own = (pixels - window[:2]) @ [width, 1]
    missing = np.isnan(heights)
    on_data = ~missing.take(own)
    if despike:
        around = ndimage.maximum_filter(np.nan_to_num(heights), footprint=_NEIGHBOURS)
        heights = np.where(around < _SPIKE_FOOT * heights, around, heights)
    if area is not None:
        missing |= ~area.mask(window)
        on_data &= area.contains(xy)

    if trees.crowns is None:
        tops = _highest_around(heights, own, _TOP_REACH / site.pixel_size)
        is_cut = np.zeros(len(own), bool)
        if missing.any():
            is_cut = ndimage.distance_transform_edt(~missing).take(own) <= np.maximum(radii, 1)
        return tops, is_cut, on_data
    owners, starts, stops = pixel_runs(trees.crowns.edges(chosen), window)
    run, covered = ranges(starts, stops)
    present, firsts = np.unique(owners[run], return_index=True)

    def greatest(image: np.ndarray) -> np.ndarray:
        """A crown that covers no pixel's centre takes the pixel that it stands in."""
        values = image.take(own)
        if len(present):
            values[present] = np.fmax.reduceat(image.take(covered), firsts)
        return values

    return greatest(heights), greatest(ndimage.maximum_filter(missing, 3)), on_data


def _highest_around(heights: np.ndarray, pixels: np.ndarray, radius: float) -> np.ndarray:
    rows, columns = np.mgrid[-int(radius) : int(radius) + 1, -int(radius) : int(radius) + 1]
    highest = heights.take(pixels)
    for step in (rows * heights.shape[1] + columns)[np.hypot(rows, columns) <= radius + 1e-3]:
        highest = np.fmax(highest, heights.take(pixels + step))
    return highest


def _along_the_sides(crowns: Polygons) -> np.ndarray:
    """With no outline of the data, mark the crowns that lie along a side of the whole map."""
    is_cut = np.zeros(len(crowns.areas))
    if not len(is_cut):
        return is_cut
    widths = np.sqrt(crowns.areas)
    for column, extreme in enumerate([np.min, np.min, np.max, np.max]):
        axis, side, tolerance = column % 2, extreme(crowns.bounds[:, column]), widths.min() / 100
        touching = np.flatnonzero(np.abs(crowns.bounds[:, column] - side) <= tolerance)
        starts, ends, owners = crowns.edges(touching)
        on_side = np.abs(np.array([starts[:, axis], ends[:, axis]]) - side).max(axis=0) <= tolerance
        lengths = np.bincount(owners, on_side * np.hypot(*(ends - starts).T))
        is_cut[touching[lengths >= _CUT_SHARE_OF_WIDTH * widths[touching]]] = 1
    return is_cut
