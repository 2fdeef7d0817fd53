"""Training cells as the network's last layers see them, and how wrong their maps are."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import expit
from shapely.affinity import scale
from shapely.geometry import Point

from ...geometry.shapes import contains_xy, pixels_under
from ...network import neighbourhoods
from ...raster.scene import Window
from ...runtime.progress import Progress
from ..prediction import BORDER, CANOPY, CENTRE, OFFSET_X, QUALITY, crown_targets
from .patches import Patch
from .training_crowns import TrainingCrowns

_MOST_CELLS = 100_000
# Treeless rasters give at most so many cells for each one of the others.
_MOST_TREELESS = 1.0
# The patch is seen turned and mirrored, in as many ways as take the network this many cells.
_MOST_CELLS_RUN = 500_000
_VIEWS = list(product((False, True), repeat=3))
# How far a box is believed about a crown's edge, and inside what radius about its canopy.
_BOX_TRUST, _SURE_RADIUS = 0.25, 0.75


class Answers(NamedTuple):
    """A row for each cell: what its maps should be, the weight of each, and its part."""

    maps: np.ndarray
    weights: np.ndarray
    parts: np.ndarray


@dataclass(frozen=True)
class Sample:
    inputs: np.ndarray
    answers: Answers

    @classmethod
    def of(cls, patches: list[tuple[TrainingCrowns, Patch]], progress: Progress) -> Sample:
        views = _VIEWS[: max(_MOST_CELLS_RUN // sum(patch.known.size for _, patch in patches), 1)]
        owners = [_owners(*pair) for pair in patches]
        sizes = np.array([(labels >= 0).sum() for labels, _ in owners]) * len(views)
        shares = _shares(sizes, np.array([not training.crowns for training, _ in patches]))
        rng, inputs, answers = np.random.default_rng(0), [], []
        for done, (index, view) in enumerate(product(range(len(patches)), views)):
            progress.update(done / len(patches) / len(views))
            (training, patch), (labels, boxes), share = patches[index], owners[index], shares[index]
            rows, columns = np.nonzero((labels >= 0) & (rng.random(labels.shape) < share))
            maps, weights = _wanted(labels.clip(0), boxes, training.are_boxes)[:, rows, columns]
            xy = np.column_stack([columns + patch.window.left, rows + patch.window.top]) + 0.5
            parts = training.parts_at(xy * patch.evidence.cells.step)
            features = patch.features
            if any(view):
                features = patch.evidence.maps.model.network.features(_turned(patch.planes, *view))
                rows, columns = _turn_cells(rows, columns, maps, labels.shape, *view)
            inputs.append(neighbourhoods(features, rows, columns).astype(np.float16))
            answers.append(Answers(maps, weights, parts))
        return cls(np.concatenate(inputs), Answers(*map(np.concatenate, zip(*answers))))

    def slopes(self, maps: np.ndarray, cells: np.ndarray) -> np.ndarray:
        """The gradient of the loss of training: cross-entropy for odds, and distance for boxes."""
        wanted, box = self.answers.maps[cells], maps[:, OFFSET_X:]
        wanted[:, QUALITY] = wanted[:, CANOPY] * _overlap(box, wanted[:, OFFSET_X:])
        odds = expit(maps[:, :OFFSET_X]) - wanted[:, :OFFSET_X]
        distances = np.clip(10 * (box - wanted[:, OFFSET_X:]), -1, 1)
        return np.hstack([odds, distances]) * self.answers.weights[cells]


def _shares(sizes: np.ndarray, is_treeless: np.ndarray) -> np.ndarray:
    """Return the share of each patch's cells to draw, so that bare ground cannot swamp the rest."""
    weights = np.ones(len(sizes))
    if treeless := sizes[is_treeless].sum():
        weights[is_treeless] = min(_MOST_TREELESS * sizes[~is_treeless].sum() / treeless, 1)
    return weights * min(_MOST_CELLS / (weights @ sizes + 1), 1)


