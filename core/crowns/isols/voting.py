"""The ISOLs of the network's maps: each canopy cell joins the centre that its own box points to."""

from __future__ import annotations

import numpy as np

from ...raster.filters import smooth
from ..prediction import CENTRE, Boxes
from .basins import watershed
from .specks import whole_pieces

# In cells.
_SMOOTHING, _REACH, _SPECK = 0.6, 48, 3


def voted_isols(maps: np.ndarray, canopy: np.ndarray) -> tuple[np.ndarray, int]:
    """Return connected ISOLs in the `canopy`, numbered from 1 in scan order, and their number.

    Where a small crown touches a large one, the valley between their centres lies inside the large
    one. So a cell takes the basin at its box's centre, and not the one that it lies in.
    """
    centres = smooth(maps[CENTRE], _SMOOTHING)
    basins = watershed(centres, _REACH)[0]
    rows, columns = np.nonzero(canopy)
    boxes = Boxes.of(maps[:, rows, columns])
    voted = basins[
        (rows + np.rint(boxes.down).astype(int)).clip(0, len(basins) - 1),
        (columns + np.rint(boxes.across).astype(int)).clip(0, basins.shape[1] - 1),
    ]
    hills = np.zeros_like(basins)
    hills[rows, columns] = np.where(voted > 0, voted, basins[rows, columns])
    return whole_pieces(hills, centres, _SPECK)
