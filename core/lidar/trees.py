"""Presumed trees and their height classes, stand by stand and tile by tile."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

import numpy as np

from ..raster.scene import Scene, Window
from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from .stands import Plan, Stand, TreeRules, plan_stands

_DEFAULT_RULES = TreeRules()


@dataclass(frozen=True)
class Trees:
    """Trees of the stand with index `stand`: (n, 2) pixel coordinates, metres, classes from 1."""

    stand: int
    xy: np.ndarray
    heights: np.ndarray
    classes: np.ndarray


def presume_trees(
    scene: Scene,
    stands: Sequence[Stand],
    rules: TreeRules = _DEFAULT_RULES,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> Iterator[Trees]:
    """Yield each stand's trees in scan order, a row of tiles at a time.

    Quartiles take a pass of their own, which keeps only a histogram of each stand's heights.
    """
    plans = plan_stands(scene, stands, rules, engine, progress.part(0, 0.05))
    breaks = dict.fromkeys(range(len(stands)), rules.breaks)
    middle = 0.05 if rules.breaks else 0.35
    if not rules.breaks:
        strips = tree_strips(scene, plans, engine, progress.part(0.05, middle))
        for index, group in groupby(strips, lambda strip: strip[0]):
            breaks[index] = quartiles((heights for *_, heights in group), stands[index], progress)
    for index, xy, heights in tree_strips(scene, plans, engine, progress.part(middle, 1)):
        yield Trees(index, xy, heights, height_classes(heights, breaks[index]))


def tree_strips(
    scene: Scene, plans: Sequence[Plan], engine: Engine, progress: Progress
) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
    """Yield the index of a plan, and the places and heights of its trees in one row of tiles."""
    tiles = [
        (i, tile) for i, plan in enumerate(plans) for tile in plan.area.tiles(engine.tile_size)
    ]
    found = engine.map(partial(_find, scene), [(plans[i], tile) for i, tile in tiles], progress)
    for (index, _), row in groupby(zip(found, tiles), lambda done: (done[1][0], done[1][1].top)):
        trees = np.vstack([part for part, _ in row])
        trees = trees[np.lexsort((trees[:, 0], trees[:, 1]))]
        if len(trees):
            yield index, trees[:, :2], trees[:, 2]


def quartiles(heights: Iterable[np.ndarray], stand: Stand, progress: Progress) -> tuple[float, ...]:
    """Return and log the least heights that a quarter, half and three quarters do not exceed."""
    histogram: Counter[float] = Counter()
    for part in heights:
        histogram.update(part.tolist())
    values, counts = np.array(sorted(histogram.items())).T
    total = np.cumsum(counts)
    breaks = values[np.searchsorted(total, total[-1] * np.array([0.25, 0.5, 0.75]))].tolist()
    message = tr("{stand}: {count:,.0f} trees, with quartiles at {heights} m.")
    listed = ", ".join(f"{height:g}" for height in breaks)
    progress.info(message.format(stand=stand.name, count=total[-1], heights=listed))
    return tuple(breaks)


def height_classes(heights: np.ndarray, breaks: Sequence[float]) -> np.ndarray:
    """A height that equals a break is in the class below it."""
    return np.searchsorted(breaks, heights) + 1


def _find(scene: Scene, unit: tuple[Plan, Window]) -> np.ndarray:
    """Return rows of x, y and height to the centimetre."""
    plan, tile = unit
    window = tile.grown(plan.finder.margin, scene.shape)
    inside = plan.area.region.mask(window)
    if not inside[tile.within(window).slices].any():
        return np.zeros((0, 3))
    heights = scene.read(window)[0]
    tops = plan.finder.find(heights, window, inside)
    rows, columns = np.divmod(tops, window.shape[1]) + np.array([[window.top], [window.left]])
    trees = np.column_stack([columns + 0.5, rows + 0.5, heights.flat[tops].astype(float).round(2)])
    return trees[tile.contains(rows, columns)]
