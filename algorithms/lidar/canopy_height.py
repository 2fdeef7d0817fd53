"""Canopy heights from a point cloud."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsHillshadeRenderer, QgsProcessingParameterCrs, QgsProcessingParameterString

from ...core import CrownwiseError, Progress
from ...core.lidar import CanopyGrid
from ...core.lidar.clouds.canopy import CanopyRules, model_canopy
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.clouds.delivery import LEFT_OUT, open_delivery
from ..io.clouds.listing import list_tiles
from ..io.crs import crs_text
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from .cloud_source import cloud_parameters, cloud_source

_NODATA = -9999.0
_METRES_A_DEGREE = 111_000


class CanopyHeight(Algorithm):
    GROUP = "lidar"
    PAGE = "canopy-heights"

    def displayName(self) -> str:
        return tr("Canopy heights from a point cloud")

    def keywords(self) -> str:
        return tr("CHM,DSM,DTM,canopy height model,normalize,ground,LAS,LAZ,ALS,laser")

    def shortHelpString(self) -> str:
        return tr(
            "Makes one canopy height model from a LAS or LAZ file, or from all the tiles of a "
            "survey: each pixel holds the height in metres of its highest return above the "
            "ground. A tile that is damaged is named in the log and left out. So that none spoils "
            "the rest, each is compared with its neighbours, and an odd one is named.\n"
            "The ground is class 2 where the cloud has it. Elsewhere, as in a drone's cloud, it "
            "is found among the lowest returns, and the log says where it is only a guess.\n"
            "Birds, fog and low noise are removed, flagged or not. Buildings, wires and bridges "
            "are left out if they are classified.\n"
            "Pits, where a pulse slipped deep into a crown, and small gaps between pulses are "
            "filled. Wide gaps such as lakes stay nodata.\n"
            "LAZ is read through the PDAL that comes with QGIS, or faster by the Python library "
            "lazrs. With neither, the log gives the command that installs lazrs."
        )

    def definitions(self) -> list[Any]:
        leave_out = QgsProcessingParameterString(
            "LEAVE_OUT", tr("Classes to leave out"), " ".join(map(str, LEFT_OUT)), optional=True
        )
        return [
            *cloud_parameters(),
            p.number(
                "RESOLUTION",
                tr("Pixel size in metres (0 = from the point density)"),
                0,
                tr("Most pixels should get a pulse: 0.5 m needs about 4 pulses per square metre."),
            ),
            p.explained(
                leave_out,
                tr(
                    "6 is buildings, 13, 14 and 16 are wires, 17 is bridges, 19 is overhead "
                    "structures, and 22 is what changed between flights. Add 15 for pylons. "
                    "Noise (7 and 18) and withheld points are always left out."
                ),
            ),
            *(p.advanced(p.added_later(flag)) for flag in _flags()),
            p.advanced(
                p.flag(
                    "FILL",
                    tr("Fill pits and small gaps"),
                    True,
                    tr("Untick this for the plain highest return in each pixel."),
                )
            ),
            p.advanced(
                p.explained(
                    QgsProcessingParameterCrs("CRS", tr("CRS of the cloud"), optional=True),
                    tr("For a file that declares no CRS, or a wrong one. Nothing is reprojected."),
                )
            ),
            p.height_unit(tr("A file that does not say is taken to use the unit of its CRS.")),
            p.tile_size(),
            *p.workers(),
            p.raster_output("OUTPUT", tr("Canopy heights"), by_default=True),
            p.raster_output(
                "OUTPUT_TERRAIN", tr("Terrain"), tr("The ground's elevation in metres.")
            ),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        crs = crs_text(self.parameterAsCrs(inputs.parameters, "CRS", inputs.context))
        source, left_out = cloud_source(inputs), _classes(inputs.text("LEAVE_OUT"))
        cloud = open_delivery(
            Path(source).name,
            list_tiles(source),
            progress.part(0, 0.02),
            crs,
            inputs.height_unit(),
            left_out,
        )
        rules = CanopyRules(
            fill=inputs.flag("FILL"),
            remove_noise=inputs.flag("REMOVE_NOISE"),
            use_class=inputs.flag("GROUND_CLASS"),
            terrain=outputs.wanted("OUTPUT_TERRAIN"),
        )
        tallest = 1.0

        def style(layer: Any) -> None:
            styles.heights(float(np.ceil(tallest / 4) * 4))(layer)

        with inputs.engine() as engine:
            surveys = cloud.survey(engine, progress.part(0.02, 0.5))
            survey = replace(surveys[0], bounds=np.vstack([each.bounds for each in surveys]))
            grid = CanopyGrid.covering(survey, inputs.number("RESOLUTION") or survey.resolution)
            message = tr("Pulses per square metre: {density:.1f}. Pixel size: {size:g} m.")
            progress.info(message.format(density=survey.pulse_density, size=grid.pixel_size))
            if rules.terrain and all(each.is_normalised for each in surveys):
                progress.warn(tr("The cloud has no elevations, so its terrain is 0 everywhere."))
            frame = cloud.frame(grid.west, grid.north, grid.pixel_size)
            rasters = [
                outputs.raster(name, frame, grid.shape, np.float32, _NODATA, look)
                for name, look in (("OUTPUT", style), ("OUTPUT_TERRAIN", _hillshade))
            ]
            for sink in filter(None, rasters):
                sink.dataset.GetRasterBand(1).SetUnitType("metre")
            steps = progress.part(0.5, 1)
            for tile in model_canopy(surveys, grid, rules, engine, steps, cloud.locate):
                tallest = float(np.fmax.reduce(tile.heights, axis=None, initial=tallest))
                for raster, values in zip(rasters, (tile.heights, tile.terrain)):
                    if raster and values is not None:
                        raster.write(tile.window, np.where(np.isnan(values), _NODATA, values))


def _flags() -> list[Any]:
    return [
        p.flag(
            "GROUND_CLASS",
            tr("Use the ground class where there is one"),
            True,
            tr("Untick this if class 2 is wrong, and the ground is found everywhere."),
        ),
        p.flag(
            "REMOVE_NOISE",
            tr("Remove birds and fog"),
            True,
            tr("Untick this if slender trees that stand alone lose their tops."),
        ),
    ]


def _classes(text: str) -> list[int]:
    words = re.findall(r"[^\s,;]+", text)
    if not all(re.fullmatch("[0-9]{1,3}", word) and int(word) < 256 for word in words):
        message = tr("The classes to leave out are '{text}'. Give numbers up to 255: 6 14 17.")
        raise CrownwiseError(message.format(text=text))
    return [int(word) for word in words]


def _hillshade(layer: Any) -> None:
    renderer = QgsHillshadeRenderer(layer.dataProvider(), 1, 315, 45)
    if layer.crs().isGeographic():
        renderer.setZFactor(1 / _METRES_A_DEGREE)
    layer.setRenderer(renderer)
