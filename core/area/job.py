"""The area-based approach as one job: plots to a model, the model to cells, cells to stands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Callable, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..raster.scene import Window
from ..raster.tiling import ONE_THREAD, Engine, tile_windows
from ..runtime.background import cancellable
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from . import findings
from .cells import Cells
from .metrics import COVER
from .model import AreaModel
from .plots import GroundPlots, MeasuredPlots, measure_plots
from .selection import choose_equation
from .sources import DEFAULT_CELL_SIZE, CanopyHeights, Source
from .stands import StandSums, StandTable
from .validation import Validation, cross_validate

FEWEST_PLOTS = 5
# Keeps a tile small where a cell is a single pixel of many bands.
_MOST_CELLS_ACROSS = 128


class Tile(NamedTuple):
    """A window of cells: (metrics, rows, columns), and with a model, (rows, columns) of each.

    `extrapolated` is 1 beyond the plots' range and 0 within it. All are NaN with no data.
    """

    window: Window
    metrics: np.ndarray
    predicted: np.ndarray | None = None
    extrapolated: np.ndarray | None = None


@dataclass(frozen=True)
class AreaJob:
    """With no `model` it gives only metrics. `validation` has a row for each of `plots`."""

    source: Source
    cells: Cells
    model: AreaModel | None = None
    plots: MeasuredPlots | None = None
    validation: Validation | None = None

    @classmethod
    def prepare(
        cls,
        source: Source,
        plots: GroundPlots | None = None,
        model: AreaModel | None = None,
        cell_size: float = 0,
        progress: Progress = SILENT,
    ) -> AreaJob:
        """Fit a model to the plots, or check a given one against them.

        With a `cell_size` of 0, cells have the area of the model's or else of the plots.
        """
        measured = validation = None
        needed = list(model.equation.ranges) if model else []
        if model:
            model.equation.require(source.names, source.name)
        if plots is not None:
            fewest = 1 if model else FEWEST_PLOTS
            measured = measure_plots(plots, source, fewest, needed, progress.part(0, 0.5))
        cells = source.cells(cell_size or _cell_size(source, measured, model))
        progress.info(tr("Cells are {size:.4g} m wide.").format(size=cells.size))
        if measured and model:
            predicted = model.equation.predict(measured.metrics, source.names)
            validation = Validation(measured.values, predicted)
        elif measured and plots:
            data = measured.metrics, source.names, measured.values
            validation = cross_validate(*data, progress.part(0.5, 1))
            model = AreaModel(
                attribute=plots.attribute,
                equation=choose_equation(*data),
                cell_size=cells.size,
                pixel_size=source.scene.pixel_size if isinstance(source, CanopyHeights) else 0,
                n_plots=len(measured.values),
                rmse=validation.rmse,
            )
        if model:
            progress.info(model.equation.written(model.attribute))
            for doubt in findings.of_model(model, source, cells, measured, validation):
                progress.warn(doubt)
        return cls(source, cells, model, measured, validation)

    def run(
        self,
        take: Callable[[Tile], None],
        stands: Sequence[BaseGeometry] | None = None,
        engine: Engine = ONE_THREAD,
        progress: Progress = SILENT,
        stand_names: Sequence[str] = (),
    ) -> StandTable | None:
        """Hand each tile to `take`, and return the stands' figures if there is a model.

        `stands` are in pixel coordinates. With none, the whole raster is one stand.
        """
        scene = self.source.scene
        sums = cancellable(lambda _: StandSums(stands, scene, self.cells), progress.part(0, 0.05))
        side = int(np.clip(engine.tile_size / self.cells.step, 1, _MOST_CELLS_ACROSS))
        windows, is_bare = tile_windows(self.cells.shape, side), COVER in self.source.names
        for tile, part in engine.map(partial(self._tile, sums), windows, progress.part(0.05, 0.95)):
            take(tile)
            sums.add(part)
            is_bare = is_bare and not (tile.metrics[self.source.names.index(COVER)] > 0).any()
        if is_bare:
            progress.warn(tr("Nothing in {raster} is 2 m high.").format(raster=self.source.name))
        if self.model is None:
            return None
        predicted = self.validation.predicted if self.validation else None
        table = cancellable(lambda _: sums.table(self.plots, predicted), progress.part(0.95, 1))
        names = stand_names or [str(number) for number in range(1, len(table.means) + 1)]
        for doubt in findings.of_stands(table, names):
            progress.warn(doubt)
        return table

    def _tile(self, sums: StandSums, window: Window) -> tuple[Tile, dict[int, np.ndarray]]:
        metrics, is_known = self.source.of_cells(self.cells, window)
        planes = metrics.T.reshape(-1, *window.shape)
        if self.model is None:
            return Tile(window, planes), {}
        equation, names = self.model.equation, self.source.names
        predicted = equation.predict(metrics, names).reshape(window.shape)
        is_beyond = equation.extrapolates(metrics, names).reshape(window.shape)
        is_beyond &= ~np.isnan(predicted)
        tile = Tile(window, planes, predicted, np.where(np.isnan(predicted), np.nan, is_beyond))
        return tile, sums.of_tile(window, predicted, is_beyond, is_known)


def _cell_size(source: Source, plots: MeasuredPlots | None, model: AreaModel | None) -> float:
    if model:
        return model.cell_size
    if plots:
        return max(round(plots.side), 1)
    return DEFAULT_CELL_SIZE if isinstance(source, CanopyHeights) else source.scene.pixel_size
