"""The guarded method on ISOLs from any tool, measured tile by tile on the raster they came from."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from scipy import ndimage

from ...arrays import middling_size
from ...hierarchy import Hierarchy
from ...raster.scene import Window
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.memory import require_memory
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..guarded import (
    WEIGHTS,
    Criteria,
    MatchCriteria,
    RegionAdjacency,
    SurfaceCriteria,
    are_trees,
    grow_tree,
    joined_regions,
    measure_regions,
    mostly_tree,
    optimal_cut,
)
from ..isols import IsolIndex, IsolScene, compact
from ..published import AS_PUBLISHED, Links, Merging, Termination, node_parameters, terminate
from .evidence import Evidence
from .hosts import NO_OVERLAPS, Overlaps, overlaps_in, with_hosts
from .plan import Plan

_BYTES_PER_ISOL = 2000
_HALF_VALLEY = 0.06
"""In crown diameters: ISOLs touch if the valley between them is at most twice this wide."""


def merge_guarded(
    isols: IsolScene,
    census: IsolIndex,
    links: Links,
    surface: Plan | None,
    diameter: float | None = None,
    termination: Termination = AS_PUBLISHED,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    *,
    trees_only: bool = False,
) -> Merging:
    """Merge on the evidence of a `surface` on the ISOLs' pixels, or else of shape alone.

    `census` and `links` are what `link_isols` returns, and `surface` is from `plan_crowns`.
    The result's `crowns(2)` gives the crown of each ISOL, in the order of `census.ids`.

    `diameter` is in metres, and is the surface's if there is one. The `termination` only counts
    breaks, so that the tree can also be cut as published. With `trees_only`, which needs a surface,
    the result's `is_tree` says which groups to leave out.
    """
    if surface is not None:
        diameter = surface.diameter
    elif not diameter:
        diameter = middling_size(census.areas) ** 0.5 * isols.pixel_size
        message = tr("Crown diameter, from the ISOLs: {value:.3g} m. Give it if crowns are wider.")
        progress.info(message.format(value=diameter))
    across, evidence = diameter / isols.pixel_size, surface.evidence if surface else None
    regions = measure_given_isols(
        isols, census.ids, across, evidence, engine, progress.part(0, 0.6)
    )
    require_memory(len(regions) * _BYTES_PER_ISOL, tr("Work on one part of the area at a time."))
    guarded = grow_tree(regions, given_criteria(across, evidence), progress.part(0.6, 0.85))
    tree, likeness = guarded.tree, guarded.likeness
    merging = terminate(tree, node_parameters(tree, links, progress.part(0.85, 1)), termination)
    trimmed = optimal_cut(tree, likeness)
    merging = replace(merging, trimmed=trimmed, contrast=guarded.contrast, likeness=likeness)
    if not trees_only or evidence is None:
        return merging
    return replace(merging, is_tree=are_trees(guarded.inside, likeness, across))


def mostly_in_crowns(
    isols: IsolScene,
    census: IsolIndex,
    tree: Hierarchy,
    surface: Plan,
    engine: Engine,
    progress: Progress,
) -> np.ndarray:
    """Mark the nodes of any tree of ISOLs that lie mostly in the crowns of the surface."""
    across = surface.diameter / isols.pixel_size
    regions = measure_given_isols(isols, census.ids, across, surface.evidence, engine, progress)
    return mostly_tree(tree.accumulate(regions.inside))


def given_criteria(diameter: float, evidence: Evidence | None) -> Criteria:
    """`diameter` is in the ISOLs' pixels."""
    if evidence is None:
        return SurfaceCriteria(diameter, WEIGHTS["shape"])
    return MatchCriteria(diameter, WEIGHTS["given"])


def measure_given_isols(
    isols: IsolScene,
    ids: np.ndarray,
    diameter: float,
    evidence: Evidence | None,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> RegionAdjacency:
    """Measure the ISOLs in the order of `ids`. `diameter` is in their pixels, as is the raster."""
    work = partial(_measure_tile, isols, diameter, evidence)
    tiles = list(engine.map(work, engine.tiles(isols.shape), progress))
    order = np.argsort(ids)
    numbers = [order[np.searchsorted(ids, seen, sorter=order)] for seen, _, _ in tiles]
    regions = joined_regions([own for _, own, _ in tiles], numbers, len(ids))
    if evidence is None:
        return regions
    overlaps = [own._replace(isol=number[own.isol]) for (*_, own), number in zip(tiles, numbers)]
    return with_hosts(regions, overlaps)


def _measure_tile(
    isols: IsolScene, diameter: float, evidence: Evidence | None, tile: Window
) -> tuple[np.ndarray, RegionAdjacency, Overlaps]:
    radius = max(round(_HALF_VALLEY * diameter), 1)
    window, outer = tile.grown(1, isols.shape), tile.grown(3 * radius + 1, isols.shape)
    ids, labels = compact(isols.read(outer))
    labels = _close_valleys(labels, radius)[window.within(outer).slices]
    regions = measure_regions(labels, len(ids), [], [], window, tile)
    if evidence is None or not len(ids):
        return ids, regions, NO_OVERLAPS
    return ids, regions, overlaps_in(tile, labels[tile.within(window).slices], evidence)


def _close_valleys(labels: np.ndarray, radius: int) -> np.ndarray:
    side, empty = 2 * radius + 1, labels == 0
    valley = empty & ~ndimage.maximum_filter(ndimage.minimum_filter(empty, side), side)
    for _ in range(radius):
        labels = np.where(valley & (labels == 0), ndimage.maximum_filter(labels, 3), labels)
    return labels
