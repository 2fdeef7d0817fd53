"""Ids for trees of which some have one already."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

# Beyond this, a real number no longer tells one id from the next.
_LARGEST = 2**53


def own_ids(values: Sequence[Any]) -> np.ndarray:
    """Return each value that is a whole number from 1 and was not seen before, and else 0.

    >>> own_ids([7, "3", 7, None, 2.5, 0]).tolist()
    [7, 3, 0, 0, 0, 0]
    """
    ids = np.array([_whole(value) for value in values], np.int64)
    is_first = np.zeros(len(ids), bool)
    is_first[np.unique(ids, return_index=True)[1]] = True
    return ids * is_first


def numbered(ids: np.ndarray, highest: int = 0) -> np.ndarray:
    """Give each 0 a new id, above all the others and above `highest`."""
    return np.where(ids > 0, ids, ids.max(initial=highest) + np.cumsum(ids == 0))


def _whole(value: Any) -> int:
    try:
        number = float(value)
    except (TypeError, ValueError):
        return 0
    return int(number) if number.is_integer() and 0 < number < _LARGEST else 0
