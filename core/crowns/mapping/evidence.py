"""The two ways to see crowns: by the network, and by rule where heights are too coarse for it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Callable, Protocol

import numpy as np
from scipy import ndimage

from ...raster.filters import smooth
from ...raster.resampled import Highest, Resampled
from ...raster.scene import Scene, Window
from ..canopy import HeightCanopy
from ..guarded import (
    VERSION_1,
    WEIGHTS,
    Criteria,
    MapCriteria,
    SurfaceCriteria,
    map_planes,
    surface_planes,
)
from ..isols import SMOOTHING, boxed_isols, canopy_isols, voted_isols
from ..prediction import CANOPY, CENTRE, MARGIN, OFFSET_X, OFFSET_Y, Inputs, Prediction

# In crown diameters and pixels: how far away a surface still bears on a crown.
_MARGIN, _LEAST_MARGIN = 10, 48
# A crown's height is taken inside this share of its radius, away from its taller neighbours.
_MIDDLE_RADIUS = 0.75
# A crown's outline may come down to this share of the lowest tree's height.
_LOWEST_RIM = 0.5
# In log odds. Heights know a crown's edge better than the network, which takes its foot for ground.
_LEAST_CANOPY, _LEAST_CANOPY_ON_HEIGHTS, _VERSION_1_ON_HEIGHTS = -0.2, -1.0, -2.0
# Under this, a group of the network's ISOLs is no crown. Heights, and pixels from the last size in
# metres, cannot show a small tree well, so a faint crown there is more often a shrub.
_LEAST_LIKENESS, _LEAST_IF_COARSE, _COARSE_PIXEL = 0.22, 0.25, 0.45


@dataclass(frozen=True)
class CrownCues:
    """One window of cells. A crown's top is where `prominence` is highest."""

    isols: Callable[[], tuple[np.ndarray, int]]
    inner: Sequence[np.ndarray]
    along: Sequence[np.ndarray]
    known: np.ndarray
    prominence: np.ndarray
    heights: np.ndarray | None = None
    """In metres."""
    too_low: np.ndarray | None = None
    """A group with no other cells is no tree."""
    highest: Highest | None = None
    """Where in each cell its height was found."""


class Evidence(Protocol):
    """What was settled for a whole scene, so that any window of it can be seen alone."""

    @property
    def cells(self) -> Resampled:
        """The raster on the grid that the work is done on."""

    @property
    def margin(self) -> int:
        """How many cells away the raster still bears on a crown."""

    @property
    def least_likeness(self) -> float: ...

    def criteria(self) -> Criteria: ...

    def read(self, window: Window) -> CrownCues: ...


@dataclass(frozen=True)
class ByNetwork:
    """If the heights are only a relief, they do not say which trees are too low."""

    maps: Prediction
    are_heights_real: bool = True
    margin: int = MARGIN
    least_likeness: float = _LEAST_LIKENESS

    @classmethod
    def on(cls, maps: Prediction, are_heights_real: bool) -> ByNetwork:
        rasters, inputs = maps.rasters, maps.model.inputs
        is_coarse = rasters.true_scale and rasters.main.pixel_size >= _COARSE_PIXEL
        is_stricter = inputs is Inputs.HEIGHTS or (inputs is Inputs.IMAGE and is_coarse)
        least = _LEAST_IF_COARSE if is_stricter else _LEAST_LIKENESS
        return cls(maps, are_heights_real, least_likeness=least)

    @property
    def cells(self) -> Resampled:
        return self.maps.cells

    def criteria(self) -> Criteria:
        inputs = self.maps.model.inputs
        return MapCriteria(
            VERSION_1 if inputs is Inputs.EXPOSED else WEIGHTS[f"{inputs.value} network"]
        )

    def read(self, window: Window) -> CrownCues:
        return self.from_maps(self.maps.read(window), window)

    def from_maps(self, maps: np.ndarray, window: Window) -> CrownCues:
        rasters, centres = self.maps.rasters, maps[CENTRE]
        known, planes = ~np.isnan(centres), map_planes(maps, window)
        cues = CrownCues(partial(self._isols, maps, known), *planes, known, centres)
        if rasters.heights is None:
            return cues
        highest = rasters.cells(self.maps.cell_size, rasters.heights).read_highest(window)
        heights, lowest = highest.values, rasters.lowest_tree
        on_rim = np.hypot(maps[OFFSET_X], maps[OFFSET_Y]) > _MIDDLE_RADIUS
        # The network's centre settles a flat top, and stands in where heights are missing.
        prominence = np.fmax(heights - 200.0 * on_rim, -500) + centres.astype(float) / 1e5
        cues = replace(cues, prominence=prominence, highest=highest)
        if rasters.colours is None and self.are_heights_real:
            stands = ndimage.grey_closing(np.fmin(heights, np.inf), 3) >= _LOWEST_RIM * lowest
            cues = replace(cues, isols=partial(self._isols, maps, stands))
        if not self.are_heights_real:
            return cues
        too_low = (heights < lowest) | (on_rim & ~np.isnan(heights))
        return replace(cues, heights=heights, too_low=too_low)

    def _isols(self, maps: np.ndarray, allowed: np.ndarray) -> tuple[np.ndarray, int]:
        has_image = self.maps.rasters.colours is not None
        if self.maps.model.inputs is Inputs.EXPOSED:
            least = _LEAST_CANOPY if has_image else _VERSION_1_ON_HEIGHTS
            return voted_isols(maps, allowed & (maps[CANOPY] > least))
        return boxed_isols(maps, allowed, _LEAST_CANOPY if has_image else _LEAST_CANOPY_ON_HEIGHTS)


@dataclass(frozen=True)
class ByRule:
    """What stands high is a tree whatever its shape, so any likeness will do."""

    cells: Resampled
    canopy: HeightCanopy
    least_likeness: float = 0.0

    @classmethod
    def on(cls, scene: Scene, canopy: HeightCanopy) -> ByRule:
        return cls(Resampled(scene, 1), canopy)

    @property
    def margin(self) -> int:
        return max(math.ceil(_MARGIN * self.canopy.diameter), _LEAST_MARGIN)

    def criteria(self) -> Criteria:
        return SurfaceCriteria(self.canopy.diameter, WEIGHTS["heights"])

    def read(self, window: Window) -> CrownCues:
        view, diameter = self.canopy.view(self.cells.read(window)), self.canopy.diameter
        heights = view.heights
        if heights is not None and self.cells.step > 1:
            heights = np.fmax(heights, self.cells.read_highest(window).values)
        return CrownCues(
            partial(canopy_isols, view, diameter),
            *surface_planes(view.surface, diameter),
            known=~np.isnan(view.surface),
            prominence=smooth(view.surface, SMOOTHING * diameter) if heights is None else heights,
            heights=heights,
        )
