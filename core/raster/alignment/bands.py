"""The bands of a camera with a lens for each, brought into register."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...runtime.progress import Progress
from ...runtime.text import tr
from ..coarsened import Coarsened
from ..filters import smooth
from ..scene import ArrayScene, Derived, Scene, Window, name_of
from ..survey import known_values, sample_patches
from .cues import Cue
from .search import REACH, Alignment, align
from .shift import NO_SHIFT, Shift, Shifted

# More bands come through the one lens of a spectrometer.
_MOST_BANDS = 12
_FINEST_CELL = 0.1
"""In metres."""
# In cells. Sunlit and shaded edges differ by less between the bands of a sound image.
_LEAST_SHIFT = 0.75
_GLANCE_SIDE, _GLANCE_CELLS, _MOST_BLOCKS = 128, 20_000, 24
# In cells: a patch with a shorter side proves nothing, and the search goes no further.
_SHORTEST_SIDE, _MOST_LAGS = 48, 48
# Between neighbouring pixels, noise correlates by less than this, and a picture by more.
_PICTURE = 0.5


class BandShift(NamedTuple):
    """A band's shift, with the mean and the standard deviation of its values."""

    shift: Shift
    mean: float
    deviation: float


@dataclass(frozen=True)
class Registered(Derived):
    """A scene with each band moved back by its own shift.

    On the rim that a band leaves bare, it is as bright as the others are. Nodata there would cut
    every crown along the edge.
    """

    shifts: tuple[BandShift, ...]

    def read(self, window: Window) -> np.ndarray:
        shifts, means, deviations = zip(*self.shifts)
        reach = max(shift.longest for shift in shifts) / self.pixel_size
        if not reach or 0 in window.shape:
            return self.scene.read(window)
        outer = window.grown(math.ceil(reach) + 1, self.shape)
        held = _Held(self.scene, outer, self.scene.read(outer))
        bands = [Shifted(_Band(held, n), shift).read(window) for n, shift in enumerate(shifts)]
        values = np.concatenate(bands)
        values[:, np.isnan(held.read(window)[0])] = np.nan
        missing = np.isnan(values)
        rim = missing.any(axis=0) & ~missing.all(axis=0)
        mean, deviation = np.array([means, deviations])[..., None]
        scores = np.nanmean((values[:, rim] - mean) / deviation, axis=0)
        values[:, rim] = np.where(missing[:, rim], mean + deviation * scores, values[:, rim])
        return values


@dataclass(frozen=True)
class _Band(Derived):
    index: int

    @property
    def n_bands(self) -> int:
        return 1

    def read(self, window: Window) -> np.ndarray:
        return self.scene.read(window)[self.index, None]


@dataclass(frozen=True)
class _Held(Derived):
    """A scene of which only the `values` in one `window` will be asked for."""

    window: Window
    values: np.ndarray

    def read(self, window: Window) -> np.ndarray:
        return self.values[(..., *window.within(self.window).slices)]


def find_band_shifts(
    scene: Scene, progress: Progress, numbers: tuple[int, ...] = ()
) -> tuple[BandShift, ...]:
    """Return each band's shift, and report it; or nothing, if none has to move.

    The first three bands are the colours. They are aligned to the second, unless more bands agree
    with another. `numbers` are the bands' names in messages.
    """
    if not 3 <= scene.n_bands <= _MOST_BANDS:
        return ()
    cells = Coarsened(scene, max(round(_FINEST_CELL / scene.pixel_size), 1))
    progress, least = progress.part(0, 0), _LEAST_SHIFT * cells.pixel_size
    patches = sample_patches(cells, progress, _GLANCE_SIDE, _GLANCE_CELLS)
    glances = [ArrayScene(p, cells.pixel_size, False) for p in patches if _is_wide(p)][:2]

    def seems_in_place(band: int) -> bool:
        found = [each for glance in glances if (each := _align(glance, 1, band, progress)).found]
        return bool(found) and all(each.shift.longest < least for each in found)

    doubted = [band for band in range(scene.n_bands) if band != 1 and not seems_in_place(band)]
    if not glances or not doubted:
        return ()
    anchor, found = 1, {band: _align(cells, 1, band, progress) for band in doubted}
    if (commonest := _commonest(found, scene.n_bands, least)) != anchor:
        anchor, others = commonest, (band for band in range(scene.n_bands) if band != commonest)
        found = {band: _align(cells, anchor, band, progress) for band in others}
    moved = {band: each.shift for band, each in found.items() if each.shift.longest >= least}
    numbers = numbers or tuple(range(1, scene.n_bands + 1))
    for band, each in found.items():
        names = {"name": name_of(scene), "band": numbers[band], "other": numbers[anchor]}
        if band in moved:
            message = tr("Band {band} of {name} lies {shift} off band {other}, and is moved back.")
            progress.info(message.format(shift=each.shift.describe(), **names))
        elif not each.found and (band < 3 or moved) and _are_pictures(glances, [anchor, band]):
            message = tr(
                "Band {band} of {name} does not match band {other} at any shift of up to "
                "{reach:g} m. If the camera's bands are out of register, align them first, or "
                "choose one band."
            )
            progress.warn(message.format(reach=REACH, **names))
    if not moved:
        return ()
    sample = sample_patches(cells, progress, _GLANCE_SIDE, _MOST_BLOCKS * _GLANCE_SIDE**2)
    bands = (known_values([patch[n] for patch in sample]) for n in range(scene.n_bands))
    return tuple(
        BandShift(moved.get(n, NO_SHIFT), float(values.mean()), float(values.std()) or 1.0)
        for n, values in enumerate(bands)
    )


def _align(cells: Scene, anchor: int, band: int, progress: Progress) -> Alignment:
    pair, cell = (_Band(cells, anchor), _Band(cells, band)), cells.pixel_size
    reach = min(max(REACH, 3 * cell), _MOST_LAGS * cell)
    return align(*pair, Cue.EDGES, progress, reach=reach, cell=cell, most_blocks=_MOST_BLOCKS)


def _commonest(found: dict[int, Alignment], count: int, least: float) -> int:
    """Return the colour that the most bands lie on; the second, if none has more."""
    places = np.zeros((count, 2))
    for band, each in found.items():
        places[band] = each.shift.mean if each.found else np.nan
    agreeing = (np.linalg.norm(places[:, None] - places, axis=2) < least).sum(axis=1)
    return max((1, 0, 2), key=lambda band: agreeing[band])


def _is_wide(patch: np.ndarray) -> bool:
    known = np.count_nonzero(~np.isnan(patch[0]))
    return min(patch.shape[1:]) >= _SHORTEST_SIDE and known >= _SHORTEST_SIDE**2


def _are_pictures(glances: list[ArrayScene], bands: list[int]) -> bool:
    """Return whether these bands have fine detail that is not noise, and so ought to match."""

    def is_picture(band: np.ndarray) -> bool:
        detail = band - smooth(band, 3)
        return bool(np.nansum(detail[1:] * detail[:-1]) > _PICTURE * np.nansum(detail**2))

    return any(all(map(is_picture, glance.values[bands])) for glance in glances)
