"""The alignment of two rasters: how far one lies off the other, and the raster moved back."""

from .bands import BandShift, Registered, find_band_shifts
from .cues import Cue, greenness
from .search import BLOCK, REACH, Alignment, align
from .shift import NO_SHIFT, Shift, Shifted

__all__ = [
    "BLOCK",
    "NO_SHIFT",
    "REACH",
    "Alignment",
    "BandShift",
    "Cue",
    "Registered",
    "Shift",
    "Shifted",
    "align",
    "find_band_shifts",
    "greenness",
]
