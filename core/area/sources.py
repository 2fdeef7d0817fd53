"""Where metrics come from: canopy heights, or a raster in which another tool has put them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Union

import numpy as np
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry

from ..geometry.region import Region
from ..geometry.shapes import polygons_in
from ..inventory import Site
from ..raster.scene import Scene, Window, under, whole
from ..runtime.advice import about
from ..runtime.errors import CrownwiseError
from ..runtime.memory import require_memory
from ..runtime.text import tr
from .cells import Cells
from .metrics import METRIC_NAMES, MISSING, centimetres, height_metrics

DEFAULT_CELL_SIZE = 20.0
# A cell with less data than this share has no metrics.
_LEAST_OF_A_CELL = 0.25
_FEWEST_PIXELS_ACROSS = 2
_BYTES_A_PIXEL = 30
# A plot on coarse metrics is sampled this finely, to weigh each pixel by its part of the plot.
_SAMPLES_ACROSS_A_PLOT = 64


@dataclass(frozen=True)
class CanopyHeights:
    """Heights above the ground in metres. Cells are laid out from the pixel position `anchor`."""

    scene: Scene
    name: str = "heights"
    anchor: tuple[float, float] = (0, 0)

    names: ClassVar[Sequence[str]] = METRIC_NAMES
    least_of_a_plot: ClassVar[float] = 0.9

    def cells(self, size: float) -> Cells:
        """Return cells of `size` metres."""
        if size < (least := _FEWEST_PIXELS_ACROSS * self.scene.pixel_size):
            message = tr("Cells of {size:g} m are too small for {name}; the least is {least:g} m.")
            text = message.format(size=size, name=self.name, least=least)
            raise CrownwiseError(about("cell_size", text))
        _require_room((size / self.scene.pixel_size) ** 2)
        return Cells.over(self.scene, size, self.anchor)

    def of_cells(self, cells: Cells, window: Window) -> tuple[np.ndarray, np.ndarray]:
        """Return the (cells, metrics) of a window of cells, and which of its pixels have data."""
        heights = self._read(cells.pixels(window))
        patches = cells.patches(heights, window, MISSING)
        metrics = height_metrics(patches)
        metrics[(patches != MISSING).sum(axis=1) < _LEAST_OF_A_CELL * cells.step**2] = np.nan
        return metrics, heights != MISSING

    def of_plot(self, plot: BaseGeometry) -> tuple[np.ndarray, float]:
        """Return a plot's metrics, and the share of it that has data."""
        parts = [np.zeros(0, np.uint16)]
        for polygon, window in _parts_on(self.scene, plot):
            parts.append(self._read(window)[Region.of(polygon).mask(window)])
        if not len(heights := np.concatenate(parts)):
            return np.full(len(self.names), np.nan), 0
        share = share_on(self.scene, plot) * np.mean(heights != MISSING)
        return height_metrics(heights[None])[0], float(share)

    def _read(self, window: Window) -> np.ndarray:
        return centimetres(Site(self.scene.pixel_size, self.scene).read(window))


@dataclass(frozen=True)
class MetricBands:
    """A scene of one band for each of `names`, so that a gap in one leaves the others whole."""

    bands: Sequence[Scene]
    names: Sequence[str]
    name: str = "metrics"

    # Lower than for heights, as coarse pixels tell only roughly where the data ends.
    least_of_a_plot: ClassVar[float] = 0.5

    @property
    def scene(self) -> Scene:
        return self.bands[0]

    def cells(self, size: float) -> Cells:
        """Return cells of the whole number of pixels that is nearest to `size` metres."""
        step = max(round(size / self.scene.pixel_size), 1)
        _require_room(step**2)
        return Cells.over(self.scene, step * self.scene.pixel_size)

    def of_cells(self, cells: Cells, window: Window) -> tuple[np.ndarray, np.ndarray]:
        """As for heights, with the mean of each band."""
        pixels = cells.pixels(window)
        inside = pixels.grown(0, self.scene.shape)
        values, is_known = np.full(pixels.shape, np.nan), np.zeros(pixels.shape, bool)
        means = []
        for band in self.bands:
            values[inside.within(pixels).slices] = band.read(inside)[0]
            is_known |= ~np.isnan(values)
            patches = cells.patches(values, window, np.nan)
            counts = (~np.isnan(patches)).sum(axis=1)
            is_enough = counts >= _LEAST_OF_A_CELL * patches.shape[1]
            means.append(np.nansum(patches, axis=1) / np.where(is_enough, counts, np.nan))
        return np.column_stack(means), is_known

    def of_plot(self, plot: BaseGeometry) -> tuple[np.ndarray, float]:
        """Return each band's mean under a plot, and the share of it that most bands cover."""
        sums, weights = np.zeros((2, len(self.bands)))
        for polygon, window in _parts_on(self.scene, plot):
            fine = math.ceil(_SAMPLES_ACROSS_A_PLOT / max(window.shape))
            region = Region.of(polygon).rescaled(np.zeros(2), 1 / fine)
            inside = region.mask(Window(*(fine * edge for edge in window)))
            areas = inside.reshape(window.shape[0], fine, -1, fine).mean(axis=(1, 3))
            if not areas.any():  # A speck between the samples.
                areas[0, 0] = polygon.area
            areas *= share_on(self.scene, polygon) * polygon.area / areas.sum()
            values = np.concatenate([band.read(window) for band in self.bands])
            sums += np.nansum(values * areas, axis=(1, 2))
            weights += (~np.isnan(values) * areas).sum(axis=(1, 2))
        shares = weights / (plot.area or 1)
        means = sums / np.where(shares >= self.least_of_a_plot, weights, np.nan)
        return means, float(np.median(shares))


Source = Union[CanopyHeights, MetricBands]


def extent_of(scene: Scene) -> BaseGeometry:
    return box(0, 0, *scene.shape[::-1])


def share_on(scene: Scene, polygon: BaseGeometry) -> float:
    """Return the share of a polygon that lies within a scene's edges."""
    return polygon.intersection(extent_of(scene)).area / polygon.area if polygon.area else 0


def _parts_on(scene: Scene, plot: BaseGeometry) -> Iterator[tuple[BaseGeometry, Window]]:
    """Yield a plot's polygons one by one, as subplots may lie far apart."""
    for polygon in polygons_in(plot):
        if share_on(scene, polygon):
            window = under(polygon.bounds, whole(scene))
            require_memory(
                _BYTES_A_PIXEL * math.prod(window.shape), tr("Check the size of the plots.")
            )
            yield polygon, window


def _require_room(pixels: float) -> None:
    require_memory(_BYTES_A_PIXEL * pixels, about("cell_size", tr("Use smaller cells.")))
