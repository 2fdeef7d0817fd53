"""The ground that an analyst has looked over, as told by the crowns that they corrected."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry import MultiPolygon
from shapely.geometry.base import BaseGeometry

from .shapes import closed, diameter, merged

# In diameters. Whoever mends a crown has seen its neighbours, and what lies between two that
# they mended a few crowns apart.
_MARGIN, _WIDEST_GAP = 0.5, 6.0


def checked_ground(crowns: Sequence[BaseGeometry], *, with_margin: bool) -> MultiPolygon:
    """Return some crowns, and the ground between those near each other."""
    width = float(np.median([diameter(crown) for crown in crowns]))
    seen = merged(crown.convex_hull.buffer(with_margin * _MARGIN * width, 4) for crown in crowns)
    return merged([seen, closed(seen, _WIDEST_GAP * width / 2)])
