"""Canopy heights from a point cloud."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterCrs, QgsProcessingParameterFile

from ...core import Progress
from ...core.lidar import CanopyGrid, canopy_tiles, survey_cloud
from ...core.text import tr
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.clouds.las import open_cloud
from ..io.crs import crs_text
from ..io.inputs import Inputs
from ..io.outputs import Outputs

_NODATA = -9999.0


class CanopyHeight(Algorithm):
    GROUP = "lidar"

    def displayName(self) -> str:
        return tr("Canopy heights from a point cloud")

    def keywords(self) -> str:
        return tr("CHM,DSM,DTM,canopy height model,normalize,ground,LAS,LAZ,ALS,laser")

    def shortHelpString(self) -> str:
        return tr(
            "Makes a canopy height model from a LAS or LAZ file: each pixel holds the height in "
            "metres of its highest return above the ground.\n"
            "A cloud of elevations is normalised by its ground returns (class 2), so the ground "
            "has to be classified. Noise (classes 7 and 18) and withheld points are ignored.\n"
            "Pits, where a pulse slipped deep into a crown, and small gaps between pulses are "
            "filled. Wide gaps such as lakes stay nodata.\n"
            "This needs the Python libraries laspy and lazrs. If they are missing, the log gives "
            "the command that installs them."
        )

    def definitions(self) -> list[Any]:
        pattern = "LAS, LAZ (*.las *.laz *.LAS *.LAZ)"
        return [
            p.explained(
                QgsProcessingParameterFile("INPUT", tr("Point cloud"), fileFilter=pattern),
                tr("A LAS, LAZ or COPC file of elevations or of heights above the ground."),
            ),
            p.number(
                "RESOLUTION",
                tr("Pixel size in metres (0 = from the point density)"),
                0,
                tr("Most pixels should get a pulse: 0.5 m needs about 4 pulses per square metre."),
            ),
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
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        crs = crs_text(self.parameterAsCrs(inputs.parameters, "CRS", inputs.context))
        cloud = open_cloud(inputs.file("INPUT"), crs, inputs.height_unit(), progress)
        tallest = 1.0

        def style(layer: Any) -> None:
            styles.heights(float(np.ceil(tallest / 4) * 4))(layer)

        with inputs.engine() as engine:
            survey = survey_cloud(cloud, engine, progress.part(0, 0.3))
            grid = CanopyGrid.covering(survey, inputs.number("RESOLUTION") or survey.resolution)
            message = tr("Pulses per square metre: {density:.1f}. Pixel size: {size:g} m.")
            progress.info(message.format(density=survey.pulse_density, size=grid.pixel_size))
            frame = cloud.frame(grid.west, grid.north, grid.pixel_size)
            raster = outputs.raster("OUTPUT", frame, grid.shape, np.float32, _NODATA, style)
            if raster is None:
                return
            raster.dataset.GetRasterBand(1).SetUnitType("metre")
            for window, heights in canopy_tiles(
                cloud, survey, grid, engine, progress.part(0.3, 1), fill=inputs.flag("FILL")
            ):
                heights = np.nan_to_num(heights, nan=_NODATA)
                tallest = max(tallest, heights.max())
                raster.write(window, heights)
