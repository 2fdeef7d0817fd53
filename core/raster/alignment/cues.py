"""What is compared of two rasters: their fine detail, at an even contrast."""

from __future__ import annotations

from enum import Enum

import numpy as np

from ..filters import smooth

# In cells: noise is finer than the first, and light and terrain are broader than the second.
_FINE, _BROAD = 0.8, 3.0
MARGIN = 9
"""How many cells around a block bear on its cues."""

# Contrast is raised no further than to this share of the block's, so flat ground stays flat.
_LEAST_CONTRAST = 0.25
# Detail under this share of the values is the rounding of float32.
_ROUNDING = 2e-6
# This gives edges about the same power as greenness.
_EDGE_WEIGHT = 2.0
_SHADE = 0.1


class Cue(Enum):
    VALUES = "values"
    """Both are high in the same places, band for band: two canopy models, or two masks."""
    EDGES = "edges"
    """Both have edges in the same places, whichever side is brighter: any two bands."""
    COLOURS = "colours"
    """Two images in other light: edges, and greenness, which does not move with the shadows.

    Both have the same three bands first. With fewer, edges alone are compared.
    """


def cue_planes(values: np.ndarray, cue: Cue) -> np.ndarray:
    """Return (planes, rows, columns) around 0 for (bands, rows, columns); NaN stays NaN."""
    if cue is Cue.VALUES:
        return np.array([_detail(band) for band in values])
    edges = np.mean([_edge_directions(band) for band in values], axis=0)
    if cue is Cue.EDGES:
        return edges
    return np.array([*(_EDGE_WEIGHT * edges), _detail(greenness(values[:3]))])


def greenness(colours: np.ndarray) -> np.ndarray:
    """Return the second band's share of the three, held back in shade, where it is noise."""
    total = np.abs(colours).sum(axis=0)
    shade = _SHADE * np.nanmean(total) + np.finfo(np.float32).tiny
    return (colours[1] + shade / 3) / (total + shade)


def _detail(band: np.ndarray) -> np.ndarray:
    detail = smooth(band, _FINE) - smooth(band, _BROAD)
    return detail / np.sqrt(_local_power(detail**2, band))


def _edge_directions(band: np.ndarray) -> np.ndarray:
    """Doubling the gradient's angle drops its sign (orientation correlation, Fitch 2002)."""
    down, across = np.gradient(smooth(band, _FINE))
    power = down**2 + across**2
    doubled = np.array([across**2 - down**2, 2 * across * down])
    doubled /= power + _local_power(power, band)
    # Rows of trees and long shadows give a whole block one direction, which says nothing of place.
    return np.array([plane - smooth(plane, _BROAD) for plane in doubled])


def _local_power(power: np.ndarray, band: np.ndarray) -> np.ndarray:
    """Return the mean of `power` nearby, or infinity if the band is flat."""
    known = power[~np.isnan(power)]
    if not len(known) or known.max() <= (_ROUNDING * np.nanmax(np.abs(band))) ** 2:
        return np.full_like(power, np.inf)
    return smooth(power, _BROAD) + _LEAST_CONTRAST * known.mean()
