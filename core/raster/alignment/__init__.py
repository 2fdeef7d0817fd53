"""The alignment of two rasters: how far one lies off the other, and the raster moved back."""

from .cues import Cue
from .search import REACH, Alignment, align
from .shift import NO_SHIFT, Shift, Shifted

__all__ = ["NO_SHIFT", "REACH", "Alignment", "Cue", "Shift", "Shifted", "align"]
