"""Where the canopy is, and a surface on which each crown is a hill."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...raster.filters import fill_small_holes, smooth
from ...raster.survey import LOWEST_TREE, Kind, known_values

# In crown diameters: how widely heights are averaged for the canopy's level, and for the slope.
_NEIGHBOURS, _SLOPE = 0.5, 0.8
# Taking out more of the level would raise the rims of broad crowns above their middles.
_LEVEL_SHARE = 0.4
_DOME_RISE = 6.0
"""In metres for each crown diameter inwards from the rim of a flat top."""
_LEAST_RELIEF = 0.05
"""In metres; a surface model that is smoother than this at the scale of crowns is open ground."""


@dataclass(frozen=True)
class View:
    """One window of a scene. `surface` is in deviations, and NaN where data is missing."""

    surface: np.ndarray
    mask: np.ndarray
    heights: np.ndarray | None = None


@dataclass(frozen=True)
class HeightCanopy:
    """A CHM or DSM less its trend, so that a crown on a slope or by a taller one has a top."""

    kind: Kind
    diameter: float
    """The typical crown's, in pixels."""
    lowest_tree: float = LOWEST_TREE
    spread: float = 1.0

    @classmethod
    def of(
        cls,
        patches: list[np.ndarray],
        kind: Kind,
        diameter: float,
        lowest_tree: float = LOWEST_TREE,
    ) -> HeightCanopy:
        views = [cls(kind, diameter, lowest_tree).view(patch) for patch in patches]
        relief = known_values(
            [(v.surface - _level(v.surface, v.mask, diameter))[v.mask] for v in views]
        )
        return cls(
            kind, diameter, lowest_tree, float(relief.std() if len(relief) else 0) + _LEAST_RELIEF
        )

    def view(self, values: np.ndarray) -> View:
        heights = fill_small_holes(values[0], _largest_hole(self.diameter))
        if self.kind is Kind.HEIGHTS:
            mask = heights >= self.lowest_tree
            domed = _domed(heights, mask, self.diameter)
            level = np.where(mask, _level(domed, mask, self.diameter), 0)
            return View((domed - _LEVEL_SHARE * level) / self.spread, mask, heights=heights)
        relief = heights - smooth(heights, _SLOPE * self.diameter)
        bumps = smooth(relief, 0.1 * self.diameter) - smooth(relief, 0.25 * self.diameter)
        rough = smooth(np.abs(bumps), 0.25 * self.diameter) > _LEAST_RELIEF
        return View(relief / self.spread, rough)


def _largest_hole(diameter: float) -> float:
    """Return how many pixels of nodata a crown may enclose; they are filled from around."""
    return max(0.2 * diameter**2, 4)


def _domed(heights: np.ndarray, mask: np.ndarray, diameter: float) -> np.ndarray:
    """Give each flat or saturated top a peak in its middle."""
    middle = heights[1:-1, 1:-1]
    beside = heights[:-2, 1:-1], heights[2:, 1:-1], heights[1:-1, :-2], heights[1:-1, 2:]
    if not np.logical_and.reduce([mask[1:-1, 1:-1], *(middle == side for side in beside)]).any():
        return heights
    known = np.where(mask, heights, 0)
    highest = mask & (known == ndimage.maximum_filter(known, 3))
    flats = ndimage.label(highest, np.ones((3, 3)))[0]
    # A terrace goes on, at its own level, into pixels that have something higher beside them.
    terraces = flats[ndimage.maximum_filter(np.where(highest, 0, known), 3) == known]
    depth = ndimage.distance_transform_edt(highest & ~np.isin(flats, terraces))
    return heights + (_DOME_RISE * np.clip((depth - 1) / diameter, 0, 2)).astype(np.float32)


def _level(heights: np.ndarray, mask: np.ndarray, diameter: float) -> np.ndarray:
    return smooth(np.where(mask, heights, np.float32(np.nan)), _NEIGHBOURS * diameter)
