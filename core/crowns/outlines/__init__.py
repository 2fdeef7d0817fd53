"""Groups of ISOLs as polygons and tops, for the algorithms and the dock alike."""

from .assembly import CrownAssembly, MeasuredIsols
from .drawing import CrownBatch, Crowns, gather_crowns
from .polygons import IsolPolygons
from .smoothing import corner_shifts, smoothed
from .tops import highest_pixels

__all__ = [
    "CrownAssembly",
    "CrownBatch",
    "Crowns",
    "IsolPolygons",
    "MeasuredIsols",
    "corner_shifts",
    "gather_crowns",
    "highest_pixels",
    "smoothed",
]
