"""The connective links of a label image, summed up for each pair of ISOLs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import DIRECTIONS, key_pairs, pair_keys, sum_by
from ...raster.scene import Window
from ...runtime.progress import SILENT, Progress
from .connective_area import ConnectiveArea
from .runs import OPENING_MARGIN, edge_pixels, open_valleys, straight_runs


@dataclass(frozen=True)
class Links:
    """All that the method measures in pixels. ISOLs count from 0.

    `n_pix` and `n_edge` have a value for each ISOL. The rest have one for each linked pair, in
    rising order of (`first`, `second`), with `first` < `second`.
    """

    n_pix: np.ndarray
    n_edge: np.ndarray
    first: np.ndarray
    second: np.ndarray
    n_links: np.ndarray
    total_length: np.ndarray
    area: ConnectiveArea

    @property
    def n_isols(self) -> int:
        return len(self.n_pix)


def link_margin(longest: float) -> int:
    """Return the margin that a tile needs for its links to be those of the whole scene."""
    return math.ceil(max(longest, 1)) + OPENING_MARGIN


def connective_links(
    labels: np.ndarray,
    n_isols: int | None = None,
    longest: float = math.inf,
    tile: Window | None = None,
    progress: Progress = SILENT,
) -> Links:
    """Link the ISOLs of an image of signed integers, in which ISOL i has the label i + 1.

    `longest` limits a link's length, in pixel sides. With a `tile`, only the pixels in that part
    of the image count, and the links that start there; `joined_links` adds tiles up.
    """
    count = int(labels.max(initial=0)) if n_isols is None else n_isols
    inside = np.zeros(labels.shape, bool)
    inside[(tile or Window(0, 0, *labels.shape)).slices] = True
    labels = open_valleys(labels)
    n_pix = np.bincount(labels[inside], minlength=count + 1)[1:]
    n_edge = np.bincount(labels[inside & edge_pixels(labels)], minlength=count + 1)[1:]

    # A pixel lies on at most one link in each direction.
    crossing = np.full((len(DIRECTIONS), labels.size), -1, np.int32)
    found = []
    for done, direction in enumerate(DIRECTIONS):
        progress.update(done / 8)
        runs = straight_runs(labels, direction, longest)
        keys, pair = np.unique(
            pair_keys(runs.first - 1, runs.second - 1, count), return_inverse=True
        )
        crossing[done, runs.pixels()] = np.repeat(pair, runs.lengths)
        own = inside.ravel()[runs.starts]
        totals = sum_by(pair, np.column_stack([own, own * runs.lengths]), len(keys))
        found.append((keys, totals))
    keys, totals, numbers = _merged_pairs(found)
    crossing = crossing.compress(inside.ravel() & (crossing.max(axis=0) >= 0), axis=1)
    for row, number in zip(crossing, numbers):
        row[:] = np.append(number, -1)[row]
    area = ConnectiveArea.of_pixels(crossing, len(keys), progress.part(0.5, 1))
    return _links(n_pix, n_edge, keys, totals, area)


def joined_links(tiles: Sequence[Links], isols: Sequence[np.ndarray], n_isols: int) -> Links:
    """Add up tiles; `isols` has, for each tile, the scene's numbers for the tile's own ISOLs."""
    keys, totals, numbers = _merged_pairs(
        [
            (
                pair_keys(number[tile.first], number[tile.second], n_isols),
                np.column_stack([tile.n_links, tile.total_length]),
            )
            for tile, number in zip(tiles, isols)
        ]
    )
    every = np.concatenate(isols)
    return _links(
        sum_by(every, np.concatenate([tile.n_pix for tile in tiles]), n_isols),
        sum_by(every, np.concatenate([tile.n_edge for tile in tiles]), n_isols),
        keys,
        totals,
        ConnectiveArea.joined([tile.area for tile in tiles], numbers, len(keys)),
    )


def _merged_pairs(
    parts: Sequence[tuple[np.ndarray, np.ndarray]],
) -> tuple[np.ndarray, np.ndarray, list[np.ndarray]]:
    """Return the distinct keys of (keys, totals) parts, their totals, and each part's places."""
    keys, place = np.unique(np.concatenate([keys for keys, _ in parts]), return_inverse=True)
    totals = sum_by(place, np.concatenate([totals for _, totals in parts]), len(keys))
    return keys, totals, np.split(place, np.cumsum([len(keys) for keys, _ in parts])[:-1])


def _links(
    n_pix: np.ndarray,
    n_edge: np.ndarray,
    keys: np.ndarray,
    totals: np.ndarray,
    area: ConnectiveArea,
) -> Links:
    """Leave out the pairs that are linked only in a tile's margin, where links can be false."""
    real = area.sizes > 0
    if not real.all():
        area = area.renumbered(np.where(real, np.cumsum(real) - 1, -1), int(real.sum()))
    first, second = key_pairs(keys[real], len(n_pix))
    return Links(n_pix, n_edge, first, second, totals[real, 0], totals[real, 1], area)
