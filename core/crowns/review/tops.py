"""The tops of reviewed crowns, from those of their ISOLs."""

from __future__ import annotations

import numpy as np


def crown_tops(
    nodes: np.ndarray, crowns: np.ndarray, stored: np.ndarray, tops: np.ndarray
) -> np.ndarray:
    """Return the x, y and height of the crowns at `nodes`, with NaN for what is not known.

    The other arrays have a row for each ISOL: its crown's node, now and when stored, and its own
    x, y and height. A crown has the top of its highest ISOL. With no heights, only a crown that is
    as it was stored has one.
    """
    is_known = np.isfinite(tops[:, 2]) | np.isfinite(tops[:, 0]) & (crowns == stored)
    rows = np.flatnonzero(is_known & (crowns >= 0))
    rows = rows[np.argsort(np.nan_to_num(tops[rows, 2], nan=-np.inf), kind="stable")]
    by_node = np.full((max(nodes.max(initial=0), crowns.max(initial=0)) + 1, 3), np.nan)
    by_node[crowns[rows]] = tops[rows]  # The last value assigned stays.
    return by_node[nodes]
