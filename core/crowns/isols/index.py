"""A scene of ISOLs, and the index of which ones it holds and where."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ...arrays import row_runs
from ...raster.scene import Window

_NOWHERE = np.iinfo(np.int64).max


class IsolScene(Protocol):
    """ISOLs on square pixels. Like a `Scene`, it can be read from threads and sent to workers."""

    @property
    def shape(self) -> tuple[int, int]: ...

    @property
    def pixel_size(self) -> float: ...

    def read(self, window: Window) -> np.ndarray:
        """Return (rows, columns) integers: any positive id for each ISOL, and 0 between them."""


@dataclass(frozen=True)
class ArrayIsols:
    """ISOLs in memory: (rows, columns) integer ids, 0 between them, on pixels sized in metres."""

    labels: np.ndarray
    pixel_size: float = 1.0

    @property
    def shape(self) -> tuple[int, int]:
        return self.labels.shape[0], self.labels.shape[1]

    def read(self, window: Window) -> np.ndarray:
        return self.labels[window.slices]


@dataclass(frozen=True)
class IsolIndex:
    """The ISOLs in the order of a tree's leaves, which is the scan order of their first pixels.

    `areas` counts their pixels before any valley is opened. `boxes` has rows of (top, left,
    bottom, right). ISOLs with no pixel come last, with boxes that end before they start.
    """

    ids: np.ndarray
    areas: np.ndarray
    boxes: np.ndarray

    def __len__(self) -> int:
        return len(self.ids)


def compact(ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return an image's distinct ids in rising order, and the image with them numbered from 1."""
    starts, lengths = row_runs(ids)
    run_ids = ids.ravel()[starts].astype(np.int64)
    distinct, number = np.unique(np.append(0, run_ids), return_inverse=True)
    return distinct[1:], np.repeat(number[1:].astype(np.int32), lengths).reshape(ids.shape)


def enclosing(boxes: np.ndarray, group: np.ndarray, count: int) -> np.ndarray:
    """Return the box round the `boxes` of each group."""
    signs = np.array([1, 1, -1, -1])
    return least_by(boxes * signs, group, count) * signs


def least_by(values: np.ndarray, group: np.ndarray, count: int) -> np.ndarray:
    """Return the least of the values, or of each of their columns, in each group."""
    order = np.argsort(group, kind="stable")
    starts = np.flatnonzero(np.diff(group[order], prepend=-1))
    least = np.full((count, *values.shape[1:]), _NOWHERE)
    least[group[order[starts]]] = np.minimum.reduceat(values[order], starts)
    return least
