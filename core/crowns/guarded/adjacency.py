"""The region adjacency graph of ISOLs, with sums that add up as they merge and over tiles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import key_pairs, pair_keys, sum_by
from ...raster.scene import Window


class Moments(NamedTuple):
    """The columns of `RegionAdjacency.inside`: sums over the pixels of each region."""

    n_pix: np.ndarray
    x: np.ndarray
    y: np.ndarray
    squares: np.ndarray
    """Of x² + y²."""
    planes: np.ndarray
    """(planes, regions)."""

    @classmethod
    def of(cls, rows: np.ndarray) -> Moments:
        n_pix, x, y, squares = rows.T[:4]
        return cls(n_pix, x, y, squares, rows.T[4:])


class Boundary(NamedTuple):
    """The columns of `RegionAdjacency.outline` and `.border`: sums along the sides of pixels."""

    length: np.ndarray
    free_length: np.ndarray
    """The part that faces no ISOL."""
    planes: np.ndarray
    """(planes, boundaries)."""

    @classmethod
    def of(cls, rows: np.ndarray) -> Boundary:
        length, free_length = rows.T[:2]
        return cls(length, free_length, rows.T[2:])


@dataclass(frozen=True)
class RegionAdjacency:
    """ISOLs count from 0, and lengths are in pixels.

    `inside` and `outline` have a row for each ISOL, and `border` for each touching pair (`first`,
    `second`). They are matrices so that merging is one addition; `Moments` and `Boundary` name
    their columns.
    """

    inside: np.ndarray
    outline: np.ndarray
    first: np.ndarray
    second: np.ndarray
    border: np.ndarray

    def __len__(self) -> int:
        return len(self.inside)


def measure_regions(
    labels: np.ndarray,
    count: int,
    inner_planes: Sequence[np.ndarray],
    border_planes: Sequence[np.ndarray],
    window: Window,
    tile: Window | None = None,
) -> RegionAdjacency:
    """Measure the ISOLs 1 to `count` of a window; with a `tile`, only in that part of it."""
    rows, columns = labels.shape
    counted = labels
    if tile is not None:
        part = tile.within(window).slices
        counted = np.zeros_like(labels)
        counted[part] = labels[part]
    index = counted.ravel().astype(np.intp)
    y = np.repeat(np.arange(window.top, window.bottom, dtype=float), columns)
    x = np.tile(np.arange(window.left, window.right, dtype=float), rows)
    planes = [None, x, y, x * x + y * y, *(plane.ravel() for plane in inner_planes)]
    inside = np.array([np.bincount(index, plane, count + 1)[1:] for plane in planes], float).T

    near, far, beyond = _border_sides(labels)
    if tile is not None:
        mine = tile.within(window).contains(*np.divmod(near, columns))
        near, far, beyond = near[mine], far[mine], beyond[mine]
    one, other = labels.take(near), np.where(beyond, 0, labels.take(far))
    keys = pair_keys(one, other, count + 1)
    pairs, pair, length = np.unique(keys, return_inverse=True, return_counts=True)
    first, second = key_pairs(pairs, count + 1)
    along = [np.bincount(pair, p.take(near) + p.take(far), len(pairs)) / 2 for p in border_planes]
    sums = np.array([length, length * (first == 0), *along], float).T
    outline = (sum_by(first, sums, count + 1) + sum_by(second, sums, count + 1))[1:]
    touching = first > 0
    return RegionAdjacency(
        inside, outline, first[touching] - 1, second[touching] - 1, sums[touching]
    )


def joined_regions(
    tiles: Sequence[RegionAdjacency], isols: Sequence[np.ndarray], count: int
) -> RegionAdjacency:
    """Add up tiles; `isols` has, for each tile, the scene's numbers for the tile's own ISOLs."""
    every = np.concatenate(isols)
    one = np.concatenate([number[tile.first] for tile, number in zip(tiles, isols)])
    other = np.concatenate([number[tile.second] for tile, number in zip(tiles, isols)])
    pairs, pair = np.unique(pair_keys(one, other, count), return_inverse=True)
    return RegionAdjacency(
        sum_by(every, np.concatenate([tile.inside for tile in tiles]), count),
        sum_by(every, np.concatenate([tile.outline for tile in tiles]), count),
        *key_pairs(pairs, count),
        sum_by(pair, np.concatenate([tile.border for tile in tiles]), len(pairs)),
    )


def _border_sides(labels: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the flat indices on both sides of each pixel edge that bounds an ISOL.

    On the image's rim both are the pixel inside, and the third array marks those edges.
    """
    rows, columns = labels.shape
    across = np.zeros(labels.shape, bool)
    np.not_equal(labels[:, :-1], labels[:, 1:], out=across[:, :-1])
    left, upper = np.flatnonzero(across), np.flatnonzero(labels[:-1] != labels[1:])
    top, side = np.arange(columns), np.arange(rows) * columns
    rim = np.concatenate([top, top + side[-1], side, side + columns - 1])
    rim = rim[labels.take(rim) > 0]
    near = np.concatenate([left, upper, rim])
    far = np.concatenate([left + 1, upper + columns, rim])
    return near, far, near == far
