"""Tiles that are unlike their neighbours, found by comparing them where they meet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ...runtime.progress import SILENT, Progress
from . import spool as s

FOOT = 0.3048

# A tile is described in squares of 8.2 m, from at most about so many returns of a bucket.
_SQUARE_BITS, _SAMPLED_RETURNS = 13, 4096
_SQUARES = 1 << s.BUCKET_BITS - _SQUARE_BITS
_ROW = 1 << 32
# Taken from a packed return, it puts ground before any other.
_GROUND_FIRST = 1 << 60
# A seam is measured at so many places, each from the squares up to so many away.
_PLACES, _REACH, _LEAST_PLACES, _LEAST_SQUARES = 24, 3, 3, 3
# In metres. Six real clouds, each cut at 16 lines, gave steps of at most 1.25 m.
_LEAST_STEP = 2.0
_AGREEING_SHARE, _FEET_TOLERANCE = 0.8, 0.03
# In metres: ground at zero, and what stands on the ground and is no herb.
_FLAT, _TREE = 0.5, 2.0


class Fault(Enum):
    STEP = auto()
    """Its ground lies `step` metres above the other's."""
    HEIGHTS = auto()
    """It holds heights above the ground, and the other elevations."""
    UNIT = auto()
    """Its elevations are `step` times the other's, as feet are to metres or metres to feet."""
    ALL_GROUND = auto()
    """All its returns are classed as ground, and the other's trees reach its edge."""
    COPY = auto()
    """It covers the same ground as the other."""


class Finding(NamedTuple):
    """Tiles are given by their places in the list that was compared."""

    fault: Fault
    tile: int
    other: int
    step: float = 0


class Squares(NamedTuple):
    """Sorted `keys`, each with its count of returns, and its lowest and highest return, packed.

    The lowest is of the ground class where the square has that.
    """

    keys: np.ndarray
    counts: np.ndarray
    lows: np.ndarray
    tops: np.ndarray


def squares_of(buckets: s.Buckets) -> Squares:
    parts = []
    for (column, row), packed in buckets.items():
        stride = len(packed) // _SAMPLED_RETURNS | 1
        sample = packed[::stride]
        x, y = (place(sample) >> _SQUARE_BITS for place in (s.x_of, s.y_of))
        keys = (row * _SQUARES + y) * _ROW + (column * _SQUARES + x + _ROW // 2)
        parts.append(Squares(keys, np.full(len(keys), stride), sample, sample))
    return united(parts)


def united(parts: Iterable[Squares]) -> Squares:
    none = Squares(*np.zeros((4, 0), np.int64))
    keys, counts, lows, tops = map(np.concatenate, zip(none, *parts))
    if not len(keys):
        return none
    order = np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=keys[order[0]] - 1))
    lows = np.minimum.reduceat((lows - (lows & s.GROUND) * _GROUND_FIRST)[order], starts)
    return Squares(
        keys[order[starts]],
        np.add.reduceat(counts[order], starts),
        lows + (lows & s.GROUND) * _GROUND_FIRST,
        np.maximum.reduceat(tops[order], starts),
    )


def compare_tiles(
    tiles: Sequence[Squares], progress: Progress = SILENT
) -> tuple[list[Finding], list[list[int]]]:
    """Return what is odd, and the groups of tiles that can share a terrain, the largest first.

    A tile of `Fault.UNIT` is grouped as it will be once it is converted. No tile may be empty.
    """
    known = [_Tile(squares) for squares in tiles]
    findings, steps, joins = [], [], []
    for first, second in _touching(known):
        progress.check()
        seam = _Seam(known[first], known[second])
        if step := seam.step():
            steps.append((first, second, *step))
        elif len(seam.contact) >= _LEAST_PLACES:
            joins.append((first, second))
            findings += [Finding(Fault.COPY, second, first)] * seam.is_copy
        for one, other in ((first, second), (second, first)):
            if _lacks_its_trees(known[one], known[other]):
                findings.append(Finding(Fault.ALL_GROUND, one, other))

    # Heights pass for elevations beside a tile on the coast, and not beside the others.
    stepping = {tile for step in steps for tile in step[:2] if known[tile].is_flat}
    joins = [
        (a, b) for a, b in joins if known[a].is_flat == known[b].is_flat or not {a, b} & stepping
    ]
    groups = _groups(known, joins, [step[:2] for step in steps])
    findings += _between(groups, known, steps)
    for finding in (each for each in findings if each.fault is Fault.UNIT):
        source, target = (next(g for g in groups if tile in g) for tile in finding[1:3])
        source.remove(finding.tile)
        target.append(finding.tile)
    once = {(finding.fault, finding.tile): finding for finding in reversed(findings)}
    return list(once.values())[::-1], [sorted(group) for group in groups if group]


