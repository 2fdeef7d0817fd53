"""Trees of mixed sizes: the network's crowns, checked by the samples, and when to prefer them.

The detector looks for one size of crown. That beats the network in orchards and on fruit, and
loses to it in towns, where a large crown gets several points.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Callable, Optional

import numpy as np
from scipy.spatial import cKDTree

from ...crowns.mapping import Plan
from ...geometry.shapes import contains_xy, middles
from ...raster.scene import Window
from ...raster.tiling import ONE_THREAD, Engine, tile_windows
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..detection.detector import Learnt, detect_in_window, have_colour
from .tops import BORDERLINE, CONFIDENCE, RADIUS, crown_table, in_scan_order

Planner = Callable[[Progress], Optional[Plan]]

# The choice is made on a few tiles, in working pixels or cells: those with the most target samples.
_TRIAL_SIDE, _TRIAL_TILES, _FEWEST_TREES = 256, 6, 10
_COARSEST = 1.05
"""In metres. On coarser pixels the network takes groups of trees for crowns."""
_EVEN_SPACING = 0.25
"""Quartile range over median of the gaps: up to 0.23 in five orchards, from 0.27 in towns."""
_ONE_SIZE = 0.26
"""The deviation of log radius: up to 0.25 in three olive groves, from 0.28 in towns."""
_LEAST_FOUND = 0.5
_PIECES = 1 / 3
"""Crowns this much narrower than the samples' are pieces of them, such as a palm's fronds."""
# In a crown's radii from its top: a target sample is on it, and any other sample rules it out.
_ON_CROWN, _ON_TOP = 1.3, 0.5


def choose_network(
    samples: Learnt, planner: Planner, engine: Engine = ONE_THREAD, progress: Progress = SILENT
) -> Plan | None:
    """Return the plan for `checked_tops`, or None if the detector should count. Log the reason."""
    plan = None
    reason = _why_not_try(samples, engine, progress.part(0, 0.2))
    if not reason and (plan := planner(progress.part(0.2, 0.4))):
        reason = _why_not_use(samples, plan, engine, progress.part(0.4, 1))
    if plan and not reason:
        message = tr(
            "The trees vary in size and spacing, and the crown network finds those sampled. Its "
            "crowns are counted where they have the samples' colour."
        )
        progress.info(message)
        return plan
    progress.info(
        tr("The count is learnt from the samples alone. {reason}").format(reason=reason).strip()
    )
    return None


def checked_tops(
    samples: Learnt,
    plan: Plan,
    engine: Engine = ONE_THREAD,
    least_confidence: float = BORDERLINE,
    progress: Progress = SILENT,
) -> Iterator[np.ndarray]:
    """Yield the crowns of the target's colour, as `Counter.trees` does. Samples overrule them."""
    crowns = crown_table(plan, engine, min(least_confidence, BORDERLINE), progress.part(0, 0.85))
    crowns = _of_target_colour(samples, crowns, engine, progress.part(0.85, 1))
    crowns = _without_refuted(samples, _with_missed(samples, crowns), progress)
    return in_scan_order(crowns[crowns[:, CONFIDENCE] > least_confidence], progress)


def _why_not_try(samples: Learnt, engine: Engine, progress: Progress) -> str:
    scene = samples.scene
    if scene.scene.pixel_size > _COARSEST:
        return tr("The pixels are too coarse for the crown network.")
    windows = _busiest(scene.shape, samples.targets() / scene.step)
    find = partial(detect_in_window, scene, samples.detector, BORDERLINE)
    xy = np.concatenate(list(engine.map(find, windows, progress)))[:, :2]
    if len(xy) < _FEWEST_TREES:
        return tr("Too few trees stand near them to try the crown network on.")
    # Rows with gaps are even only to the nearest tree; a rough grid is more so to the two nearest.
    gaps = cKDTree(xy).query(xy, [2, 3])[0]
    quartiles = (np.percentile(some, [25, 50, 75]) for some in (gaps[:, 0], gaps))
    if any(high - low < _EVEN_SPACING * median for low, median, high in quartiles):
        return tr("The trees are evenly spaced, and there that does better than the crown network.")
    return ""


@dataclass(frozen=True)
class _OnTiles(Engine):
    """An engine that works on some tiles only."""

    chosen: Sequence[Window] = ()

    def tiles(self, shape: tuple[int, int]) -> list[Window]:
        return list(self.chosen)


