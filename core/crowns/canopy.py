"""Where the canopy is, and a surface on which each crown is a hill."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..filters import fill_small_holes, smooth
from ..survey import LOWEST_TREE, Kind, known_values

# In crown diameters: the trend that is taken out of heights, and the grain that is smoothed away.
_TREND, _GRAIN = 0.5, 0.05
# All of a surface model's trend is slope. Some of a canopy model's is the crown itself.
_TREND_SHARE = {Kind.HEIGHTS: 0.7, Kind.ELEVATIONS: 1.0}
_LEAST_RELIEF = 0.05
"""In metres; a surface model that is smoother than this at the scale of crowns is open ground."""


@dataclass(frozen=True)
class View:
    """One window of a scene. `surface` is in deviations, and NaN where data is missing."""

    surface: np.ndarray
    mask: np.ndarray
    tones: np.ndarray | None = None
    """Brightness, greenness and blueness, in deviations."""
    texture: np.ndarray | None = None
    heights: np.ndarray | None = None
    pale: np.ndarray | None = None
    """Lit and leafless pixels in a closed canopy, which share no ISOL with the rest."""


class Canopy(Protocol):
    """What was settled for a whole scene, so that any window of it can be viewed alone."""

    @property
    def diameter(self) -> float:
        """The typical crown's, in pixels."""

    @property
    def source(self) -> str:
        """Which weights of the guarded method apply."""

    def view(self, values: np.ndarray) -> View: ...


@dataclass(frozen=True)
class HeightCanopy:
    """Heights less their trend, so that a crown on a slope or beside a taller one has a top."""

    kind: Kind
    diameter: float
    spread: float = 1.0
    source: str = "heights"

    @classmethod
    def of(cls, patches: list[np.ndarray], kind: Kind, diameter: float) -> HeightCanopy:
        views = [cls(kind, diameter).view(patch) for patch in patches]
        canopy = known_values([view.surface[view.mask] for view in views])
        return cls(kind, diameter, float(canopy.std() if len(canopy) else 0) + _LEAST_RELIEF)

    def view(self, values: np.ndarray) -> View:
        heights = fill_small_holes(values[0], max(0.1 * self.diameter**2, 4))
        trend = smooth(heights, _TREND * self.diameter)
        relief = heights - _TREND_SHARE[self.kind] * trend
        if self.kind is Kind.HEIGHTS:
            return View(relief / self.spread, heights >= LOWEST_TREE, heights=heights)
        # On a slope the trend is biased beside nodata and the raster's edge, but smoothly so.
        bumps = smooth(relief, 2 * _GRAIN * self.diameter) - smooth(relief, 0.25 * self.diameter)
        rough = smooth(np.abs(bumps), 0.25 * self.diameter) > _LEAST_RELIEF
        return View(relief / self.spread, rough)
