"""The same crowns in two images: whether the network still sees canopy, and the light allows it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import expit

from ..classes.footprints import Footprints
from ..crowns.isols import voted_isols
from ..crowns.outlines import highest_pixels
from ..crowns.prediction import CANOPY, CENTRE, Colours, CrownModel, NetworkInput, Rasters
from ..geometry.tracing import trace_outlines
from ..raster.alignment.cues import Cue, cue_planes
from ..raster.filters import block_means, smooth
from ..raster.gaps import dilated
from ..raster.resampled import Resampled
from ..raster.scene import Scene, Window, placed, under
from ..raster.tiling import Engine, tile_windows
from ..runtime.progress import Progress
from .deaths import mark_deaths
from .findings import Change, Findings, Newcomers, Reason
from .pixels import CORE, CrownPixels

READINGS = np.dtype([(name, "f4") for name in ("light", "green_before", "green_after")])

# In metres. A tree leans differently in every image, so its canopy is sought this far around.
_LEAN = 1.0
# A tree is gone if the network's chance of canopy is under the first share of what it was. Each
# standard deviation by which the two images' detail matches adds the second to that chance. These
# were chosen on a third of the real pairs, intact and with half of each cleared.
_GONE, _FOR_A_MATCH = 0.28, 0.04
# Under the first chance of canopy, the first image showed no tree. Over the second, there is one.
_UNSEEN, _THERE = 0.35, 0.5
# In cells, and their number: the detail is compared a little beyond the crown.
_MATCH_SIGMA, _MATCH_SURROUNDINGS = 1.5, 40
# As shares of a typical crown's brightness: too dark to call a tree gone, and to call it anything.
_SHADE, _DEEP_SHADOW = 0.6, 0.35
_LEAST_KNOWN = 0.6
# A new crown: its chance of canopy now and at most before, its most match, and its least m².
_NEW_THERE, _NEW_GONE, _NEW_MATCH, _NEW_AREA = 0.7, 0.15, 2.0, 2.0
_MOST_COVERED = 0.15
# In cells. The first image goes through the network only around what is asked about in a block.
_BLOCK, _HALO = 48, 8
_NO_CANOPY = -9


@dataclass(frozen=True)
class Glance:
    """A scene of an image's chance of canopy, from one pass of the network: a third of mapping."""

    image: Colours
    model: CrownModel
    pixel_size: float
    n_bands = 1

    @property
    def shape(self) -> tuple[int, int]:
        return Resampled(self.image, self.pixel_size / self.image.pixel_size).shape

    def read(self, window: Window) -> np.ndarray:
        return expit(self.look(window)[1][[CANOPY]])

    def colours(self, window: Window) -> np.ndarray:
        return self._colours(self._input(window))

    def look(self, window: Window) -> tuple[np.ndarray, np.ndarray]:
        """Return the colours of a window's cells and the network's maps, both NaN on nodata."""
        given = self._input(window)
        colours, known = self._colours(given), given.known
        if known.any() and not given.is_blank:
            maps = np.moveaxis(self.model.network(given.planes(None)), -1, 0).copy()
        else:
            maps = np.full((CENTRE + 1, *known.shape), _NO_CANOPY, np.float32)
        maps[:, ~known] = np.nan
        return colours, maps

    def _input(self, window: Window) -> NetworkInput:
        # Left to `Rasters`, the cells of two images would be rounded each to its own size.
        step = self.pixel_size / self.model.inputs.pixels_a_cell / self.image.pixel_size
        rasters = Rasters(replace(self.image, scene=Resampled(self.image.scene, step)))
        return rasters.network_input(window, self.pixel_size, self.model.inputs)

    def _colours(self, given: NetworkInput) -> np.ndarray:
        means = block_means(np.asarray(given.colours), self.model.inputs.pixels_a_cell)
        return np.where(given.known, means, np.float32(np.nan))


@dataclass(frozen=True)
class ImageFlights:
    """Two images in register, on the cells of the network. `treeness` is the earlier one."""

    treeness: Glance
    later: Glance
    tile_size, margin = 512, 24
    readings = READINGS

    @property
    def before(self) -> Scene:
        return self.treeness

    @property
    def pictured(self) -> tuple[Colours, Colours]:
        """Both images, each on its own pixels."""
        return self.treeness.image, self.later.image

    def read(self, window: Window) -> ImageView:
        return ImageView(self, window, self.treeness.colours(window), *self.later.look(window))

    def settle(
        self,
        found: Findings,
        readings: np.ndarray,
        crowns: Footprints,
        engine: Engine,
        progress: Progress,
    ) -> None:
        """Finish what one crown cannot tell: how bright and how green a standing one is."""
        light, standing = readings["light"], found.change == Change.STANDING
        if not (seen := found.reason != Reason.NODATA).any():
            return
        usual = np.percentile(light[standing if standing.sum() >= 3 else seen], 65)
        in_shade = light <= np.where(standing, _DEEP_SHADOW, _SHADE) * usual
        found.mark(seen & in_shade, Change.UNSURE, Reason.SHADOW)
        in_metres = crowns.scaled(self.before.pixel_size)
        mark_deaths(found, readings, in_metres, self.pictured, engine, progress)


