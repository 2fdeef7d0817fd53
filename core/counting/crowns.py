"""Counting with no samples: a tree for each crown that `mapcrowns` would outline."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..crowns import map_tiles
from ..crowns.mapping import Plan
from ..progress import SILENT, Progress
from ..tiling import ONE_THREAD, Engine

_TREES_A_BATCH = 10_000
_CONFIDENCES = 0.0, 0.5, 1.0


def crown_tops(
    plan: Plan,
    engine: Engine = ONE_THREAD,
    least_confidence: float = 0.5,
    progress: Progress = SILENT,
) -> Iterator[np.ndarray]:
    """Yield batches of rows of x, y and confidence, as `Counter.trees` does.

    The confidence is the crown's likeness, stretched so that the plan's least one becomes 0.5.
    """
    likenesses = 0.0, plan.evidence.least_likeness, 1.0
    least = float(np.interp(least_confidence, _CONFIDENCES, likenesses))
    plan = replace(plan, evidence=replace(plan.evidence, least_likeness=least))  # type: ignore[type-var]
    found = [
        np.column_stack([tile.tops, np.interp(tile.likeness, likenesses, _CONFIDENCES)])
        for tile in map_tiles(plan, engine, progress)
    ]
    yield from in_scan_order(np.concatenate(found), progress)


def in_scan_order(trees: np.ndarray, progress: Progress) -> Iterator[np.ndarray]:
    """A crown's top can lie outside the tile that owns it, so all are sorted together."""
    trees = trees[np.lexsort(trees.T[:2])]
    for start in range(0, len(trees), _TREES_A_BATCH):
        progress.check()
        yield trees[start : start + _TREES_A_BATCH]
