"""The ISOLs of coarse heights: the watershed of the canopy's surface, touching one another."""

from __future__ import annotations

import numpy as np

from ...raster.filters import smooth
from ..canopy import View
from .basins import watershed
from .specks import whole_pieces

# In crown diameters, and their squares.
SMOOTHING, REACH, _SPECK = 0.11, 2.0, 0.03
_LEAST_REACH = 10
_LOWEST_SHARE_OF_TOP = 0.3


def canopy_isols(view: View, diameter: float) -> tuple[np.ndarray, int]:
    """Return connected ISOLs, numbered from 1 in scan order, and their number."""
    surface = smooth(view.surface, SMOOTHING * diameter)
    hills, tops = watershed(surface, max(REACH * diameter, _LEAST_REACH))
    inside = view.mask & (hills > 0)
    if view.heights is not None:
        # Undergrowth round a tall tree climbs to it, but is no part of its crown.
        floor = _LOWEST_SHARE_OF_TOP * np.append(np.float32(0), view.heights.take(tops))
        inside &= view.heights >= floor.take(hills)
    speck = _SPECK * diameter**2
    return whole_pieces(hills * inside, surface, max(speck, 1), tops if speck < 1 else None)
