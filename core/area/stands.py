"""Cells summed under stands, and the stands' means with their intervals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..estimation import DIFFERENCE, Estimate, Sample, estimate_means, locate_plots
from ..geometry.region import Region
from ..raster.scene import Scene, Window, under
from ..runtime.text import tr
from .cells import Cells
from .plots import MeasuredPlots
from .sources import extent_of

# A cell weighs in a stand by how many of these points, squared, lie in the stand and on data.
# With 16, they miss the round coordinates on which stands are drawn.
_POINTS_ACROSS = 16
# Each is a number of points: all, those on data, in predicted cells, and in extrapolated cells.
# `predictions` sums the points' predicted values.
_SUMS = "all", "known", "mapped", "beyond", "predictions"
_LEAST_WITH_DATA = 0.98


@dataclass(frozen=True)
class StandTable:
    """A row for each stand, NaN where a figure cannot be known.

    `hectares` is the stand's area with data, and `is_partial` if that is not all of it. `mapped`
    is the plain mean of its cells, and `extrapolated` the per cent that lies beyond the plots'
    range. `means` has the mean adjusted by the plots, and the ends of its 95% interval. `overall`
    is the same for all stands together, on `overall_hectares`, in which no ground counts twice.
    """

    hectares: np.ndarray
    is_partial: np.ndarray
    mapped: np.ndarray
    extrapolated: np.ndarray
    n_plots: np.ndarray
    means: list[Estimate]
    notes: list[str]
    overall: Estimate
    overall_hectares: float

    @property
    def totals(self) -> np.ndarray:
        """Mean × hectares, which is the stand's total if the attribute is one per hectare."""
        return np.array([mean.value for mean in self.means]) * self.hectares


class StandSums:
    """Sums of cells under stands, a tile at a time. With no stands, all of the data is one."""

    def __init__(self, stands: Sequence[BaseGeometry] | None, scene: Scene, cells: Cells) -> None:
        self._is_drawn = stands is not None
        stands = [extent_of(scene)] if stands is None else stands
        self._stands, self._cells = stands, cells
        parts = [stand.intersection(extent_of(scene)) for stand in stands]
        self._hectare = 10_000 / scene.pixel_size**2
        self._areas = np.array([part.area for part in parts])
        corner, unit = np.array(cells.corner), cells.step / _POINTS_ACROSS
        self._regions = {
            number: Region.of(part).rescaled(corner, unit)
            for number, part in enumerate(parts)
            if part.area
        }
        # In cells. NaN, for a stand off the raster, meets no tile.
        self._bounds = np.full((len(stands), 4), np.nan)
        for number in self._regions:
            self._bounds[number] = (parts[number].bounds - np.tile(corner, 2)) / cells.step
        # The second of each pair leaves out what earlier stands cover.
        self._sums = np.zeros((len(stands), 2, len(_SUMS)))

    def of_tile(
        self, window: Window, predicted: np.ndarray, is_beyond: np.ndarray, is_known: np.ndarray
    ) -> dict[int, np.ndarray]:
        """Return what to `add` for a window of cells, whose pixels with data are `is_known`."""
        left, top, right, bottom = self._bounds.T
        is_near = (left < window.right) & (right > window.left)
        is_near &= (top < window.bottom) & (bottom > window.top)
        if not is_near.any():
            return {}
        on_data = self._at_points(is_known, window)
        is_free, is_mapped = np.ones(on_data.shape, bool), ~np.isnan(predicted)
        layers = np.array([np.ones(window.shape), is_mapped, is_beyond, np.nan_to_num(predicted)])
        sums = {}
        for stand in np.flatnonzero(is_near).tolist():
            part = under(self._bounds[stand], window)
            rows, columns = part.within(window).slices
            points = _points(part.within(window)).slices
            inside = self._regions[stand].mask(_points(part))
            sums[stand] = np.zeros((2, len(_SUMS)))
            for row, mask in zip(sums[stand], (inside, inside & is_free[points])):
                weights = _per_cell(mask & on_data[points])
                row[:] = np.count_nonzero(mask), *(layers[:, rows, columns] * weights).sum((1, 2))
            is_free[points] &= ~inside
        return sums

    def add(self, sums: dict[int, np.ndarray]) -> None:
        for stand, row in sums.items():
            self._sums[stand] += row

    def table(self, plots: MeasuredPlots | None, predicted: np.ndarray | None) -> StandTable:
        """Adjust the stands by how far `plots` lie from their `predicted` values."""
        sums = dict(zip(_SUMS, self._sums.T))
        hectares = self._areas / self._hectare * sums["known"] / sums["all"][0].clip(1)
        weights = np.where(sums["mapped"] > 0, sums["mapped"], np.nan)
        mapped = sums["predictions"] / weights
        own_hectares = np.where(np.isnan(mapped[1]), 0, hectares[1])
        if plots is None or predicted is None:
            means, n_plots = [Estimate(value) for value in mapped[0]], np.zeros(len(hectares[0]))
            reasons = [tr("No interval: it takes plots from this area.")] * len(means)
            total = np.nansum(mapped[1] * own_hectares)
            overall = Estimate(total / own_hectares.sum()) if own_hectares.any() else Estimate()
        else:
            design = locate_plots(plots.centres, self._stands)
            sample = Sample(plots.values, predicted, plots.hectares, design.groups, DIFFERENCE)
            exclusive = mapped[1], own_hectares
            found = estimate_means(sample, mapped[0], hectares[0], design.plots_in, exclusive)
            means, overall = found.stands, found.overall
            reasons = [basis.note for basis in found.bases]
            n_plots = np.array([len(own) for own in design.plots_in])
        shares = hectares[0] * self._hectare / [stand.area or 1 for stand in self._stands]
        if not self._is_drawn:
            shares[:] = 1
        return StandTable(
            hectares=hectares[0],
            is_partial=shares < _LEAST_WITH_DATA,
            mapped=mapped[0],
            extrapolated=100 * sums["beyond"][0] / weights[0],
            n_plots=n_plots.astype(int),
            means=means,
            notes=list(map(_note, mapped[0], shares, reasons)),
            overall=overall,
            overall_hectares=float(own_hectares.sum()),
        )

    def _at_points(self, pixels: np.ndarray, window: Window) -> np.ndarray:
        cells, origin, points = self._cells, self._cells.pixels(window), _points(window)
        for axis, (first, last) in enumerate([points[::2], points[1::2]]):
            offsets = (np.arange(first, last) + 0.5) * cells.step / _POINTS_ACROSS
            indices = np.floor(cells.corner[1 - axis] + offsets).astype(int) - origin[axis]
            pixels = pixels.take(indices, axis, mode="clip")
        return pixels


def _points(cells: Window) -> Window:
    return Window(*(_POINTS_ACROSS * edge for edge in cells))


def _per_cell(points: np.ndarray) -> np.ndarray:
    rows = points.reshape(-1, _POINTS_ACROSS, points.shape[1]).sum(axis=1, dtype=np.uint8)
    return rows.reshape(len(rows), -1, _POINTS_ACROSS).sum(axis=2)


def _note(mapped: float, share_with_data: float, reason: str) -> str:
    if np.isnan(mapped):
        return tr("No data.")
    partly = tr("The figures are of the {share:.0f}% that has data.")
    notes = [partly.format(share=100 * share_with_data)] * int(share_with_data < _LEAST_WITH_DATA)
    return " ".join([*notes, reason]).strip()
