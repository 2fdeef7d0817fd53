"""Groups of ISOLs as polygons and tops, for the algorithms and the dock alike."""

from .assembly import MeasuredIsols
from .drawing import Block, Crowns, Drawing, draw_crowns, gather_crowns, widest_valley
from .polygons import IsolPolygons
from .tops import highest_pixels

__all__ = [
    "Block",
    "Crowns",
    "Drawing",
    "IsolPolygons",
    "MeasuredIsols",
    "draw_crowns",
    "gather_crowns",
    "highest_pixels",
    "widest_valley",
]
