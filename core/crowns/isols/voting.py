"""The ISOLs of the network's maps: each canopy cell joins the centre that its own box points to."""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from ...raster.filters import smooth
from ...raster.labels import borders
from ..prediction import CANOPY, CENTRE, Boxes
from .basins import watershed
from .specks import whole_pieces

# In cells.
_SMOOTHING, _REACH, _SPECK, _BOXED_SPECK = 0.6, 48, 3, 1
# A cell's log odds of canopy rise by the second for each radius that it lies inside the first, on
# the ellipse in its crown's box, and by the third at most. Outside, they fall likewise.
_RIM, _PULL, _MOST_PULL = 1.08, 10.0, 3.0
# Out to this radius, a crown keeps the last cell before the ground.
_FOOT = 1.15


def voted_isols(maps: np.ndarray, canopy: np.ndarray) -> tuple[np.ndarray, int]:
    """Return connected ISOLs in the `canopy`, numbered from 1 in scan order, and their number.

    Where a small crown touches a large one, the valley between their centres lies inside the large
    one. So a cell takes the basin at its box's centre, and not the one that it lies in.
    """
    centres, hills = smooth(maps[CENTRE], _SMOOTHING), np.zeros(canopy.shape, np.int32)
    rows, columns = np.nonzero(canopy)
    hills[canopy] = _votes(centres, rows, columns, Boxes.of(maps[:, canopy]))
    return whole_pieces(hills, centres, _SPECK)


def boxed_isols(maps: np.ndarray, allowed: np.ndarray, least: float) -> tuple[np.ndarray, int]:
    """As `voted_isols`, in the `allowed` cells whose log odds of canopy are over `least`.

    The network knows a crown's box better than its edge. So where it is unsure of the canopy, as on
    dead, shaded or crowded trees, the box that an ISOL's cells agree on decides.
    """
    centres, hills = smooth(maps[CENTRE], _SMOOTHING), np.zeros(allowed.shape, np.int32)
    cells = np.flatnonzero(allowed & (maps[CANOPY] > least - _MOST_PULL))
    (rows, columns), own = np.divmod(cells, hills.shape[1]), maps.reshape(len(maps), -1)[:, cells]
    boxes = Boxes.of(own)
    voted, say = _votes(centres, rows, columns, boxes), expit(own[CENTRE]) ** 2 + 1e-9
    total = np.maximum(np.bincount(voted, say), 1e-12)
    x, y, width, height = (
        (np.bincount(voted, say * values) / total).take(voted)
        for values in (columns + boxes.across, rows + boxes.down, boxes.width, boxes.height)
    )
    radius = 2 * np.sqrt(((columns - x) / width) ** 2 + ((rows - y) / height) ** 2)
    is_foot = borders(allowed).take(cells) & (radius < _FOOT)
    hills.ravel()[cells] = voted * (is_foot | (own[CANOPY] + _PULL * (_RIM - radius) > least))
    return whole_pieces(hills, centres, _BOXED_SPECK)


def _votes(centres: np.ndarray, rows: np.ndarray, columns: np.ndarray, boxes: Boxes) -> np.ndarray:
    basins = watershed(centres, _REACH)[0]
    voted = basins[
        (rows + np.rint(boxes.down).astype(int)).clip(0, len(basins) - 1),
        (columns + np.rint(boxes.across).astype(int)).clip(0, basins.shape[1] - 1),
    ]
    return np.where(voted > 0, voted, basins[rows, columns])
