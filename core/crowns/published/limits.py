"""A quick count of a large scene's ISOLs, to refuse it before any slow work if it cannot fit."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...arrays import row_runs
from ...raster.scene import Window
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.memory import memory_limit, require_memory
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..isols import IsolScene, enclosing

# A crown is drawn in one window, so its box has to fit in memory.
_DRAWING_BYTES_PER_PIXEL = 50
BYTES_PER_ISOL = {"guarded": 2000, "published": 400}


def require_room(
    scene: IsolScene,
    method: str,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> None:
    """Raise as soon as the ISOLs seen so far are too many, or one of them is too wide to draw."""
    bytes_per_isol = BYTES_PER_ISOL[method]
    most = memory_limit() / bytes_per_isol
    # Each id, with a box that its own certainly holds once it is seen in tiles far enough apart.
    ids, boxes = np.zeros(0, np.int64), np.zeros((0, 4), np.int64)
    found: list[tuple[np.ndarray, np.ndarray]] = []
    tiles, n_found = engine.tiles(scene.shape), 0
    for tile, seen in zip(tiles, engine.map(partial(_ids_in, scene), tiles, progress)):
        found.append(
            (seen, np.tile([tile.bottom, tile.right, tile.top, tile.left], (len(seen), 1)))
        )
        n_found += len(seen)
        # Sorting them all after each tile would take longer than reading it.
        if n_found >= len(ids) / (2 if len(ids) + n_found < most else 20) or tile is tiles[-1]:
            new_ids, new_boxes = zip(*found)
            ids, isol = np.unique(np.concatenate([ids, *new_ids]), return_inverse=True)
            boxes = enclosing(np.concatenate([boxes, *new_boxes]), isol, len(ids))
            found, n_found = [], 0
            _require(len(ids), bytes_per_isol, boxes)


def _ids_in(scene: IsolScene, tile: Window) -> np.ndarray:
    labels = scene.read(tile)
    ids = np.unique(labels.ravel()[row_runs(labels)[0]])
    return ids[ids > 0]


def _require(count: int, bytes_per_isol: float, boxes: np.ndarray) -> None:
    advice = tr("There are at least {count:,} ISOLs. Work on one part of the area at a time.")
    require_memory(count * bytes_per_isol, advice.format(count=count))
    widest = np.maximum(boxes[:, 2:] - boxes[:, :2], 0).prod(axis=1).max(initial=0)
    require_drawable(int(widest))


def require_drawable(n_pixels: int) -> None:
    require_memory(
        n_pixels * _DRAWING_BYTES_PER_PIXEL,
        tr("Some ISOLs have parts that lie far apart. Give each part an id of its own."),
    )
