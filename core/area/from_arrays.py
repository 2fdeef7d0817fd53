"""The area-based approach on arrays in memory."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..raster.scene import ArrayScene
from ..runtime.errors import CrownwiseError
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from .job import AreaJob, Tile
from .model import AreaModel
from .plots import GroundPlots
from .sources import CanopyHeights, MetricBands, Source
from .stands import StandTable


@dataclass(frozen=True)
class AttributeMap:
    """Arrays of (rows, columns) cells of `cell_size` metres, from the raster's first corner.

    With no plots and no model there are only `metrics`. `rmse` is the error on the given plots,
    which the model that predicts each has not seen, and `doubts` lists the warnings.
    """

    cell_size: float
    metrics: dict[str, np.ndarray]
    predicted: np.ndarray | None
    extrapolated: np.ndarray | None
    model: AreaModel | None
    rmse: float
    stands: StandTable | None
    doubts: list[str]


def map_attribute(
    raster: np.ndarray | Mapping[str, np.ndarray],
    pixel_size: float,
    plots: Sequence[BaseGeometry] = (),
    values: Sequence[float] | np.ndarray = (),
    *,
    stands: Sequence[BaseGeometry] | None = None,
    model: AreaModel | None = None,
    cell_size: float = 0,
    progress: Progress = SILENT,
) -> AttributeMap:
    """Relate the plots' values to the canopy above them, and predict for every cell and stand.

    `raster` is (rows, columns) heights above the ground in metres, or such an array for each named
    metric; NaN is nodata. `plots` and `stands` are polygons in pixel coordinates. `pixel_size` and
    `cell_size` are in metres, and cells have the plots' area by default. A `model` from an earlier
    result is used as it is, and any plots then check it and adjust the stands.

    >>> from shapely.geometry import box
    >>> heights = np.repeat(np.arange(5.0, 35, 5), 20) * np.ones((20, 1))
    >>> plots = [box(x, 0, x + 20, 20) for x in range(0, 100, 20)]
    >>> found = map_attribute(heights, 1, plots, [50, 100, 150, 200, 250])
    >>> found.predicted.round().tolist(), found.extrapolated[0].tolist()
    ([[50.0, 100.0, 150.0, 200.0, 250.0, 300.0]], [False, False, False, False, False, True])
    """
    if len(plots) != len(values):
        message = tr("There are {plots} plots and {values} values; give one for each.")
        raise CrownwiseError(message.format(plots=len(plots), values=len(values)))
    source, doubts = _source(raster, pixel_size), list[str]()
    names, heard = [str(n) for n in range(1, len(plots) + 1)], progress.noting(doubts)
    ground = GroundPlots(plots, np.array(values, float), names, "value") if len(plots) else None
    job = AreaJob.prepare(source, ground, model, cell_size, heard.part(0, 0.2))
    metrics = np.zeros((len(source.names), *job.cells.shape))
    predicted, extrapolated = np.zeros((2, *job.cells.shape))

    def take(tile: Tile) -> None:
        rows, columns = tile.window.slices
        metrics[:, rows, columns] = tile.metrics
        if job.model:
            predicted[rows, columns] = tile.predicted
            extrapolated[rows, columns] = tile.extrapolated

    table = job.run(take, stands, progress=heard.part(0.2, 1))
    return AttributeMap(
        cell_size=job.cells.size,
        metrics=dict(zip(source.names, metrics)),
        predicted=predicted if job.model else None,
        extrapolated=extrapolated == 1 if job.model else None,
        model=job.model,
        rmse=job.validation.rmse if job.validation else np.nan,
        stands=table,
        doubts=doubts,
    )


def _source(raster: np.ndarray | Mapping[str, np.ndarray], pixel_size: float) -> Source:
    arrays = list(raster.values()) if isinstance(raster, Mapping) else [raster]
    scenes = [ArrayScene(array, pixel_size) for array in arrays]
    if {(scene.n_bands, scene.shape) for scene in scenes} != {(1, s.shape) for s in scenes[:1]}:
        raise CrownwiseError(tr("Give one band of heights, or arrays of one shape by their names."))
    if isinstance(raster, Mapping):
        return MetricBands(scenes, list(raster))
    return CanopyHeights(scenes[0])
