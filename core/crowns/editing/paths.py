"""The best line across a table of scores, by dynamic programming (the Viterbi algorithm)."""

from __future__ import annotations

import numpy as np


def best_path(scores: np.ndarray, stiffness: float) -> np.ndarray:
    """Return the column for each row that gives the highest total.

    A move of k columns from one row to the next costs `stiffness` × k².
    """
    columns = np.arange(scores.shape[1])
    moves = stiffness * (columns[:, None] - columns) ** 2
    totals, origins = scores[0], []
    for row in scores[1:]:
        options = totals - moves
        origins.append(options.argmax(axis=1))
        totals = row + options[columns, origins[-1]]
    path = [totals.argmax()]
    for origin in reversed(origins):
        path.append(origin[path[-1]])
    return np.array(path[::-1])


def best_loop(scores: np.ndarray, stiffness: float) -> np.ndarray:
    """As `best_path`, where the last row adjoins the first: the middle one of three laps."""
    return best_path(np.tile(scores, (3, 1)), stiffness)[len(scores) : 2 * len(scores)]
