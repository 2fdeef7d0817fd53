"""The same crowns in two rasters of heights: which fell, and how much the rest grew."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..classes.footprints import Footprints
from ..raster.alignment.level import NO_RISE, Rise
from ..raster.gaps import wide_gaps
from ..raster.scene import Scene, Window
from ..raster.tiling import Engine
from ..runtime.progress import Progress
from .findings import Change, Findings, Newcomers, Reason
from .growth import READINGS, measure_growth, settle_growth
from .ingrowth import WIDEST_NEW, find_ingrowth
from .missed_tops import read_missed
from .pixels import CORE, CrownPixels

# A pixel has fallen if it is lower by this share of its height, and by so many metres. For young
# trees, half of their height will do.
_FALL_SHARE, _FALL_METRES = 0.25, 2.0
# A tree is lost if the first share of its upper pixels has fallen; or the second, while its upper
# half has sunk by the third share of its height. Chosen on five clouds with crowns felled.
_WHOLLY, _MOSTLY, _SUNK = 0.9, 0.55, 0.3
# Pulses slip through standing crowns too. A loss is believed if they would give it by chance less
# often than this. Their patches count so many times their size, up to so many pixels.
_MOST_CHANCE, _PATCH_GAIN, _LARGEST_PATCH = 0.1, 1.5, 16
# A crown is unsure if so much of it lies in a wide gap, or so little of it has data.
_MOST_IN_GAP, _LEAST_KNOWN = 0.4, 0.15


@dataclass(frozen=True)
class HeightFlights:
    """Heights above the ground on one grid. If not `are_real`, they are only a relief."""

    before: Scene
    after: Scene
    lowest_tree: float
    are_real: bool = True
    rise: Rise = NO_RISE
    tile_size = 768
    readings = READINGS

    @property
    def margin(self) -> int:
        """How many cells away the rasters bear on a new tree."""
        return round(1.5 * WIDEST_NEW / self.before.pixel_size) + 4

    @property
    def treeness(self) -> Scene:
        """The first flight, high where the trees are."""
        return self.before

    @property
    def pictured(self) -> tuple[Scene, Scene]:
        return self.before, self.after

    def read(self, window: Window) -> HeightView:
        return HeightView(self, window, self.before.read(window)[0], self.after.read(window)[0])

    def settle(
        self,
        found: Findings,
        readings: np.ndarray,
        crowns: Footprints,
        _: Engine,
        progress: Progress,
    ) -> None:
        """Finish what one crown cannot tell: how sparse the flights are."""
        by_chance = _chance_of_a_miss(readings, found.change != Change.LOST) > _MOST_CHANCE
        found.mark((found.change == Change.LOST) & by_chance, Change.UNSURE, Reason.SPARSE)
        if self.are_real:
            xy = crowns.centres * self.before.pixel_size
            settle_growth(found, readings, xy, self.rise.error, progress)
        else:
            found.h_before[:] = found.h_after[:] = np.nan


@dataclass(frozen=True)
class HeightView:
    """One window of both flights."""

    flights: HeightFlights
    window: Window
    before: np.ndarray
    after: np.ndarray

    def revisit(self, crowns: Footprints) -> tuple[Findings, np.ndarray]:
        found, core = (
            Findings.of(len(crowns), Change.STANDING),
            CrownPixels.of(crowns, self.window, CORE),
        )
        missing = np.isnan(self.before + self.after)
        is_known = ~core.take(missing)
        pixels = core[is_known]
        before, after = pixels.take(self.before), pixels.take(self.after)
        readings = measure_growth(pixels, self.before, self.after)
        size = self.flights.before.pixel_size
        readings["missed"] = read_missed(self.before, self.after, self.window, crowns.centres, size)
        top = readings["top"]
        found.h_before[:], found.h_after[:] = top, top + readings["growth"]

        fall = np.maximum(_FALL_SHARE * before, np.minimum(_FALL_METRES, before / 2))
        readings["fallen"] = pixels.mean(after < before - fall, before >= top[pixels.owners] / 2)
        has_fallen = readings["fallen"] >= _MOSTLY
        found.mark(has_fallen, Change.UNSURE, Reason.PARTLY)
        is_gone = (has_fallen & (readings["sunk"] >= _SUNK)) | (readings["fallen"] >= _WHOLLY)
        found.mark(is_gone, Change.LOST)
        # The highest pixel of what is left may be a neighbour's.
        found.h_after[is_gone] = _quantile(pixels, self.after, is_gone, 0.5)

        if self.flights.are_real:
            found.mark(top < self.flights.lowest_tree / 2, Change.UNSURE, Reason.UNSEEN)
        in_gap = core.mean(core.take(wide_gaps(missing, 1)))
        is_blank = ~(in_gap <= _MOST_IN_GAP) | (core.mean(is_known) < _LEAST_KNOWN)
        found.mark(is_blank, Change.UNSURE, Reason.NODATA)
        found.h_before[is_blank] = _quantile(core, self.before, is_blank, 0)
        found.h_after[is_blank] = np.nan
        return found, readings

    def newcomers(self, covered: np.ndarray) -> Newcomers | None:
        if not self.flights.are_real:
            return None
        size = self.flights.before.pixel_size
        return find_ingrowth(self.before, self.after, covered, self.flights.lowest_tree, size)


def _quantile(
    pixels: CrownPixels, heights: np.ndarray, chosen: np.ndarray, from_top: float
) -> np.ndarray:
    pixels = pixels[chosen[pixels.owners]]
    pixels = pixels[~np.isnan(pixels.take(heights))]
    values = pixels.take(heights)
    return pixels.first(values[pixels.falling(values)], from_top)[chosen]


def _chance_of_a_miss(readings: np.ndarray, are_left: np.ndarray) -> np.ndarray:
    """Return the chance that every pulse slips through a crown, as they do in those that are left.

    They slip through in patches, whose size in pixels shows in the variance of the fallen shares.
    """
    left = readings[are_left & (readings["pixels"] > 0) & ~np.isnan(readings["fallen"])]
    if not 0 < (share := float(left["fallen"].mean()) if len(left) else 0) < 1:
        return np.zeros(len(readings))
    patch = np.mean((left["fallen"] - share) ** 2 * left["pixels"]) / (share * (1 - share))
    return share ** (readings["pixels"] / np.clip(_PATCH_GAIN * patch, 1, _LARGEST_PATCH))
