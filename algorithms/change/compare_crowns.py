"""Compare two flights, tree by tree."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterField

from ...core import Progress
from ...core.change.job import compare_scenes
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..crowns import planning, raster_kind
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from .earlier_trees import read_earlier_trees
from .flights import read_flights
from .report import change_report
from .stand_layer import StandLayer
from .tree_layer import TreeLayer


class CompareCrowns(Algorithm):
    GROUP = "inventory"
    PAGE = "change"

    def displayName(self) -> str:
        return tr("Compare two flights")

    def keywords(self) -> str:
        return tr(
            "change detection,growth,harvest,felling,windthrow,storm,mortality,bark beetle,"
            "monitoring,multitemporal,before and after"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Finds which trees were lost, died, grew or are new between two flights. Give two "
            "images, or two rasters of heights. They may differ in pixel size, CRS, density and "
            "light, and are aligned first.\n"
            "The crowns of the earlier flight are measured again in the later one. Give your own "
            "crowns or a tree list, or they are mapped. With the tree list of Forest inventory, "
            "stands also get the volume lost.\n"
            "Heights give each tree's growth and its noise. Images tell which trees died; a "
            "leafless tree looks dead, so fly in the same season. A tree on nodata or in deep "
            "shadow is unsure.\n"
            "For a third flight, give the output as the earlier trees."
        )

    def definitions(self) -> list[Any]:
        names = QgsProcessingParameterField(
            "STAND_FIELD", tr("Stand name field"), None, "STANDS", optional=True
        )
        return [
            p.raster(
                "BEFORE", tr("Earlier flight"), tr("An image, canopy heights or a surface model.")
            ),
            p.raster(
                "AFTER", tr("Later flight"), tr("Of the same kind as the earlier one, on any grid.")
            ),
            p.features(
                "INPUT",
                tr("Earlier trees"),
                [p.POLYGONS, p.POINTS],
                tr("Crowns or points from any tool. If not set, the earlier flight is mapped."),
                optional=True,
            ),
            p.features(
                "STANDS",
                tr("Stands"),
                [p.POLYGONS],
                tr(
                    "Each polygon gets a row of the table. If not set, the whole area is one stand."
                ),
                optional=True,
            ),
            p.explained(
                names, tr("If not set: the first field of text that differs for every stand.")
            ),
            p.crown_diameter(),
            planning.min_height_parameter(),
            p.advanced(planning.model_parameter()),
            p.bands("BEFORE"),
            raster_kind.parameter(),
            p.height_unit(),
            p.tile_size(),
            p.threads(),
            p.layer_output("OUTPUT", tr("Change of trees"), p.ANY_GEOMETRY, by_default=True),
            p.layer_output("OUTPUT_STANDS", tr("Change of stands"), p.POLYGONS, by_default=True),
            p.report_output(
                tr("Report of change"),
                tr("The map, the stands, the growth, and pictures of the largest losses."),
            ),
            QgsProcessingOutputNumber(
                "SHIFT_X", tr("Metres that the later flight lies to the east")
            ),
            QgsProcessingOutputNumber(
                "SHIFT_Y", tr("Metres that the later flight lies to the north")
            ),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        warnings: list[str] = []
        progress = progress.noting(warnings)
        inputs = replace(inputs, progress=progress)
        flights = read_flights(inputs)
        stands = StandLayer(inputs, outputs, flights.scene)
        start = 0.25 if inputs.given("INPUT") else 0
        earlier = (
            read_earlier_trees(inputs, flights.scene, progress.part(0, start)) if start else None
        )
        trees = TreeLayer(outputs, flights.scene, earlier)
        with inputs.engine() as engine:
            given = flights.before, flights.after, earlier.trees if earlier else None
            result = compare_scenes(
                *given, engine, progress.part(start, 0.85), border=flights.border
            )
        outputs.results.update(SHIFT_X=0.0, SHIFT_Y=0.0)
        if result is None:
            return
        east, north = flights.shift_of(result.flights.alignment)
        outputs.results.update(SHIFT_X=east, SHIFT_Y=north)
        if moved := flights.describe(result.flights.alignment):
            progress.info(moved)
        for doubt in result.doubts:
            progress.warn(doubt)
        trees.write(result, progress.part(0.85, 0.96))
        table = stands.write(
            result, earlier.volumes if earlier else None, progress.part(0.96, 0.98)
        )
        progress.info(table.summary())
        if path := outputs.file("OUTPUT_REPORT"):
            change_report(flights, result, table, trees.shapes, warnings, progress).write(path)
