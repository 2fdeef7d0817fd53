"""The raster, the plots, the stands and the saved model of an area-based run."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core import CrownwiseError
from ...core.area.model import AreaModel
from ...core.area.plots import GroundPlots
from ...core.area.sources import CanopyHeights, MetricBands, Source
from ...core.area.storage import model_from_json
from ...core.runtime.advice import about
from ...core.runtime.text import listed, tr
from .. import parameters as p
from ..io.field.plots import read_plots
from ..io.field.stands import stand_names
from ..io.frame import Frame, metres_per_unit
from ..io.inputs import Inputs
from ..io.layers.features import Features
from ..io.rasters.heights import as_heights
from ..io.rasters.scene import RasterScene

_AUTOMATIC, _HEIGHTS, _METRICS = range(3)
# In metres. A plot holds too few of any coarser pixels for percentiles.
_COARSEST_HEIGHTS = 5.1
# In metres. Several bands of finer pixels are more likely an image than metrics.
_FINEST_METRICS = 2
# Each height is read once, so a larger cache of the file's blocks would only take memory.
_CACHE_BYTES = 32 * 2**20


@dataclass(frozen=True)
class AreaInput:
    """All shapes are in the pixels of `frame`. With no `stands`, the whole raster is one."""

    frame: Frame
    source: Source
    plots: GroundPlots | None
    plots_name: str
    model: AreaModel | None
    model_name: str
    stands: Features | None
    stand_names: list[str]


def raster_type() -> Any:
    options = [tr("Tell from its values"), tr("Canopy heights"), tr("Metrics")]
    hint = tr(
        "One band of pixels up to 5 m is taken for heights or for a surface model, and anything "
        "else for metrics."
    )
    return p.advanced(p.choice("RASTER_TYPE", tr("What the raster holds"), options, hint))


def read_area_input(inputs: Inputs) -> AreaInput:
    model, model_name = None, ""
    if inputs.given("MODEL"):
        content, model_name = inputs.stored("MODEL")
        model = model_from_json(content, model_name)
    scene, source = _read_source(inputs)
    plots, plots_name = None, ""
    if inputs.given("FIELD_PLOTS"):
        plots, plots_name = _read_plots(inputs, scene, source)
    elif inputs.given("FIELD") and model is None:
        raise CrownwiseError(tr("A measured field needs its plots; set FIELD_PLOTS."))
    stands, names = None, [tr("Whole area")]
    if inputs.given("STANDS"):
        stands = inputs.areas_on("STANDS", scene.frame, scene.shape, scene.name)
        names = stand_names(inputs, stands)
    return AreaInput(scene.frame, source, plots, plots_name, model, model_name, stands, names)


def _read_source(inputs: Inputs) -> tuple[RasterScene, Source]:
    scene, kind = inputs.scene("INPUT"), inputs.choice("RASTER_TYPE")
    is_like_heights = scene.n_bands == 1 and scene.pixel_size <= _COARSEST_HEIGHTS
    if kind == _HEIGHTS or (kind == _AUTOMATIC and is_like_heights):
        scene = inputs.image_or_heights("INPUT")
        scene.handle.cache_bytes = _CACHE_BYTES
        scene = as_heights(scene, inputs.progress, find_terrain=kind == _AUTOMATIC)
        return scene, CanopyHeights(scene, scene.name, _anchor(scene.frame))
    names = _band_names(scene)
    message = tr("The bands of {name} are taken as ready-made metrics: {bands}.")
    said = message.format(name=scene.name, bands=listed(names))
    if kind == _AUTOMATIC and scene.pixel_size < _FINEST_METRICS:
        doubt = tr("Its pixels are as fine as an image's, and colours say little of a stand.")
        inputs.progress.warn(about("raster_type", f"{said} {doubt}"))
    else:
        inputs.progress.info(said)
    return scene, MetricBands([scene.with_bands([n]) for n in scene.bands], names, scene.name)


def _anchor(frame: Frame) -> tuple[float, float]:
    """In a CRS of metres, cells run from its origin, so that those of two blocks line up."""
    x, _, b, y, d, _ = frame.transform
    if b or d or not np.array_equal(metres_per_unit(frame.crs, x, y), np.eye(2)):
        return 0, 0
    column, row = frame.points_from_map(np.zeros(2))[0].tolist()
    return column, row


def _band_names(scene: RasterScene) -> list[str]:
    """A band with no name of its own is called after its number."""
    with scene.handle.lock:
        dataset = scene.handle.dataset()
        names = [dataset.GetRasterBand(number).GetDescription().strip() for number in scene.bands]
    return [
        name if name and names.count(name) == 1 else f"band_{number}"
        for name, number in zip(names, scene.bands)
    ]


def _read_plots(inputs: Inputs, scene: RasterScene, source: Source) -> tuple[GroundPlots, str]:
    # A centre with no radius stands for a cell.
    radius = inputs.number("CELL_SIZE") / math.sqrt(math.pi)
    if isinstance(source, MetricBands) and source.cells(inputs.number("CELL_SIZE")).step == 1:
        radius = scene.pixel_size / 2
    plots = read_plots(inputs, scene.frame, scene.pixel_size, radius)
    values, columns = plots.values(inputs, "FIELD"), plots.columns
    attribute = columns.header[columns.find(inputs, "FIELD") or 0]
    if not len(kept := np.flatnonzero(~np.isnan(values))):
        message = tr("No plot of {layer} has a value of {field}.")
        raise CrownwiseError(message.format(layer=columns.name, field=attribute))
    shapes, names = [plots.shapes[n] for n in kept], [plots.names[n] for n in kept]
    return GroundPlots(shapes, values[kept], names, attribute), columns.name
