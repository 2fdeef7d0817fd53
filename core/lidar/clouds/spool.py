"""Returns sorted into square buckets on disk, so that a cloud in any order is decoded only once.

A return is packed into one integer: from the highest bit, its elevation, its y and x within the
bucket, all in millimetres, and two flags. Sorting then orders returns by elevation and brings
together those that overlapping tiles repeat.
"""

from __future__ import annotations

import tempfile
import weakref
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Callable, Generic, TypeVar

import numpy as np

Bucket = tuple[int, int]
"""Its column and row, counted east and north from the origin of the coordinates."""

Buckets = dict[Bucket, np.ndarray]
Unit = TypeVar("Unit")

BUCKET_BITS, CELL_BITS = 16, 10
CELLS = 1 << BUCKET_BITS - CELL_BITS
"""Along a bucket's side."""
CELL = (1 << CELL_BITS) / 1000
"""In metres."""
GROUND, FIRST = 1, 2

_X, _Y, _Z = 2, 2 + BUCKET_BITS, 2 + 2 * BUCKET_BITS
_WITHIN = (1 << BUCKET_BITS) - 1
_HIGHEST = 1 << 24
_WAITING_POINTS = 2_000_000
_BYTES_IN_MEMORY = 8 * 2**20


def pack(x: np.ndarray, y: np.ndarray, z: np.ndarray, flags: np.ndarray | int) -> np.ndarray:
    """Pack whole millimetres. Of `x` and `y`, only the place within the bucket is kept."""
    return z.clip(-_HIGHEST, _HIGHEST) << _Z | (y & _WITHIN) << _Y | (x & _WITHIN) << _X | flags


def x_of(packed: np.ndarray) -> np.ndarray:
    return packed >> _X & _WITHIN


def y_of(packed: np.ndarray) -> np.ndarray:
    return packed >> _Y & _WITHIN


def z_of(packed: np.ndarray) -> np.ndarray:
    return packed >> _Z


def cell_of(packed: np.ndarray, bits: int = CELL_BITS) -> np.ndarray:
    """Return the flat index within the bucket of a square of 2 ** `bits` millimetres."""
    width = BUCKET_BITS - bits
    mask = (1 << width) - 1
    return (packed >> (_Y + bits - width)) & (mask << width) | (packed >> (_X + bits)) & mask


def metres(bucket: Bucket, packed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    column, row = (index << BUCKET_BITS for index in bucket)
    return (x_of(packed) + column) / 1000, (y_of(packed) + row) / 1000


def in_cells(buckets: Buckets, corner: tuple[int, int]) -> np.ndarray:
    """Return (3, n) points: cells east and north of the cell `corner`, and elevations in metres."""
    parts = [np.zeros((3, 0))]
    for bucket, packed in buckets.items():
        left, bottom = (index * CELLS - start for index, start in zip(bucket, corner))
        u, v = x_of(packed) / (1 << CELL_BITS), y_of(packed) / (1 << CELL_BITS)
        parts.append(np.array([u + left, v + bottom, z_of(packed) / 1000]))
    return np.hstack(parts)


def into_buckets(x: np.ndarray, y: np.ndarray, packed: np.ndarray) -> Buckets:
    """Share out packed returns by their places in whole millimetres."""
    if not len(x):
        return {}
    columns, rows = x >> BUCKET_BITS, y >> BUCKET_BITS
    index = (rows - rows.min()) * (np.ptp(columns) + 1) + (columns - columns.min())
    # Numpy sorts 16 bits in linear time.
    order = np.argsort(index.astype(np.min_scalar_type(index.max())), kind="stable")
    starts = np.flatnonzero(np.diff(index[order], prepend=-1))
    buckets = zip(columns[order[starts]].tolist(), rows[order[starts]].tolist())
    return dict(zip(buckets, np.split(packed[order], starts[1:])))


def distinct(packed: np.ndarray) -> np.ndarray:
    """Return each return once, from the lowest to the highest. Numpy 2's `unique` is far slower."""
    ordered = np.sort(packed)
    return ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]


class Spool:
    """A temporary file of buckets, which goes with this object. Use it from one thread."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY, prefix="crownwise")  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._runs: dict[Bucket, list[tuple[int, int]]] = defaultdict(list)
        self._waiting: dict[Bucket, list[np.ndarray]] = defaultdict(list)
        self._n_waiting = 0

    def add(self, buckets: Buckets) -> None:
        # A shuffled block has a few returns for every bucket, too few to be worth a write each.
        for bucket, packed in buckets.items():
            if len(packed):
                self._waiting[bucket].append(packed)
                self._n_waiting += len(packed)
        if self._n_waiting > _WAITING_POINTS:
            self._flush()

    def buckets(self) -> list[Bucket]:
        self._flush()
        return sorted(self._runs)

    def read(self, bucket: Bucket) -> np.ndarray:
        self._flush()
        parts = []
        for offset, size in self._runs.get(bucket, ()):
            self._file.seek(offset)
            parts.append(self._file.read(size))
        return np.frombuffer(b"".join(parts), np.int64)

    def read_box(self, columns: range, rows: range) -> Buckets:
        self._flush()
        box = ((column, row) for column in columns for row in rows)
        return {bucket: self.read(bucket) for bucket in box if bucket in self._runs}

    def _flush(self) -> None:
        for bucket, parts in self._waiting.items():
            offset = self._file.seek(0, 2)
            self._runs[bucket].append((offset, self._file.write(np.concatenate(parts).tobytes())))
        self._waiting.clear()
        self._n_waiting = 0


@dataclass(frozen=True)
class Sheet:
    """A square of `side` buckets from `corner`, and the buckets that touch it."""

    corner: Bucket
    side: int
    buckets: Buckets

    def owns(self, bucket: Bucket) -> bool:
        return all(0 <= index - start < self.side for index, start in zip(bucket, self.corner))


def sheets(spool: Spool, side: int, margin: int) -> Sequence[Sheet]:
    """Cut a spool into sheets, with the returns up to `margin` cells around each."""

    def read(corner: Bucket) -> Sheet:
        buckets = spool.read_box(*(range(start - 1, start + side + 1) for start in corner))
        for bucket, packed in buckets.items():
            near = packed
            for place, index, start in zip((x_of, y_of), bucket, corner):
                if index < start:
                    near = near[place(near) >= CELLS - margin << CELL_BITS]
                elif index == start + side:
                    near = near[place(near) < margin << CELL_BITS]
            buckets[bucket] = near
        return Sheet(corner, side, {key: near for key, near in buckets.items() if len(near)})

    return Lazily(read, sorted({(x - x % side, y - y % side) for x, y in spool.buckets()}))


class Lazily(Sequence[Unit], Generic[Unit]):
    """Units of work that are read only as their turn comes."""

    def __init__(self, read: Callable[..., Unit], keys: Iterable[object]) -> None:
        self._read, self._keys = read, list(keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __getitem__(self, index: int) -> Unit:  # type: ignore[override]
        return self._read(self._keys[index])

    def __iter__(self) -> Iterator[Unit]:
        return map(self._read, self._keys)