def _why_not_use(samples: Learnt, plan: Plan, engine: Engine, progress: Progress) -> str:
    cells, targets = plan.evidence.cells, samples.targets()
    x, y = targets.T / cells.step
    windows = _busiest(cells.shape, targets / cells.step)
    targets = targets[np.any([window.contains(y, x) for window in windows], axis=0)]
    trial = _OnTiles(**vars(engine), chosen=windows)
    crowns = crown_table(plan, trial, BORDERLINE, progress.part(0, 0.85))
    crowns = _of_target_colour(samples, crowns, engine, progress.part(0.85, 1))
    found = len(np.unique(_pairs(targets, crowns, _ON_CROWN)[0]))
    if found < _LEAST_FOUND * len(targets) or len(crowns) < _FEWEST_TREES:
        message = tr("The crown network finds too few trees, and {found} of {tried} sampled ones.")
        return message.format(found=found, tried=len(targets))
    if 2 * np.median(crowns[:, RADIUS]) < _PIECES * samples.width:
        return tr("The crown network breaks the sampled crowns into pieces.")
    if np.log(crowns[:, RADIUS]).std() < _ONE_SIZE:
        return tr("The crowns are of one size, and there that does better than the crown network.")
    return ""


def _busiest(shape: tuple[int, int], xy: np.ndarray) -> list[Window]:
    """Return the trial tiles that hold the most of the points."""
    windows = tile_windows(shape, _TRIAL_SIDE)
    held, counts = np.unique(_tile_indices(shape, _TRIAL_SIDE, xy), return_counts=True)
    return [windows[i] for i in held[np.argsort(-counts, kind="stable")[:_TRIAL_TILES]]]


def _tile_indices(shape: tuple[int, int], side: int, xy: np.ndarray) -> np.ndarray:
    """Return the place in `tile_windows` of the tile that holds each point, or is nearest."""
    columns, rows = np.clip(xy, 0, np.subtract(shape[::-1], 1)).astype(int).T // side
    return rows * -(-shape[1] // side) + columns


def _of_target_colour(
    samples: Learnt, crowns: np.ndarray, engine: Engine, progress: Progress
) -> np.ndarray:
    if not len(crowns):
        return crowns
    scene, side = samples.scene, 2 * _TRIAL_SIDE
    indices = _tile_indices(scene.shape, side, crowns[:, :2] / scene.step)
    crowns, windows = crowns[np.argsort(indices)], tile_windows(scene.shape, side)
    held, starts = np.unique(np.sort(indices), return_index=True)
    units = list(zip((windows[i] for i in held), np.split(crowns[:, :2], starts[1:])))
    kept = engine.map(partial(have_colour, scene, samples.detector), units, progress)
    return crowns[np.concatenate(list(kept))]


def _with_missed(samples: Learnt, crowns: np.ndarray) -> np.ndarray:
    """Make a sure tree of each target sample on no counted crown, in place of doubtful ones."""
    targets, is_counted = samples.targets(single=True), crowns[:, CONFIDENCE] > BORDERLINE
    missed = np.delete(targets, _pairs(targets, crowns[is_counted], _ON_CROWN)[0], axis=0)
    repeats = cKDTree(missed).query_pairs(samples.width / 2, output_type="ndarray")[:, 1]
    missed = np.delete(missed, repeats, axis=0)
    added = np.column_stack([missed, np.tile([1, samples.width / 2], (len(missed), 1))])
    return np.vstack([np.delete(crowns, _pairs(missed, crowns, _ON_CROWN)[1], axis=0), added])


def _without_refuted(samples: Learnt, crowns: np.ndarray, progress: Progress) -> np.ndarray:
    """Drop the crowns whose tops lie in or beside a sample of another class."""
    others = samples.training.only(np.flatnonzero(samples.training.codes != samples.target))
    refuted = [_pairs(middles(others.shapes), crowns, _ON_TOP)[1]]
    tops = cKDTree(crowns[:, :2])
    for shape in (shape for shape in others.shapes if shape.area):
        progress.check()
        low, high = np.reshape(shape.bounds, (2, 2))
        near = np.array(tops.query_ball_point((low + high) / 2, max(high - low) / 2, np.inf), int)
        if len(near):
            refuted.append(near[contains_xy(shape, crowns[near, 0], crowns[near, 1])])
    return np.delete(crowns, np.concatenate(refuted), axis=0)


def _pairs(xy: np.ndarray, crowns: np.ndarray, radii: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the indices of the points and the crowns whose tops are within `radii` of them."""
    reaches = radii * crowns[:, RADIUS]
    near = cKDTree(xy).sparse_distance_matrix(
        cKDTree(crowns[:, :2]), reaches.max(initial=0), output_type="ndarray"
    )
    near = near[near["v"] <= reaches[near["j"]]]
    return near["i"], near["j"]
