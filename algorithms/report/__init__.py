"""Self-contained HTML reports. Every string that goes in is escaped, so users' text stays text."""

from .figures import COLOURS, Figure
from .maps import MapLayer, draw_map
from .page import Report
from .pictures import draw_picture, stretched
from .plots import Series, draw_plot

__all__ = [
    "COLOURS",
    "Figure",
    "MapLayer",
    "Report",
    "Series",
    "draw_map",
    "draw_picture",
    "draw_plot",
    "stretched",
]
