"""The area-based approach."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
)

from ...core import Progress
from ...core.area.job import AreaJob
from ...core.area.storage import model_to_json
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.field.plots import plot_parameters
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from .layers import AreaLayers
from .reading import raster_type, read_area_input
from .report import area_report


class AreaModel(Algorithm):
    GROUP = "inventory"
    PAGE = "area"

    def displayName(self) -> str:
        return tr("Map a stand attribute from plots (area-based)")

    def keywords(self) -> str:
        return tr(
            "area-based approach,ABA,enhanced forest inventory,EFI,LiDAR metrics,percentiles,CHM,"
            "volume,biomass,basal area,regression,field plots,wall-to-wall,small-area estimation"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Relates a value measured on field plots, such as volume, biomass or basal area per "
            "hectare, to the canopy heights above them, and predicts it for every cell. No tree is "
            "outlined, so it works in closed hardwoods and on coarse data.\n"
            "It takes at least 5 plots, and does well from about 20 that run from the lowest "
            "forest to the tallest. It chooses a small equation by itself. The report gives its "
            "error on plots that were left out, and names the plots that fit badly.\n"
            "Each stand gets a mean, a total and a 95% interval. The map's second band is 1 where "
            "the canopy is beyond the plots' range, and the prediction is a guess.\n"
            "Save the model to use it on the next block. With no plots and no model, you get the "
            "raster of metrics."
        )

    def definitions(self) -> list[Any]:
        return [
            *_input_parameters(),
            p.raster_output(
                "OUTPUT",
                tr("Attribute map"),
                tr(
                    "Band 1 is the prediction, and band 2 is 1 beyond the plots' range. With no "
                    "plots and no model, it holds the metrics."
                ),
                by_default=True,
            ),
            p.layer_output("OUTPUT_STANDS", tr("Stands"), p.POLYGONS, by_default=True),
            p.raster_output(
                "OUTPUT_METRICS",
                tr("Canopy metrics"),
                tr("A named band for each metric. It can be the input of a later run."),
            ),
            p.file_output("OUTPUT_MODEL", tr("Area-based model"), "JSON (*.json)"),
            p.report_output(
                tr("Area-based report"),
                tr("The map, the stands, the equation and its error, ready to print."),
            ),
            QgsProcessingOutputNumber("RMSE", tr("Error on the plots, each left out in turn")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        doubts: list[str] = []
        progress = progress.noting(doubts)
        given = read_area_input(replace(inputs, progress=progress.part(0, 0.02)))
        cell_size, fitting = inputs.number("CELL_SIZE"), progress.part(0.02, 0.15)
        job = AreaJob.prepare(given.source, given.plots, given.model, cell_size, fitting)
        if job.model is None:
            progress.info(tr("With no plots and no model, only the metrics are written."))
        layers = AreaLayers(outputs, given, job)
        stands = given.stands.geometries if given.stands else None
        with inputs.engine() as engine:
            mapping = progress.part(0.15, 0.95)
            table = job.run(layers.write_tile, stands, engine, mapping, given.stand_names)
        outputs.results["RMSE"] = job.validation.rmse if job.validation else None
        if job.model is None or table is None:
            return
        layers.write_stands(table)
        if path := outputs.file("OUTPUT_MODEL"):
            path.write_text(model_to_json(job.model), "utf-8")
        if path := outputs.file("OUTPUT_REPORT"):
            area_report(given, job, job.model, table, layers.overview, doubts).write(path)


def _input_parameters() -> list[Any]:
    def field(layer: str, name: str, label: str, hint: str) -> Any:
        chosen = QgsProcessingParameterField(name, label, None, layer, optional=True)
        return p.explained(chosen, hint)

    saved = QgsProcessingParameterFile(
        "MODEL", tr("Saved model"), optional=True, fileFilter="JSON (*.json)"
    )
    return [
        p.raster(
            "INPUT",
            tr("Canopy heights, or metrics"),
            tr("Heights above the ground, or a raster with a band for each metric, from any tool."),
        ),
        p.features(
            "FIELD_PLOTS",
            tr("Field plots"),
            [p.TABLE],
            tr("Polygons, centres with a radius, or a table with x and y."),
            optional=True,
        ),
        field(
            "FIELD_PLOTS",
            "FIELD",
            tr("Measured field"),
            tr("What to map. For the stands' totals to hold, it is a value per hectare."),
        ),
        *plot_parameters(),
        p.features(
            "STANDS",
            tr("Stands"),
            [p.POLYGONS],
            tr("Each polygon gets a row of the table. If not set, the whole area is one stand."),
            optional=True,
        ),
        p.advanced(
            field(
                "STANDS",
                "STAND_FIELD",
                tr("Stand name field"),
                tr("If not set: the first field of text that differs for every stand."),
            )
        ),
        p.number(
            "CELL_SIZE",
            tr("Cell size in metres (0 = as the plots)"),
            0,
            tr("Cells should have the plots' area. With no plots and no model, 0 gives 20 m."),
        ),
        p.explained(
            saved, tr("From an earlier run. Any plots then check it and adjust the stands.")
        ),
        raster_type(),
        p.height_unit(),
        p.tile_size(),
        p.threads(),
    ]
