"""What a cubic metre fetches, by class and DBH."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...trees import DEAD
from ..equations.species import name_key


class Price(NamedTuple):
    """For stems from `least` up to `most` cm. The class "" is any living one with no price."""

    name: str
    price: float
    least: float = 0
    most: float = np.inf


def prices_at(prices: Sequence[Price], name: str, dbh: np.ndarray) -> np.ndarray:
    """Return a class's price at each DBH: that of the last limit passed, and else NaN.

    >>> prices_at([Price("oak", 80, 30), Price("", 20)], "Oak", np.array([25, 35])).tolist()
    [20.0, 80.0]
    """
    found = np.full(len(dbh), np.nan)
    for key in ("", name_key(name)) if name != DEAD else (DEAD,):
        for row in sorted((p for p in prices if name_key(p.name) == key), key=lambda p: p.least):
            found[(dbh >= row.least) & (dbh < row.most)] = row.price
    return found
