"""What became of each tree, as columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import IntEnum
from typing import NamedTuple

import numpy as np


class Change(IntEnum):
    STANDING = 0
    LOST = 1
    DIED = 2
    NEW = 3
    UNSURE = 4


class Reason(IntEnum):
    """Why a tree is unsure, or that it was lost or had died before the first flight already."""

    NONE = 0
    NODATA = 1
    SHADOW = 2
    PARTLY = 3
    SPARSE = 4
    UNSEEN = 5
    EARLIER = 6


def words(codes: np.ndarray, kind: type[IntEnum]) -> np.ndarray:
    """Return the names that layers hold, which are never translated."""
    names = [None if member is Reason.NONE else member.name.lower() for member in kind]
    return np.array(names, object)[codes]


@dataclass(frozen=True)
class Findings:
    """A row for each tree. Heights are in metres, and NaN where they cannot be known.

    `noise` is the standard deviation of each tree's own error in `h_after - h_before`, and `bias`
    that of the error which it shares with its neighbours. `excess` is the part of it that may be
    owed to a sparse first flight.
    """

    change: np.ndarray
    reason: np.ndarray
    h_before: np.ndarray
    h_after: np.ndarray
    noise: np.ndarray
    bias: np.ndarray
    excess: np.ndarray

    @classmethod
    def of(cls, count: int, change: Change, reason: Reason = Reason.NONE) -> Findings:
        codes = (np.full(count, code, np.uint8) for code in (change, reason))
        return cls(*codes, *np.full((5, count), np.nan, np.float32))

    @classmethod
    def joined(cls, parts: Sequence[Findings]) -> Findings:
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.change)

    @property
    def growth(self) -> np.ndarray:
        return self.h_after - self.h_before

    @property
    def has_growth(self) -> np.ndarray:
        return (self.change == Change.STANDING) & ~np.isnan(self.growth)

    def are(self, change: Change) -> np.ndarray:
        """Mark the trees to which this happened between the two flights."""
        return (self.change == change) & (self.reason != Reason.EARLIER)

    def mark(self, rows: np.ndarray, change: Change, reason: Reason = Reason.NONE) -> None:
        self.change[rows], self.reason[rows] = change, reason

    def put(self, rows: np.ndarray, part: Findings) -> None:
        for field in fields(self):
            getattr(self, field.name)[rows] = getattr(part, field.name)

    def __getitem__(self, rows: np.ndarray | slice) -> Findings:
        return Findings(*(getattr(self, field.name)[rows] for field in fields(self)))


class Newcomers(NamedTuple):
    """New trees in a window: their `labels` from 1, and the flat index of each one's top."""

    labels: np.ndarray
    tops: np.ndarray
    findings: Findings

    def only(self, kept: np.ndarray) -> Newcomers:
        numbers = np.append(0, np.cumsum(kept) * kept).astype(np.int32)
        return Newcomers(numbers.take(self.labels), self.tops[kept], self.findings[kept])
