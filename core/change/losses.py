"""Lost trees gathered into the gaps that they left."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..classes.footprints import Footprints
from ..raster.labels import components

_NEIGHBOURS = 8


def largest_gaps(lost: Footprints, areas: np.ndarray, count: int) -> list[np.ndarray]:
    """Return the rows of the `count` groups of touching crowns that have the most area."""
    if not len(lost):
        return []
    nearest = list(range(1, min(_NEIGHBOURS, len(lost)) + 1))
    distances, others = cKDTree(lost.centres).query(lost.centres, nearest)
    radii = lost.sides.max(axis=1) / 2
    own, rank = np.nonzero(distances <= radii[:, None] + radii[others])
    gaps = components(len(lost), own, others[own, rank])
    largest = np.argsort(-np.bincount(gaps, areas), kind="stable")[:count]
    return [np.flatnonzero(gaps == gap) for gap in largest]