@dataclass(frozen=True)
class _Tile:
    squares: Squares

    @cached_property
    def box(self) -> list[int]:
        rows, columns = np.divmod(self.squares.keys, _ROW)
        return [rows.min(), columns.min(), rows.max(), columns.max()]

    @cached_property
    def has_ground(self) -> bool:
        return bool((self.squares.lows & s.GROUND).mean() > 0.01)

    @cached_property
    def is_all_ground(self) -> bool:
        return bool((self.squares.tops & s.GROUND).mean() > 0.99)

    @cached_property
    def is_flat(self) -> bool:
        return bool((np.abs(_metres(self.squares.lows[self.is_sound])) <= _FLAT).mean() >= 0.9)

    @cached_property
    def is_sound(self) -> np.ndarray:
        """A sliver of a square at the tile's edge may have no return from the ground."""
        is_ground, counts = self.squares.lows & s.GROUND > 0, self.squares.counts
        return is_ground if is_ground.mean() > 0.5 else counts >= np.median(counts) / 2

    def find(self, keys: np.ndarray) -> np.ndarray:
        """Return the index of each of these squares, or -1."""
        places = np.searchsorted(self.squares.keys, keys).clip(0, len(self.squares.keys) - 1)
        return np.where(self.squares.keys[places] == keys, places, -1)

    def beside(self, other: _Tile) -> np.ndarray:
        """Return the indices of the squares that are, or touch, a square of the other."""
        top, left, bottom, right = other.box
        rows, columns = np.divmod(self.squares.keys, _ROW)
        is_near = (rows >= top - 1) & (rows <= bottom + 1)
        near = np.flatnonzero(is_near & (columns >= left - 1) & (columns <= right + 1))
        return near[(other.find(self.squares.keys[near, None] + _around(1)) >= 0).any(axis=1)]

    def ground_around(self, key: int) -> np.ndarray:
        """Return (n, 3) lowest points, in squares from the corner of this one, and in metres."""
        found = self.find(key + _around(_REACH))
        is_held = (found >= 0) & self.is_sound[found]
        lows = self.squares.lows[found[is_held]]
        rows, columns = np.divmod(np.flatnonzero(is_held), 2 * _REACH + 1)
        x, y = (place(lows) / (1 << _SQUARE_BITS) % 1 for place in (s.x_of, s.y_of))
        return np.column_stack([columns + x - _REACH, rows + y - _REACH, _metres(lows)])


