"""A scene of ISOLs read tile by tile, for its index and its connective links."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...arrays import row_runs, sum_by
from ...raster.scene import Window
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.advice import about
from ...runtime.background import cancellable
from ...runtime.memory import require_memory
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..isols import IsolIndex, IsolScene, compact, enclosing, least_by
from .links import Links, connective_links, joined_links, link_margin

# The peaks of linking a window and of merging a scene's links, and what an empty tile leaves.
_BYTES_PER_PIXEL = 90
_BYTES_PER_PAIR = 400
_BYTES_PER_TILE = 4000


def link_isols(
    scene: IsolScene,
    max_link: float = 0,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    expected_ids: np.ndarray | None = None,
) -> tuple[IsolIndex, Links]:
    """Find a scene's ISOLs and their links of up to `max_link` metres, or of any length for 0.

    Returns the index, whose `ids`, `areas` and `boxes` (in pixels) have a row for each ISOL, and
    the links, which name ISOLs by those rows. `expected_ids` get a row even if they have no pixel.

    >>> from crownwise.core.crowns import ArrayIsols
    >>> index, links = link_isols(ArrayIsols(np.array([[7, 0, 0, 3], [7, 0, 0, 3]])))
    >>> index.ids.tolist(), links.n_links.tolist()
    ([7, 3], [2])
    """
    require_linkable(scene, max_link, engine)
    longest, margin = link_reach(scene, max_link)
    work = partial(_read_tile, scene, longest, margin)
    if margin >= max(scene.shape):
        tiles = [cancellable(partial(work, Window(0, 0, *scene.shape)), progress)]
    else:
        tiles, n_pairs = [], 0
        for tile in engine.map(work, engine.tiles(scene.shape), progress):
            tiles.append(tile)
            n_pairs += len(tile.links.first)
            advice = tr("Shorten the longest link, or work on one part of the area at a time.")
            require_memory(n_pairs * _BYTES_PER_PAIR, about("max_link", advice))
    isol_index, leaves = _joined_isol_index(tiles, expected_ids)
    progress.check()
    return isol_index, joined_links([tile.links for tile in tiles], leaves, len(isol_index))


@dataclass(frozen=True)
class _Tile:
    isol_index: IsolIndex
    first_pixels: np.ndarray
    links: Links


def _read_tile(
    scene: IsolScene, longest: float, margin: int, tile: Window, progress: Progress = SILENT
) -> _Tile:
    window = tile.grown(margin, scene.shape)
    ids, labels = compact(scene.read(window))
    if not len(ids):  # One pixel of an empty tile tells as much as all of them.
        tile = window = Window(0, 0, 1, 1)
        labels = labels[:1, :1]
    own = labels[tile.within(window).slices]
    starts, lengths = row_runs(own)
    isol = own.ravel()[starts] - 1
    starts, lengths, isol = starts[isol >= 0], lengths[isol >= 0], isol[isol >= 0]
    rows, columns = starts // own.shape[1] + tile.top, starts % own.shape[1] + tile.left
    boxes = enclosing(np.column_stack([rows, columns, rows + 1, columns + lengths]), isol, len(ids))
    return _Tile(
        IsolIndex(ids, sum_by(isol, lengths, len(ids)), boxes),
        least_by(rows * scene.shape[1] + columns, isol, len(ids)),
        connective_links(labels, len(ids), longest, tile.within(window), progress),
    )


def _joined_isol_index(
    tiles: list[_Tile], expected_ids: np.ndarray | None
) -> tuple[IsolIndex, list[np.ndarray]]:
    """Return the scene's index, and the leaves of each tile's ISOLs."""
    seen = np.concatenate([tile.isol_index.ids for tile in tiles])
    ids = np.unique(seen) if expected_ids is None else np.union1d(seen, expected_ids)
    isol = np.searchsorted(ids, seen)
    first_pixels = least_by(np.concatenate([tile.first_pixels for tile in tiles]), isol, len(ids))
    order = np.argsort(first_pixels, kind="stable")
    leaf = np.argsort(order)[isol]
    isol_index = IsolIndex(
        ids[order],
        sum_by(leaf, np.concatenate([tile.isol_index.areas for tile in tiles]), len(ids)),
        enclosing(np.concatenate([tile.isol_index.boxes for tile in tiles]), leaf, len(ids)),
    )
    return isol_index, np.split(leaf, np.cumsum([len(tile.isol_index) for tile in tiles])[:-1])


def link_reach(scene: IsolScene, max_link: float) -> tuple[float, int]:
    """Return the longest link in pixels, and the margin that a tile needs for it."""
    longest = max_link / scene.pixel_size if max_link > 0 else math.inf
    return longest, link_margin(min(longest, max(scene.shape)))


def require_linkable(scene: IsolScene, max_link: float, engine: Engine) -> None:
    """Raise, without reading a pixel, if the tiles that links need would not fit in memory."""
    margin = link_reach(scene, max_link)[1]
    whole = margin >= max(scene.shape)
    rows, columns = (min(side, engine.tile_size + 2 * margin) for side in scene.shape)
    advice = tr(
        "The ISOLs cover {columns:,} × {rows:,} pixels. Set the longest link to a few "
        "metres, so that they can be read in small tiles."
    ).format(rows=scene.shape[0], columns=scene.shape[1])
    n_tiles = 1 if whole else math.prod(math.ceil(side / engine.tile_size) for side in scene.shape)
    at_once = 1 if engine.executor else min(engine.workers, n_tiles)
    require_memory(rows * columns * at_once * _BYTES_PER_PIXEL, about("max_link", advice))
    require_memory(
        n_tiles * _BYTES_PER_TILE,
        tr("The ISOLs spread over {count:,} tiles; look for one that lies far off.").format(
            count=n_tiles
        ),
    )
