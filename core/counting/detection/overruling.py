"""An analyst's clicks, which overrule a count where the two disagree."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

# In the median distance between neighbouring trees: how far a false point may have moved since
# it was clicked away, and how far a tree's point may lie from its sample.
_SAME_POINT, _SAME_TREE = 0.2, 0.5


def overrule(
    counted: np.ndarray, trees: np.ndarray, false_points: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Mark the counted points to drop, and the trees that the count lacks. Each is (n, 2)."""
    spaced = counted if len(counted) > 1 else trees
    # With no two points, there is no spacing to go by, and everything is near.
    spacing = np.median(cKDTree(spaced).query(spaced, 2)[0][:, 1]) if len(spaced) else np.inf
    dropped = cKDTree(false_points).query(counted)[0] < _SAME_POINT * spacing
    return dropped, cKDTree(counted[~dropped]).query(trees)[0] >= _SAME_TREE * spacing