@dataclass(frozen=True)
class ImageView:
    """One window of both images as colours, with the network's `maps` of the later one."""

    flights: ImageFlights
    window: Window
    before: np.ndarray
    after: np.ndarray
    maps: np.ndarray

    def revisit(self, crowns: Footprints) -> tuple[Findings, np.ndarray]:
        found, readings = Findings.of(len(crowns), Change.STANDING), np.zeros(len(crowns), READINGS)
        core = CrownPixels.of(crowns, self.window, CORE)
        is_known = ~np.isnan(core.take(self.before[0] + self.after[0]))
        is_blank = ~(core.mean(is_known) >= _LEAST_KNOWN)
        core = core[is_known]
        for name, colours in (("green_before", self.before), ("green_after", self.after)):
            red, green, blue = (core.mean(core.take(band)) for band in colours)
            readings[name] = (green - red) / np.maximum(abs(green) + abs(red), 1e-12)
        readings["light"] = red + green + blue

        canopy = self._nearby(core, expit(self.maps[CANOPY]))
        is_doubted = (canopy < _THERE) & ~is_blank
        if is_doubted.any():
            canopy += _FOR_A_MATCH * self._match(crowns)
            is_doubted &= canopy < _GONE
            doubted = core[is_doubted[core.owners]]
            was = self._nearby(doubted, self._canopy_before(doubted))
            found.mark(is_doubted, Change.UNSURE, Reason.UNSEEN)
            found.mark(is_doubted & (was > _UNSEEN) & (canopy < _GONE * was), Change.LOST)
        found.mark(is_blank, Change.UNSURE, Reason.NODATA)
        return found, readings

    def newcomers(self, covered: np.ndarray) -> Newcomers | None:
        """Return the crowns that stand where the first image shows open, sunlit ground."""
        canopy, size = expit(self.maps[CANOPY]), self.flights.before.pixel_size
        if not (canopy[~covered] > _NEW_THERE).any():
            return None
        labels, count = voted_isols(self.maps, canopy > _THERE)
        tops = highest_pixels(labels, np.nan_to_num(self.maps[CENTRE]), count)
        found = Newcomers(labels, tops, Findings.of(count, Change.NEW))
        areas = np.bincount(labels.ravel(), minlength=count + 1)[1:]
        under = np.bincount(labels[dilated(covered, round(_LEAN / size))], minlength=count + 1)[1:]
        found = found.only((areas * size**2 >= _NEW_AREA) & (under <= _MOST_COVERED * areas))
        if not len(found.tops):
            return None
        crowns = Footprints.of_outlines(trace_outlines(found.labels).placed(*self.window[1::-1]))
        core, light = CrownPixels.of(crowns, self.window, CORE), self.before.sum(axis=0)
        is_new = (core.mean(core.take(canopy)) > _NEW_THERE) & ~np.isnan(
            core.mean(core.take(light))
        )
        if is_new.any():
            is_new &= core.mean(core.take(light)) > _SHADE * np.nanmedian(light)
            is_new &= self._match(crowns) < _NEW_MATCH
        core = core[is_new[core.owners]]
        is_new &= self._nearby(core, self._canopy_before(core)) < _NEW_GONE
        return found._replace(labels=found.labels * ~covered).only(is_new)

    def _nearby(self, pixels: CrownPixels, canopy: np.ndarray) -> np.ndarray:
        """Return each crown's mean canopy where it is greatest, within the trees' lean."""
        step, width = max(round(_LEAN / self.flights.before.pixel_size), 1), canopy.shape[1]
        padded = np.pad(np.nan_to_num(canopy), step, "edge")
        places = pixels.places + pixels.places // width * 2 * step
        lags = (down * (width + 2 * step) + across for down, across in np.ndindex(3, 3))
        return np.max([pixels.mean(padded.take(places + step * lag)) for lag in lags], axis=0)

    def _canopy_before(self, pixels: CrownPixels) -> np.ndarray:
        """Return the first image's chance of canopy, which is right around these pixels alone."""
        first, canopy = self.flights.treeness, np.zeros(self.window.shape, np.float32)
        asked = dilated(pixels.mask(self.window.shape), round(_LEAN / first.pixel_size))
        for block in tile_windows(self.window.shape, _BLOCK):
            rows, columns = np.nonzero(asked[block.slices])
            if len(rows):
                bounds = columns.min(), rows.min(), columns.max(), rows.max()
                part = placed(under(bounds, Window(0, 0, *block.shape)), block)
                inner = placed(part, self.window)
                outer = inner.grown(_HALO, first.shape)
                canopy[part.slices] = first.read(outer)[0][inner.within(outer).slices]
        return canopy

    def _match(self, crowns: Footprints) -> np.ndarray:
        """Return the normalised cross-correlation of each crown's detail, as a standard score."""
        pixels = CrownPixels.of(crowns, self.window)
        product, first, second = (pixels.mean(pixels.take(plane)) for plane in self._products)
        scale = np.sqrt((pixels.sizes + _MATCH_SURROUNDINGS) / np.maximum(first * second, 1e-12))
        return product * scale

    @cached_property
    def _products(self) -> list[np.ndarray]:
        if min(self.window.shape) < 2:
            return [np.zeros(self.window.shape)] * 3
        one, other = (np.nan_to_num(cue_planes(c, Cue.COLOURS)) for c in (self.before, self.after))
        pairs = (one, other), (one, one), (other, other)
        return [smooth((a * b).sum(axis=0), _MATCH_SIGMA) for a, b in pairs]
