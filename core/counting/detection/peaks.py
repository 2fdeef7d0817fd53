"""One point for each crown in an image of scores."""

from __future__ import annotations

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

# In crown diameters: peaks this close are always one crown, and peaks this far apart never are.
_CLOSEST, REACH = 0.65, 1.5
_LEAST_DIP = 0.27
_STEPS = np.linspace(0, 1, 11)[1:-1, None]


def find_peaks(
    scores: np.ndarray, allowed: np.ndarray, diameter: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows and columns of the highest `allowed` pixel of each crown, in scan order.

    A peak yields to a higher one that is close, or that it reaches with hardly a dip. That joins
    the pieces of a fruit behind a leaf and the lobes of a large crown, and keeps neighbours apart.
    """
    heights = np.where(allowed, scores, -np.inf)
    rows, columns = np.nonzero(allowed & (heights == ndimage.maximum_filter(heights, 3)))
    # Of a flat top, only the pixels that start it are worth comparing.
    padded, height = np.pad(heights, 1, constant_values=-np.inf), heights[rows, columns]
    starts = (padded[rows, columns + 1] < height) & (padded[rows + 1, columns] < height)
    rows, columns, height = rows[starts], columns[starts], height[starts]

    tree = cKDTree(np.column_stack([rows, columns]))
    a, b = tree.query_pairs(REACH * diameter, output_type="ndarray").T
    higher, lower = np.where(height[a] >= height[b], [a, b], [b, a])
    down, across = rows[higher] - rows[lower], columns[higher] - columns[lower]
    between = scores[
        rows[lower] + np.rint(_STEPS * down).astype(int),
        columns[lower] + np.rint(_STEPS * across).astype(int),
    ]
    dips = (between < (1 - _LEAST_DIP) * height[lower]).any(axis=0)
    kept = np.ones(len(rows), bool)
    kept[lower[~dips | (np.hypot(down, across) < _CLOSEST * diameter)]] = False
    return rows[kept], columns[kept]
