"""Birds, fog and cloud: returns that hang above the forest and are too slight to be a crown.

Returns are counted in voxels, and connected voxels are judged together. What hangs below is left
to the ground filter, as the few true ground returns under a dense canopy look just the same.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

VOXEL_BITS = 12
VOXEL = (1 << VOXEL_BITS) / 1000
"""In metres."""

REACH = 2
"""A voxel is compared with the tops of the columns up to this many away."""

# A voxel with under this share of a column's returns, and under so many, joins nothing together.
_SOLID_SHARE, _SOLID_COUNT = 0.02, 5
_LEAST_LAND = 50.0
"""In m² of returns: the least that can be the land itself, with what stands on it."""
# A crown is at least a sixth as wide as the empty space under it is high. One whose trunk is longer
# than 45 m is an emergent, which stands at most 20 m clear of the forest around it.
_SLENDERNESS, _LONGEST_TRUNK, _EMERGENCE = 6.0, 45.0, 20.0
# A layer over this many columns that stops under this share of their returns is no foliage.
_FOG_COLUMNS, _FOG_SHARE = 25, 0.2
# Nor is a wisp that touches more columns than a crown would that stops this share of the pulses.
# Under this many metres, that may be the pines of a savanna in a sparse cloud.
_THINNEST_CROWN, _LOWEST_WISP = 0.3, 20.0


def floating(counts: np.ndarray, levels: np.ndarray, density: float) -> np.ndarray:
    """Mark the voxels of noise.

    `counts` is (layers, rows, columns), `levels` has each layer's elevation in voxels, and
    `density` is the cloud's returns per m².
    """
    is_solid = counts >= np.clip(_SOLID_SHARE * density * VOXEL**2, 1, _SOLID_COUNT)
    labels, n_solid = ndimage.label(is_solid, np.ones((3, 3, 3)))
    voxels = np.flatnonzero(counts)
    layer, column = np.divmod(voxels, counts[0].size)
    body, level, count = labels.flat[voxels] - 1, levels[layer], counts.flat[voxels]
    thin = body < 0
    body[thin] = n_solid + np.arange(thin.sum())
    returns = np.bincount(body, count)

    # Voxels come from the lowest up, so these are each body's lowest in each of its columns.
    feet = np.unique(body.astype(np.int64) * counts[0].size + column, return_index=True)[1]
    width = np.bincount(body[feet])
    opacity = returns / np.bincount(body[feet], counts.sum(axis=0).flat[column[feet]])
    is_fog = (width >= _FOG_COLUMNS) & (opacity < _FOG_SHARE)
    across = np.sqrt(returns / density)
    floors, trunks = levels[(counts > 0).argmax(axis=0)], np.full(len(width), np.inf)
    np.minimum.at(trunks, body[feet], (level[feet] - floors.flat[column[feet]]) * VOXEL)
    is_wisp = np.sqrt(width) > np.maximum(across / _THINNEST_CROWN**0.5 / VOXEL, 1) + 1
    is_fog |= is_wisp & (trunks > _LOWEST_WISP)
    most = np.where(trunks > _LONGEST_TRUNK, _EMERGENCE, _LONGEST_TRUNK)
    clearance = np.minimum(_SLENDERNESS * across, most)
    clearance = np.where(is_fog, VOXEL, np.maximum(clearance, VOXEL))

    is_large = returns >= min(_LEAST_LAND * density, returns.max())
    large = np.flatnonzero(is_large[body])
    lowest = large[np.unique(column[large], return_index=True)[1]]
    is_kept = np.bincount(body[lowest], minlength=len(width)) >= width / 2
    is_kept[body[lowest[0]]] |= not is_kept.any()
    # The second round spares the tips of crowns that hang free over bare trunks.
    for _ in range(2):
        tops = _tops(column[is_kept[body]], level[is_kept[body]], counts[0].shape)
        gaps = np.full(len(width), np.inf)
        np.minimum.at(gaps, body[feet], (level[feet] - tops.flat[column[feet]]) * VOXEL)
        is_kept |= gaps <= clearance
    marks = np.zeros(counts.shape, bool)
    marks.flat[voxels] = ~is_kept[body]
    return marks


def _tops(columns: np.ndarray, levels: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """Return the highest level near each column. Where nothing is near, land may rise at 45°."""
    tops = np.full(shape, -np.inf)
    tops.flat[columns] = levels
    tops = ndimage.maximum_filter(tops, 2 * REACH + 1)
    distances, nearest = ndimage.distance_transform_edt(np.isinf(tops), return_indices=True)
    return tops[tuple(nearest)] + distances
