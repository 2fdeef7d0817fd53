"""Crowns over a whole scene, tile by tile."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...geometry.tracing import Outlines, trace_outlines
from ...hierarchy import Hierarchy
from ...raster.labels import borders
from ...raster.scene import Window
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress
from ..guarded import LONGEST_LINK, Moments
from ..outlines import corner_shifts, highest_pixels, smoothed
from ..published import (
    PARAMETER_NAMES,
    Merging,
    Parameters,
    connective_links,
    node_parameters,
    terminate,
)
from .evidence import CrownCues
from .plan import Plan
from .segmentation import Segmentation, segment


@dataclass(frozen=True)
class CrownParts:
    """A tile's ISOLs, the tree over them, and each one's crown in the tile: from 1, or 0.

    An ISOL has a top and a height where it could hold those of a crown, and else NaN.
    """

    isols: Outlines
    crown: np.ndarray
    merging: Merging
    tops: np.ndarray
    heights: np.ndarray


@dataclass(frozen=True)
class CrownTile:
    """The crowns that belong to a tile. Shapes are in the pixel coordinates of the scene.

    `tops` is (crowns, 2), x and y, and the other arrays have a value for each crown. `areas` are
    in square metres. `heights` are in metres, and NaN where the plan has none.
    `likeness` is the chance of being one whole crown.
    """

    outlines: Outlines
    tops: np.ndarray
    areas: np.ndarray
    heights: np.ndarray
    n_isols: np.ndarray
    likeness: np.ndarray
    parts: CrownParts | None = None

    def __len__(self) -> int:
        return len(self.outlines)


def map_tiles(
    plan: Plan | None,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    *,
    parts: bool = False,
) -> Iterator[CrownTile]:
    """Yield a `CrownTile` for each tile, which together hold every crown once.

    `plan` comes from `plan_crowns`; None, a scene with no data, yields nothing. The `engine`'s tile
    size counts the plan's cells. With `parts`, tiles also carry their ISOLs and their hierarchy.

    >>> from crownwise.core import ArrayScene
    >>> from crownwise.core.crowns import plan_crowns
    >>> distance = np.hypot(*(np.indices((40, 40)) - 20))
    >>> chm = ArrayScene(np.where(distance < 12, 25 - distance, 0), pixel_size=0.25)
    >>> [tile.heights.tolist() for tile in map_tiles(plan_crowns(chm, diameter=6))]
    [[25.0]]
    """
    if plan is None:
        return iter(())
    tiles = engine.tiles(plan.evidence.cells.shape)
    return engine.map(partial(_map_tile, plan, parts), tiles, progress)


def _map_tile(plan: Plan, with_parts: bool, tile: Window) -> CrownTile:
    cells = plan.evidence.cells
    window = tile.grown(plan.evidence.margin, cells.shape)
    found = segment(plan.evidence, window)
    owned = _owned_nodes(found, tile)
    nodes = np.flatnonzero(found.is_crown & owned)
    crown_of_isol, labels = found.crown_labels(found.is_crown & owned)
    every_crown = found.crown_labels(found.is_crown)[1]
    shifts = corner_shifts(found.cues.known, every_crown, found.isols if with_parts else None)
    drawing = _Drawing(plan, window, found.cues, every_crown, shifts)
    outlines, (tops, heights) = drawing.outlines(labels), drawing.tops(labels, len(nodes))
    crowns = CrownTile(
        outlines=outlines,
        tops=tops,
        areas=outlines.areas() * cells.scene.pixel_size**2,
        heights=heights,
        n_isols=found.guarded.tree.sizes[nodes],
        likeness=found.guarded.likeness[nodes],
    )
    if not with_parts:
        return crowns
    return replace(crowns, parts=_parts(found, owned, crown_of_isol, crowns, drawing))


@dataclass(frozen=True)
class _Drawing:
    """Takes labels on a window of cells to shapes on the raster."""

    plan: Plan
    window: Window
    cues: CrownCues
    crowns: np.ndarray
    shifts: np.ndarray

    def outlines(self, labels: np.ndarray) -> Outlines:
        outlines = smoothed(trace_outlines(labels), self.shifts)
        return replace(outlines, xy=self.plan.evidence.cells.to_source(outlines.xy + self._corner))

    def tops(self, labels: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Return each label's highest point and its height, or without heights its centre."""
        highest = highest_pixels(labels, self.cues.prominence, count)
        tops = self.plan.evidence.cells.to_source(self._places(highest))
        if self.cues.heights is None:
            return tops, np.full(count, np.nan)
        heights = self.cues.heights.take(highest)
        return tops, np.where(self.plan.has_heights_at(tops), heights, np.nan)

    @property
    def _corner(self) -> np.ndarray:
        return np.array([self.window.left, self.window.top])

    def _places(self, cells: np.ndarray) -> np.ndarray:
        """Return the middle of each cell's highest pixel if well inside the crown, else its own."""
        rows, columns = np.divmod(cells, self.crowns.shape[1])
        middles = np.column_stack([columns, rows]) + self._corner + 0.5
        if self.cues.highest is None:
            return middles
        exact = self.cues.highest.places(rows, columns)
        x, y = (np.floor(exact).astype(int) - self._corner).T
        inner = np.pad((self.crowns * ~borders(self.crowns))[1:-1, 1:-1], 1)
        under = inner.take(np.ravel_multi_index((y, x), inner.shape, "clip"))
        is_inside = (under == self.crowns.take(cells)) & (under > 0)
        has_height = ~np.isnan(self.cues.highest.values.take(cells))
        return np.where((is_inside & has_height)[:, None], exact, middles)


def _owned_nodes(found: Segmentation, tile: Window) -> np.ndarray:
    """A whole tree of merges belongs to the tile that holds the centroid of its root."""
    tree, sums = found.guarded.tree, Moments.of(found.guarded.inside)
    holds_centroid = tile.contains(sums.y // sums.n_pix, sums.x // sums.n_pix)
    return tree.path_sums(tree.is_root & holds_centroid) > 0


def _parts(
    found: Segmentation,
    owned: np.ndarray,
    crown_of_isol: np.ndarray,
    crowns: CrownTile,
    drawing: _Drawing,
) -> CrownParts:
    tree = found.guarded.tree
    links = connective_links(found.isols, tree.n_leaves, LONGEST_LINK)
    measured = node_parameters(tree, links)
    leaves, number = owned[: tree.n_leaves], np.cumsum(owned) - 1
    own_tree = Hierarchy(number[tree.parent[owned]], int(leaves.sum()))
    parameters = Parameters(*(measured.values(name)[owned] for name in PARAMETER_NAMES))
    merging = replace(
        terminate(own_tree, parameters),
        trimmed=found.trimmed[owned],
        contrast=found.guarded.contrast[owned],
        likeness=found.guarded.likeness[owned],
    )
    isols = np.append(0, (number[: tree.n_leaves] + 1) * leaves).astype(np.int32).take(found.isols)
    crown, (tops, heights) = crown_of_isol[leaves], drawing.tops(isols, own_tree.n_leaves)
    holds_top = (tops == np.vstack([[np.nan] * 2, crowns.tops])[crown]).all(axis=1)
    # A piece of a crown's rim may rise above its top, up the side of a taller neighbour.
    could_be_top = holds_top | (heights < np.append(np.inf, crowns.heights)[crown])
    tops[~could_be_top], heights[~could_be_top] = np.nan, np.nan
    return CrownParts(drawing.outlines(isols), crown, merging, tops, heights)
