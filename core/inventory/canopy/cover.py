"""How much of each polygon has data, how much of that is canopy, and the gaps in the canopy."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...geometry.region import Region
from ...geometry.scanlines import Edges, pixel_runs, spans
from ...geometry.tracing import Outlines
from ...raster.scene import Window, placed
from ...raster.tiling import Engine, tile_windows
from ...runtime.errors import CrownwiseError
from ...runtime.progress import Progress
from ...runtime.text import tr
from ..site import Site, widened
from ..trees import MappedTrees
from .gaps import GapRules, gap_pieces, joined_gaps

_FEWEST_SLICES, _MOST_SLICES = 256, 2048
_MOST_TILES = 100_000
# In metres: canopy tall enough to be mapped, and so far beyond a wide crown that it was not.
_TALL, _FAR = 5.0, 8.0
_MOST_TRIED = 300


class Cover(NamedTuple):
    """A polygon's area with data and its area of canopy, in pixels, and its gaps.

    `unseen` is the share of its tall canopy that is far from every mapped tree.
    """

    known: float
    canopy: float
    gaps: list[BaseGeometry]
    unseen: float = 0


@dataclass(frozen=True)
class Canopy:
    """Canopy is the heights of at least `lowest` m, or with none, the crowns on the data."""

    trees: MappedTrees
    on_data: np.ndarray
    site: Site
    lowest: float

    @property
    def is_known(self) -> bool:
        return self.trees.crowns is not None or self.site.heights is not None

    def covers(
        self,
        polygons: Sequence[BaseGeometry],
        gaps: GapRules | None,
        engine: Engine,
        progress: Progress,
    ) -> list[Cover]:
        """Measure polygons that are already clipped to the site's outline."""
        covers = [Cover(polygon.area, np.nan, []) for polygon in polygons]
        if not self.is_known:
            return covers
        regions = {i: Region.of(polygon) for i, polygon in enumerate(polygons) if polygon.area}
        units = [(i, tile) for i in regions for tile in self._tiles(regions[i], engine.tile_size)]
        found = engine.map(lambda u: self._tile(regions[u[0]], u[1], gaps), units, progress)
        for index, group in groupby(zip(found, units), lambda done: done[1][0]):
            tiles = [(tile, *result) for result, (_, tile) in group]
            inside, known, canopy, tall, far = np.sum([sums for _, sums, _ in tiles], axis=0)
            scale = polygons[index].area / inside if inside else 0
            area = known * scale if inside else polygons[index].area
            if self.site.heights is not None:
                canopy = canopy * scale if inside else np.nan
            pieces = [(tile, outlines) for tile, _, outlines in tiles if outlines is not None]
            openings = joined_gaps(pieces, polygons[index], gaps) if gaps else []
            covers[index] = Cover(area, min(canopy, area), openings, far / (tall or 1))
        return covers

    def _tiles(self, region: Region, size: int) -> list[Window]:
        low, high = np.floor(region.starts.min(axis=0)), np.ceil(region.starts.max(axis=0))
        window = Window(*(int(side) for side in (*low[::-1], *high[::-1])))
        if math.prod(math.ceil(side / size) for side in window.shape) > _MOST_TILES:
            message = tr("A stand is {km:,.0f} km across. Check the CRS, and look for stray trees.")
            raise CrownwiseError(message.format(km=max(window.shape) * self.site.pixel_size / 1e3))
        return [placed(tile, window) for tile in tile_windows(window.shape, size)]

    def _tile(
        self, region: Region, tile: Window, gaps: GapRules | None
    ) -> tuple[list[float], Outlines | None]:
        """Return the region's pixels in a tile, those with data, its canopy, and so on."""
        window = widened(tile, gaps.width if gaps else 0)
        inside, heights = region.mask(tile), self.site.read(window)
        within = heights[tile.within(window).slices][inside]
        is_open, canopy = heights < self.lowest, float(np.count_nonzero(within >= self.lowest))
        if self.site.heights is None and (crowns := self.trees.crowns) is not None:
            bounds = window.left, window.top, window.right, window.bottom
            near = self.trees.places.in_box(bounds, crowns.reach)
            edges = crowns.edges(near[self.on_data[near]])
            canopy = _area_under(edges, region, tile)
            is_open &= ~_pixels_under(edges, window)
        sums = [len(within), np.count_nonzero(~np.isnan(within)), canopy]
        sums += self._unmapped(np.flatnonzero(inside)[within >= max(self.lowest, _TALL)], tile)
        return sums, gap_pieces(is_open, inside, tile, gaps) if gaps else None

    def _unmapped(self, pixels: np.ndarray, tile: Window) -> list[float]:
        """Return the number of some pixels of a tile, and about how many are far from any tree."""
        if not (len(pixels) and len(self.trees)):
            return [0, 0]
        rows, columns = np.divmod(pixels[:: len(pixels) // _MOST_TRIED + 1], tile.shape[1])
        apart = self.trees.places.distances(np.column_stack([columns + tile.left, rows + tile.top]))
        return [len(pixels), len(pixels) * float(np.mean(apart > self._reach))]

    @cached_property
    def _reach(self) -> float:
        widths = np.nan_to_num(self.trees.diameters, nan=_FAR)
        return (_FAR + np.percentile(widths, 95) / 2) / self.site.pixel_size


def _pixels_under(edges: Edges, window: Window) -> np.ndarray:
    _, starts, stops = pixel_runs(edges, window)
    size = math.prod(window.shape) + 1
    depth = np.cumsum(np.bincount(starts, minlength=size) - np.bincount(stops, minlength=size))
    return depth[:-1].reshape(window.shape) > 0


def _area_under(crowns: Edges, region: Region, tile: Window) -> float:
    """Return the area of a region in a tile that lies under any crown, summed in thin slices.

    Slices end at every corner unless there are thousands, and between corners the sum is exact.
    """
    corners = np.unique(np.append(crowns.starts[:, 1], region.starts[:, 1]).round(6))
    corners = corners[(corners > tile.top) & (corners < tile.bottom)]
    if len(corners) < _MOST_SLICES:
        cuts = np.union1d(corners, np.linspace(tile.top, tile.bottom, _FEWEST_SLICES))
    else:
        cuts = np.linspace(tile.top, tile.bottom, max(2 * tile.shape[0], _MOST_SLICES // 2))
    levels, thickness = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts)

    def end_to_end(edges: Edges) -> tuple[np.ndarray, np.ndarray]:
        """Return spans that do not overlap, on one line where length stands for area."""
        found = spans(edges, levels)
        x = np.array([found.lefts, found.rights]).clip(tile.left, tile.right) - tile.left
        lefts, rights = (cuts[found.lines] - tile.top) * tile.shape[1] + x * thickness[found.lines]
        order = np.argsort(lefts)
        lefts, rights = lefts[order], np.maximum.accumulate(rights[order])
        lefts[1:] = np.maximum(lefts[1:], rights[:-1])
        return lefts, rights

    lefts, rights = end_to_end(crowns)
    enters, leaves = end_to_end(Edges(region.starts, region.ends, np.zeros(len(region.ends), int)))
    if not len(enters):
        return 0.0
    knots = np.column_stack([enters, leaves]).ravel()
    passed = np.append(0, np.cumsum(leaves - enters).repeat(2)[:-1])
    return float((np.interp(rights, knots, passed) - np.interp(lefts, knots, passed)).sum())
