"""Crowns over a whole scene, tile by tile."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...filters import smooth
from ...hierarchy import Hierarchy
from ...outlines import Outlines, trace_outlines
from ...progress import SILENT, Progress
from ...scene import Window
from ...tiling import ONE_THREAD, Engine
from ..guarded import LONGEST_LINK, Moments
from ..isols import SMOOTHING
from ..outlines import highest_pixels
from ..published import (
    PARAMETER_NAMES,
    Merging,
    Parameters,
    connective_links,
    node_parameters,
    terminate,
)
from .plan import Plan
from .segmentation import Segmentation, margin, segment


@dataclass(frozen=True)
class CrownParts:
    """A tile's ISOLs, the tree over them, and each one's crown in the tile: from 1, or 0."""

    isols: Outlines
    crown: np.ndarray
    merging: Merging


@dataclass(frozen=True)
class CrownTile:
    """The crowns that belong to a tile. Shapes are in the pixel coordinates of the scene.

    `tops` is (crowns, 2), x and y, and the other arrays have a value for each crown. `areas` are
    in square metres. `heights` are in metres, and NaN unless the scene is a canopy height model.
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
    size counts the plan's pixels. With `parts`, tiles also carry their ISOLs and their hierarchy.

    >>> from crownwise.core import ArrayScene
    >>> from crownwise.core.crowns import plan_crowns
    >>> distance = np.hypot(*(np.indices((40, 40)) - 20))
    >>> chm = ArrayScene(np.where(distance < 12, 25 - distance, 0), pixel_size=0.25)
    >>> [tile.tops.tolist() for tile in map_tiles(plan_crowns(chm, diameter=6))]
    [[[20.5, 20.5]]]
    """
    if plan is None:
        return iter(())
    return engine.map(partial(_map_tile, plan, parts), engine.tiles(plan.scene.shape), progress)


def _map_tile(plan: Plan, with_parts: bool, tile: Window) -> CrownTile:
    window = tile.grown(margin(plan.canopy.diameter), plan.scene.shape)
    found = segment(plan.canopy, plan.weights, plan.scene.read(window), window)
    owned = _owned_nodes(found, tile)
    nodes = np.flatnonzero(found.is_crown & owned)
    crown_of_isol, labels = found.crown_labels(found.is_crown & owned)
    outlines = _placed(trace_outlines(labels), plan, window)
    tops, heights = _tops(found, labels, len(nodes), plan, window)
    return CrownTile(
        outlines=outlines,
        tops=tops,
        areas=outlines.areas() * plan.scene.scene.pixel_size**2,
        heights=heights,
        n_isols=found.guarded.tree.sizes[nodes],
        likeness=found.likeness[nodes],
        parts=_parts(found, owned, crown_of_isol, plan, window) if with_parts else None,
    )


def _owned_nodes(found: Segmentation, tile: Window) -> np.ndarray:
    """A whole tree of merges belongs to the tile that holds the centroid of its root."""
    tree, sums = found.guarded.tree, Moments.of(found.guarded.inside)
    holds_centroid = tile.holds(sums.y // sums.n_pix, sums.x // sums.n_pix)
    return tree.path_sums(tree.is_root & holds_centroid) > 0


def _placed(outlines: Outlines, plan: Plan, window: Window) -> Outlines:
    """The last row and column of a coarsened scene can reach past the raster."""
    placed = outlines.placed(window.left, window.top, plan.scene.step)
    return replace(placed, xy=np.minimum(placed.xy, plan.scene.scene.shape[::-1]))


def _tops(
    found: Segmentation, labels: np.ndarray, count: int, plan: Plan, window: Window
) -> tuple[np.ndarray, np.ndarray]:
    """Return each crown's highest point and its height, or without heights its middle."""
    step, heights = plan.scene.step, found.view.heights
    if heights is not None:
        surface = heights if step == 1 else np.fmax(heights, plan.scene.read_maxima(window)[0])
    elif found.view.spectral is None:
        surface = smooth(found.view.surface, SMOOTHING * plan.canopy.diameter)
    else:
        surface = np.zeros(labels.shape, np.float32)
    pixels = highest_pixels(labels, surface, count)
    rows, columns = np.divmod(pixels, labels.shape[1])
    corner = np.column_stack([columns + window.left, rows + window.top]) * step
    centre = (corner + np.minimum(corner + step, plan.scene.scene.shape[::-1])) / 2
    return centre, np.full(count, np.nan) if heights is None else surface.take(pixels)


def _parts(
    found: Segmentation, owned: np.ndarray, crown_of_isol: np.ndarray, plan: Plan, window: Window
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
        likeness=found.likeness[owned],
    )
    isols = np.append(0, (number[: tree.n_leaves] + 1) * leaves).astype(np.int32).take(found.isols)
    return CrownParts(_placed(trace_outlines(isols), plan, window), crown_of_isol[leaves], merging)
