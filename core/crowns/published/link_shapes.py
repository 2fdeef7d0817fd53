"""The connective area of each linked pair as a shape (Richardson and Leckie, figures 3 to 6)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...arrays import DIRECTIONS, pair_keys
from ...geometry.tracing import Outlines, trace_outlines
from ...raster.scene import Window
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress
from ..isols import IsolIndex, IsolScene, compact, enclosing
from .limits import require_drawable
from .linking import link_reach
from .links import Links
from .runs import open_valleys, straight_runs

# Not the engine's tile size, on which the order of features may not depend.
_BLOCK = 1024


def link_shapes(
    scene: IsolScene,
    isol_index: IsolIndex,
    links: Links,
    max_link: float = 0,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> Iterator[Outlines]:
    """Yield the pixels on each pair's links, labelled with the pair's row in `links` plus 1.

    `max_link` is the one that `link_isols` was given.
    """
    longest, margin = link_reach(scene, max_link)
    boxes = isol_index.boxes[links.first]
    corners = boxes[:, :2] // max(_BLOCK, margin)
    blocks, block = np.unique((corners[:, 0] << 32) + corners[:, 1], return_inverse=True)
    keys = pair_keys(links.first, links.second, len(isol_index))
    units = []
    for number, box in enumerate(enclosing(boxes, block, len(blocks)).tolist()):
        window, rows = Window(*box).grown(margin + 1, scene.shape), np.flatnonzero(block == number)
        require_drawable(window.shape[0] * window.shape[1])
        units.append((window, rows, keys[rows]))
    by_id = np.argsort(isol_index.ids)
    work = partial(_block_shapes, scene, isol_index.ids[by_id], by_id, longest)
    for shapes in engine.map(work, units, progress):
        yield from shapes


def _block_shapes(
    scene: IsolScene,
    ids: np.ndarray,
    id_leaves: np.ndarray,
    longest: float,
    unit: tuple[Window, np.ndarray, np.ndarray],
) -> list[Outlines]:
    window, rows, keys = unit
    seen, labels = compact(scene.read(window))
    leaves, labels = id_leaves[np.searchsorted(ids, seen)], open_valleys(labels)
    pixels, pairs = [], []
    for direction in DIRECTIONS:
        runs = straight_runs(labels, direction, longest)
        found = pair_keys(leaves[runs.first - 1], leaves[runs.second - 1], len(ids))
        own = np.isin(found, keys)
        pixels.append(runs.where(own).pixels())
        pairs.append(np.repeat(np.searchsorted(keys, found[own]), runs.lengths[own]))
    shapes = []
    for image in _sheets(np.concatenate(pixels), np.concatenate(pairs), len(keys), labels.size):
        outlines = trace_outlines(image.reshape(labels.shape)).placed(window.left, window.top)
        shapes.append(replace(outlines, labels=rows[outlines.labels - 1] + 1))
    return shapes


def _sheets(pixels: np.ndarray, pairs: np.ndarray, count: int, size: int) -> Iterator[np.ndarray]:
    """Yield flat images that together hold every pair's pixels, since pairs overlap.

    Each is a maximal independent set, by Luby's rounds: a pair goes in if it comes first on all
    of its pixels, and those that it covers wait for another image.
    """
    order = np.argsort(np.random.default_rng(0).permutation(count)[pairs], kind="stable")
    pixels, pairs = pixels[order], pairs[order]
    while len(pairs):
        image, claims = np.zeros((2, size), np.int32)
        is_placed, is_out = np.zeros((2, count), bool)
        at, pair = pixels, pairs
        while len(pair):
            claims[at] = pair  # The last value assigned stays.
            wins = ~np.isin(pair, pair[claims[at] != pair])
            image[at[wins]], is_placed[pair[wins]] = pair[wins] + 1, True
            is_out[pair[image[at] > 0]] = True
            at, pair = at[~is_out[pair]], pair[~is_out[pair]]
        yield image
        pixels, pairs = pixels[~is_placed[pairs]], pairs[~is_placed[pairs]]
