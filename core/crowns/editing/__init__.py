"""The geometry of corrections: joining, splitting and outlining crowns, and measuring them anew.

Shapes are in the pixel coordinates of a `Backdrop`, or in metres where there is none.
"""

from .giving_way import Obstacles, trimmed
from .measures import highest
from .shapes import ROUNDING, diameter

__all__ = ["ROUNDING", "Obstacles", "diameter", "highest", "trimmed"]
