"""The input that the radar algorithms share."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterFile

from ...core import CrownwiseError, Progress
from ...core.polsar.pixels import RadarPixels, usable_pixels
from ...core.raster.scene import Window
from ...core.runtime.background import cancellable
from ...core.runtime.memory import require_memory
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.radar.grid import Grid
from ..io.radar.scene import PolsarScene, open_polsar
from ..io.rasters.shapes import Shapes
from ..io.writing.destinations import Place


@dataclass(frozen=True)
class RadarImage:
    """`letter` is that of the matrices in `pixels`, which is T for C3 too."""

    pixels: RadarPixels
    grid: Grid
    letter: str


def matrix_input() -> Any:
    hint = tr(
        "Any file of a PolSARpro or SNAP folder with a T3, C3 or C2 matrix, such as T11.bin or "
        "config.txt; a SNAP .dim file; or a GeoTIFF with the matrix in 9 or 4 bands."
    )
    return p.explained(QgsProcessingParameterFile("INPUT", tr("Polarimetric matrix")), hint)


def read_image(
    inputs: Inputs, outputs: Outputs, bytes_per_pixel: float, progress: Progress
) -> RadarImage:
    """Read INPUT within MASK, unless work that takes `bytes_per_pixel` would not fit in memory."""
    scene = open_polsar(inputs.file("INPUT"), progress)
    _refuse_overwriting(scene, outputs)
    grid, window, mask = scene.grid, scene.grid.whole, None
    if inputs.given("MASK"):
        mask = _mask(inputs, scene)
        left, top = np.floor(mask.bounds[mask.near(window), :2].min(axis=0)).astype(int).tolist()
        right, bottom = map(math.ceil, mask.bounds[mask.near(window), 2:].max(axis=0))
        window = Window(top, left, bottom, right).grown(0, grid.shape)
    rows, columns = window.shape
    advice = tr(
        "A radar image is merged whole, and this one has {columns:,} × {rows:,} pixels. "
        "Give a smaller area to map, or multilook the image first."
    )
    require_memory(rows * columns * bytes_per_pixel, advice.format(rows=rows, columns=columns))
    message = tr("Matrix: {matrix}, {columns:,} × {rows:,} pixels")
    progress.info(message.format(matrix=scene.matrix, rows=rows, columns=columns))

    values = scene.read(window, progress.part(0, 0.5))
    if mask is not None:
        values[:, mask.burn(window) == 0] = np.nan
    pixels = cancellable(partial(usable_pixels, values), progress.part(0.5, 1))
    if not len(pixels):
        progress.warn(tr("{name} has no pixel with data.").format(name=scene.name))
    return RadarImage(pixels, grid.clipped(window), "T" if len(values) == 9 else scene.letter)


def _mask(inputs: Inputs, scene: PolsarScene) -> Shapes:
    if scene.grid.control_points:
        message = tr("{name} is placed by control points alone; geocode it to use an area to map.")
        raise CrownwiseError(message.format(name=scene.name))
    return Shapes(
        inputs.areas_on("MASK", scene.grid.frame, scene.grid.shape, scene.name).geometries
    )


def _refuse_overwriting(scene: PolsarScene, outputs: Outputs) -> None:
    for plane in scene.planes:
        if any(place.overlaps(Place(plane.path)) for place in outputs.places):
            message = tr("An output would overwrite {path}, which is a plane of the input.")
            raise CrownwiseError(message.format(path=plane.path))