def _owners(training: TrainingCrowns, patch: Patch) -> tuple[np.ndarray, np.ndarray]:
    owners, boxes = cell_owners(training, patch.window, patch.evidence.cells.step)
    is_taught = patch.known & patch.core.contains(*np.mgrid[patch.window.slices])
    return np.where(is_taught, owners, -1), boxes


def cell_owners(
    training: TrainingCrowns, window: Window, step: float
) -> tuple[np.ndarray, np.ndarray]:
    """Number each cell's crown from 1, with -1 outside the area; return their boxes too."""
    boxes = training.bounds / step - [window.left, window.top] * 2
    near = np.flatnonzero(((boxes[:, 2:] > 0) & (boxes[:, :2] < window.shape[::-1])).all(axis=1))
    owners, depth = np.zeros(window.shape, np.int32), np.full(window.shape, np.inf)
    for number, index in enumerate(near, 1):
        low, high = np.split(training.bounds[index] / step, 2)
        centre, halves = (low + high) / 2, (high - low) / 2
        shape = scale(training.crowns[index], 1 / step, 1 / step, origin=(0, 0))
        if training.are_boxes:
            shape = scale(Point(centre).buffer(1.05, 4), *halves)
        rows, columns = pixels_under(shape, window)
        xy = np.column_stack([columns + window.left, rows + window.top]) + 0.5
        radius = np.hypot(*((xy - centre) / halves).T)
        deeper = radius < depth[rows, columns]
        owners[rows[deeper], columns[deeper]] = number
        depth[rows[deeper], columns[deeper]] = radius[deeper]
    y, x = (np.mgrid[window.slices] + 0.5) * step
    return np.where(contains_xy(training.area, x, y), owners, -1), boxes[near]


def _wanted(owners: np.ndarray, boxes: np.ndarray, are_boxes: bool) -> np.ndarray:
    """Return (2, rows, columns, maps): the maps that these crowns call for, and their weights."""
    targets, owned, trust = crown_targets(owners, boxes), owners > 0, _BOX_TRUST if are_boxes else 1
    maps, weights = wanted = np.zeros((2, OFFSET_X + 4, *owners.shape), np.float32)
    maps[CANOPY], maps[CENTRE], maps[BORDER] = owned, targets.centre, targets.border
    maps[OFFSET_X:] = targets.box
    weights[CANOPY] = np.where(targets.radius < _SURE_RADIUS, targets.weight, trust) ** 0.5
    weights[CENTRE], weights[BORDER], weights[QUALITY] = 5 * targets.weight, trust, targets.weight
    weights[OFFSET_X:] = 1.5 * owned * targets.weight * np.exp(-(targets.radius.clip(max=2) ** 2))
    return np.moveaxis(wanted, 1, -1)


def _turned(planes: np.ndarray, swap: bool, mirror: bool, flip: bool) -> np.ndarray:
    planes = planes[:: -1 if flip else 1, :: -1 if mirror else 1]
    return np.ascontiguousarray(planes.swapaxes(0, 1) if swap else planes)


def _turn_cells(
    rows: np.ndarray,
    columns: np.ndarray,
    maps: np.ndarray,
    shape: tuple[int, ...],
    swap: bool,
    mirror: bool,
    flip: bool,
) -> tuple[np.ndarray, np.ndarray]:
    """Return where cells lie in `_turned` planes, and turn the boxes in their `maps` to match."""
    box = maps[:, OFFSET_X:]
    box[:, :2] *= [-1 if mirror else 1, -1 if flip else 1]
    rows, columns = (
        shape[0] - 1 - rows if flip else rows,
        shape[1] - 1 - columns if mirror else columns,
    )
    if swap:
        box[:] = box[:, [1, 0, 3, 2]]
    return (columns, rows) if swap else (rows, columns)


def _overlap(box: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Return the intersection over union of boxes given as rows of the last four maps."""
    halves, other_halves = np.exp(box[:, 2:].clip(-4, 4)), np.exp(other[:, 2:])
    apart = np.abs(box[:, :2] * halves - other[:, :2] * other_halves)
    common = np.clip(halves + other_halves - apart, 0, 2 * np.minimum(halves, other_halves)).prod(1)
    return common / (4 * (halves.prod(1) + other_halves.prod(1)) - common)