class _Seam:
    def __init__(self, first: _Tile, second: _Tile) -> None:
        self._first, self._second = first, second
        self.contact = first.beside(second)
        found = second.find(first.squares.keys[self.contact])
        self._shared = self.contact[found >= 0], found[found >= 0]
        sizes = len(first.squares.keys), len(second.squares.keys)
        self._is_inside = len(self._shared[0]) > min(sizes) / 2
        # Some surveys deliver the ground and the rest of a tile as two files.
        self._is_split = self._is_inside and any(
            one.is_all_ground and not other.has_ground
            for one, other in ((first, second), (second, first))
        )
        self.is_copy = len(self._shared[0]) >= 0.9 * max(sizes) and not self._is_split

    def step(self) -> tuple[float, float] | None:
        """Return the elevations of the first's ground and the second's, if they disagree."""
        places = self.contact[:: len(self.contact) // _PLACES + 1]
        fits = [self._fit(key) for key in self._first.squares.keys[places].tolist()]
        levels, steps = np.reshape([fit for fit in fits if fit], (-1, 2)).T
        if len(steps) < _LEAST_PLACES or self._is_split or abs(np.median(steps)) < _LEAST_STEP:
            return None
        level, step = float(np.median(levels)), float(np.median(steps))
        if (steps * np.sign(step) > _LEAST_STEP / 2).mean() < _AGREEING_SHARE:
            return None
        if self._is_inside:
            # A file of first returns has higher lows than one of last returns, and the same tops.
            first, second = self._shared
            rises = _metres(self._second.squares.tops[second]) - _metres(
                self._first.squares.tops[first]
            )
            if np.median(rises) / step < 0.5:
                return None
        return level, level + step

    def _fit(self, key: int) -> tuple[float, float] | None:
        """Fit one plane to both, with a step in it. Return the first's level and the step."""
        first, second = self._first.ground_around(key), self._second.ground_around(key)
        if min(len(first), len(second)) < _LEAST_SQUARES:
            return None
        x, y, z = np.vstack([first, second]).T
        terms = np.column_stack([np.ones_like(z), np.arange(len(z)) >= len(first), x, y])
        near = 1 / (1 + (x - 0.5) ** 2 + (y - 0.5) ** 2)
        level, step, *_ = np.linalg.lstsq(terms * near[:, None], z * near, rcond=None)[0].tolist()
        return level, step


def _touching(tiles: list[_Tile]) -> Iterator[tuple[int, int]]:
    boxes = np.array([tile.box for tile in tiles])
    for second, box in enumerate(boxes):
        meets = (boxes[:second, :2] <= box[2:] + 1) & (boxes[:second, 2:] >= box[:2] - 1)
        yield from ((first, second) for first in np.flatnonzero(meets.all(axis=1)).tolist())


def _lacks_its_trees(tile: _Tile, other: _Tile) -> bool:
    if not tile.is_all_ground or other.is_all_ground or not other.has_ground:
        return False
    near = other.beside(tile)
    tops, lows = other.squares.tops[near], other.squares.lows[near]
    is_tree = (tops & s.GROUND == 0) & (_metres(tops) - _metres(lows) > _TREE)
    return len(near) >= _LEAST_PLACES and bool(is_tree.mean() > 0.5)


def _groups(
    tiles: list[_Tile], joins: list[tuple[int, int]], steps: list[tuple[int, int]]
) -> list[list[int]]:
    """Tiles that join are one patch, and patches share a group unless something parts them."""
    ends = np.reshape(joins, (-1, 2)).astype(int).T
    graph = coo_matrix((np.ones(len(joins)), tuple(ends)), (len(tiles),) * 2)
    count, labels = connected_components(graph, directed=False)
    patches = [np.flatnonzero(labels == label).tolist() for label in range(count)]

    def holds_heights(patch: list[int]) -> bool:
        return all(tiles[tile].is_flat for tile in patch)

    def size(patch: list[int]) -> float:
        """Of two that are about as large, the one with elevations is the rule."""
        return sum(len(tiles[t].squares.keys) for t in patch) / (1 + holds_heights(patch) / 2)

    groups: list[list[int]] = []
    for patch in sorted(patches, key=size, reverse=True):
        own = set(patch)
        rivals = {b if a in own else a for a, b in steps if (a in own) != (b in own)}
        kind = holds_heights(patch)
        fitting = (g for g in groups if rivals.isdisjoint(g) and holds_heights(g) == kind)
        if (group := next(fitting, None)) is None:
            groups.append(patch)
        else:
            group += patch
    return groups


def _between(
    groups: list[list[int]], tiles: list[_Tile], steps: list[tuple[int, int, float, float]]
) -> Iterator[Finding]:
    """Say of each tile outside the first group how it differs from an earlier group."""
    rank = {tile: number for number, group in enumerate(groups) for tile in group}
    sides = [*steps, *((b, a, second, first) for a, b, first, second in steps)]
    for number, group in enumerate(groups[1:], 1):
        seams = [side for side in sides if rank[side[0]] == number > rank[side[1]]]
        for tile in group:
            # A tile in the middle of a group meets no other group.
            nearest = next((seam for seam in seams if seam[0] == tile), seams[0] if seams else None)
            _, other, own, theirs = nearest or (tile, groups[0][0], 0.0, 0.0)
            factors = [f for f in (FOOT, 1 / FOOT) if abs(own - f * theirs) < _FEET_TOLERANCE * own]
            if tiles[tile].is_flat != tiles[other].is_flat:
                yield Finding(
                    Fault.HEIGHTS, *((tile, other) if tiles[tile].is_flat else (other, tile))
                )
            elif factors:
                yield Finding(Fault.UNIT, tile, other, factors[0])
            else:
                yield Finding(Fault.STEP, tile, other, own - theirs)


def _around(reach: int) -> np.ndarray:
    steps = np.arange(-reach, reach + 1, dtype=np.int64)
    return (steps[:, None] * _ROW + steps).ravel()


def _metres(packed: np.ndarray) -> np.ndarray:
    return s.z_of(packed) / 1000
