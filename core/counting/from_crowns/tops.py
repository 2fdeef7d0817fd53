"""Counting with no samples: a tree for each crown that `mapcrowns` would outline."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import circle_diameter
from ...crowns import map_tiles
from ...crowns.mapping import Plan
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress

CONFIDENCE, RADIUS = 2, 3
"""Columns of a table of crowns, after the x and y of their tops. Lengths are in pixels."""
BORDERLINE = 0.5

_TREES_A_BATCH = 10_000


def crown_tops(
    plan: Plan,
    engine: Engine = ONE_THREAD,
    least_confidence: float = BORDERLINE,
    progress: Progress = SILENT,
) -> Iterator[np.ndarray]:
    """Yield batches of rows of x, y and confidence, as `Counter.trees` does."""
    return in_scan_order(crown_table(plan, engine, least_confidence, progress), progress)


def crown_table(
    plan: Plan, engine: Engine, least_confidence: float, progress: Progress
) -> np.ndarray:
    """A crown's confidence is its likeness, stretched so that the plan's least is borderline."""
    evidence: Any = plan.evidence
    likenesses, confidences = (0, evidence.least_likeness, 1), (0, BORDERLINE, 1)
    least = float(np.interp(least_confidence, confidences, likenesses))
    plan = replace(plan, evidence=replace(evidence, least_likeness=least))
    rows = []
    for tile in map_tiles(plan, engine, progress):
        confidence = np.interp(tile.likeness, likenesses, confidences)
        radius = circle_diameter(tile.areas) / 2 / plan.source.rasters.main.pixel_size
        rows.append(np.column_stack([tile.tops, confidence, radius]))
    return np.concatenate(rows)


def in_scan_order(crowns: np.ndarray, progress: Progress) -> Iterator[np.ndarray]:
    """A crown's top can lie outside the tile that owns it, so all are sorted together."""
    trees = crowns[np.lexsort(crowns.T[:2]), :RADIUS]
    for start in range(0, len(trees), _TREES_A_BATCH):
        progress.check()
        yield trees[start : start + _TREES_A_BATCH]
