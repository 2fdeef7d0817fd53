"""Chips: a raster's values on a small grid that is laid over each crown, read tile by tile."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Callable

import numpy as np

from ..raster.coarsened import Coarsened
from ..raster.scene import Scene, Window
from ..raster.tiling import Engine
from ..runtime.progress import Progress
from .footprints import CELLS, NUDGE, Footprints, radii

FINEST_PIXEL = 0.1
"""In metres. Finer pixels are averaged, so that texture means the same in every flight."""

# The values that one thread holds of a raster, and the crowns that it works on at a time.
_MOST_VALUES, _MOST_CROWNS = 12_000_000, 256
# A crown is unseen if a smaller share of it has data.
_LEAST_SEEN = 0.25


def read_chips(scene: Scene, boxes: np.ndarray, cells: int, *spreads: float) -> np.ndarray:
    """Return (bands, n, spreads, cells, cells) values over boxes grown by each of `spreads`."""
    return read_grids(scene, *grid_lines(boxes, cells, *spreads))


def grid_lines(boxes: np.ndarray, cells: int, *spreads: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the (n, spreads, cells) rows, and the columns, of the pixels under the cells."""
    steps = np.outer(spreads, (np.arange(cells) + 0.5) / cells - 0.5) + 0.5
    lines = boxes[:, :2, None, None] + np.multiply.outer(boxes[:, 2:] - boxes[:, :2], steps)
    pixels = np.floor(lines + NUDGE).astype(np.int64)
    return pixels[:, 1], pixels[:, 0]


def read_grids(scene: Scene, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return the values where (n, grids, cells) rows and columns cross, and NaN off the scene."""
    y, x = rows.clip(0, scene.shape[0] - 1), columns.clip(0, scene.shape[1] - 1)
    window = Window(int(y.min()), int(x.min()), int(y.max()) + 1, int(x.max()) + 1)
    if math.prod(window.shape) * scene.n_bands <= _MOST_VALUES:
        places = (y - window.top)[..., None] * window.shape[1] + (x - window.left)[..., None, :]
        chips = scene.read(window).reshape(scene.n_bands, -1).take(places, axis=1)
    elif len(y) > 1:
        halves = np.array_split(np.argsort(y.mean(axis=(1, 2)), kind="stable"), 2)
        chips = np.concatenate([read_grids(scene, y[half], x[half]) for half in halves], axis=1)
        chips = chips[:, np.argsort(np.concatenate(halves))]
    else:  # A polygon as large as a stand: only the rows that are wanted are read.
        chips = np.empty((scene.n_bands, *y.shape, x.shape[-1]), np.float32)
        for row in np.unique(y).tolist():
            line = scene.read(window._replace(top=row, bottom=row + 1))[:, 0]
            chips[:, y == row] = line[:, x[np.nonzero(y == row)[:2]] - window.left]
    if (y != rows).any() or (x != columns).any():
        np.copyto(chips, np.nan, where=(y != rows)[..., None] | (x != columns)[..., None, :])
    return chips


def core_weights(crowns: Footprints, values: np.ndarray, cells: int) -> np.ndarray:
    """Weigh (n, cells²) values: most in the middle, as a crown's rim is mixed with its neighbours.

    Cells outside the crown or on nodata weigh nothing. An unseen crown's weights are NaN.
    """
    step = CELLS // cells
    covered = crowns.masks.reshape(-1, cells, step, cells, step).mean(axis=(2, 4), dtype="f4")
    weights = (covered * np.maximum(1.1 - radii(cells), 0.1).astype("f4")).reshape(-1, cells**2)
    seen = weights * np.isfinite(values)
    seen[seen.sum(axis=1) < _LEAST_SEEN * weights.sum(axis=1)] = np.nan
    return seen


def weighted_mean(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the means of (..., n, cells²) values, with (n, cells²) weights."""
    return np.einsum("...ij,ij->...i", values, weights / weights.sum(axis=1, keepdims=True))


def measure_crowns(
    measure: Callable[[Scene, Footprints], np.ndarray],
    scene: Scene,
    crowns: Footprints,
    engine: Engine,
    progress: Progress,
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield the indices of some neighbouring crowns, and `measure` of them, until all are done."""
    step = max(round(FINEST_PIXEL / scene.pixel_size), 1)
    scene, crowns = Coarsened(scene, step), crowns.scaled(1 / step)
    side = min(engine.tile_size / step, math.sqrt(_MOST_VALUES / scene.n_bands) / 1.5)
    groups = neighbourhoods(crowns, side)
    work = partial(_measure_group, measure, scene, crowns)
    return zip(groups, engine.map(work, groups, progress))


def neighbourhoods(crowns: Footprints, side: float) -> list[np.ndarray]:
    """Return the crowns' indices by the tile of their middles."""
    if not len(crowns):
        return []
    keys = crowns.centres // side
    order = np.lexsort([crowns.centres[:, 1], *keys.T])
    tiles = np.split(order, 1 + np.flatnonzero(np.diff(keys[order], axis=0).any(axis=1)))
    return [part for t in tiles for part in np.array_split(t, math.ceil(len(t) / _MOST_CROWNS))]


def _measure_group(
    measure: Callable[[Scene, Footprints], np.ndarray],
    scene: Scene,
    crowns: Footprints,
    group: np.ndarray,
) -> np.ndarray:
    return measure(scene, crowns[group])
