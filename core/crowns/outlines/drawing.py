"""The outlines of merged crowns, one block of the scene at a time."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...geometry.tracing import Outlines, trace_outlines
from ...raster.scene import Window
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress
from ..isols import IsolIndex, IsolScene, compact, enclosing
from ..published import Dispersion, dispersion, open_valleys, require_drawable
from .filling import fill_valleys, seams

# Not the engine's tile size, on which neither ids nor the order of features may depend.
_BLOCK = 512
_NARROWEST_FILL = 5.0


@dataclass(frozen=True)
class Crowns:
    """ISOLs gathered into crowns, which count from 0 block by block.

    `of_leaf` has each ISOL's crown. `nodes`, `boxes` and `blocks` have a value for each crown.
    """

    of_leaf: np.ndarray
    nodes: np.ndarray
    boxes: np.ndarray
    blocks: np.ndarray

    def __len__(self) -> int:
        return len(self.nodes)


@dataclass(frozen=True)
class Drawing:
    """What to draw: valleys up to `widest` pixels are filled, and the crowns in `scored` scored."""

    widest: float
    scored: np.ndarray
    with_isols: bool = False
    seams_only: bool = False


@dataclass(frozen=True)
class CrownBatch:
    """The crowns in `numbers`. Outlines have a crown's or a leaf's number plus 1 as their label."""

    numbers: range
    areas: np.ndarray
    outlines: Outlines
    isols: Outlines
    scored: Outlines
    dispersion: Dispersion

    def outlines_of(self, chosen: np.ndarray) -> Outlines:
        """Return the outlines of those that are marked among all the scene's crowns."""
        others = np.flatnonzero(~chosen[self.outlines.labels - 1]).tolist()
        return self.outlines.replaced(dict.fromkeys(others)) if others else self.outlines


def gather_crowns(isol_index: IsolIndex, nodes: np.ndarray) -> Crowns:
    """Make a crown of the ISOLs that have the same node."""
    distinct, first_leaf, group = np.unique(nodes, return_index=True, return_inverse=True)
    boxes = enclosing(isol_index.boxes, group, len(distinct))
    corner = np.where(boxes[:, 2:] > 0, boxes[:, :2], 0) // _BLOCK
    blocks = (corner[:, 0] << 32) + corner[:, 1]
    order = np.lexsort((first_leaf, blocks))
    return Crowns(np.argsort(order)[group], distinct[order], boxes[order], blocks[order])


def widest_valley(isol_index: IsolIndex) -> float:
    """Return the pixels of a gap past which it is a clearing: the width of a middling ISOL."""
    return max(math.sqrt(np.median(isol_index.areas)) if len(isol_index) else 0, _NARROWEST_FILL)


def draw_crowns(
    scene: IsolScene,
    isol_index: IsolIndex,
    crowns: Crowns,
    drawing: Drawing,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> Iterator[CrownBatch]:
    """Yield all the crowns in order, each drawn whole by the block in which it starts."""
    _, starts, block = np.unique(crowns.blocks, return_index=True, return_inverse=True)
    margin = math.ceil(drawing.widest) + 2
    units = [
        (range(start, end), Window(*(box if box[2] > 0 else [0] * 4)).grown(margin, scene.shape))
        for start, end, box in zip(
            starts.tolist(),
            [*starts[1:].tolist(), len(crowns)],
            enclosing(crowns.boxes, block, len(starts)).tolist(),
        )
    ]
    require_drawable(max((math.prod(window.shape) for _, window in units), default=0))
    by_id = np.argsort(isol_index.ids)
    work = partial(_draw, scene, isol_index.ids[by_id], by_id, crowns.of_leaf, drawing)
    return engine.map(work, units, progress)


def _draw(
    scene: IsolScene,
    ids: np.ndarray,
    id_leaves: np.ndarray,
    leaf_crowns: np.ndarray,
    drawing: Drawing,
    unit: tuple[range, Window],
) -> CrownBatch:
    numbers, window = unit
    seen, labels = compact(scene.read(window))
    leaves = id_leaves[np.searchsorted(ids, seen)]
    crown_of = np.append(0, leaf_crowns[leaves] + 1).astype(np.int32)
    image = fill_valleys(labels, crown_of, drawing.widest)
    image[(image <= numbers.start) | (image > numbers.stop)] = 0

    scored = numbers.start + 1 + np.flatnonzero(drawing.scored[numbers.start : numbers.stop])
    place = (np.searchsorted(scored, crown_of) + 1) * np.isin(crown_of, scored)
    nothing = np.zeros((1, 1), np.int32)
    isols = np.append(0, leaves + 1).take(labels) * (image > 0) if drawing.with_isols else nothing
    return CrownBatch(
        numbers,
        np.bincount(image[image > 0] - 1 - numbers.start, minlength=len(numbers)),
        _traced(seams(labels, image) if drawing.seams_only else image, window),
        _traced(isols, window),
        _traced(image * np.isin(image, scored) if len(scored) else nothing, window),
        dispersion(
            place.take(open_valleys(labels)) if len(scored) else nothing,
            len(scored),
            scene.pixel_size,
        ),
    )


def _traced(image: np.ndarray, window: Window) -> Outlines:
    return trace_outlines(image).placed(window.left, window.top)
