"""Map crowns in one step."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.crowns import map_tiles, plan_crowns
from ...core.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.layers.features import LINES, POLYGONS
from ..io.outputs import Outputs
from . import raster_kind
from .map_outputs import MapOutputs


class MapCrowns(Algorithm):
    GROUP = "crowns"

    def displayName(self) -> str:
        return tr("Map crowns")

    def keywords(self) -> str:
        return tr(
            "ITC,individual tree,delineation,segmentation,treetop,watershed,CHM,DSM,RGB,drone,UAV"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Outlines every tree crown in an aerial image, a canopy height model or a surface "
            "model, and marks its top. Only the raster is needed.\n"
            "The crown diameter matters most: measure a middling crown on the map, or leave 0 to "
            "have it estimated. If crowns come out split, raise it; if they come out joined, "
            "lower it.\n"
            "On an image, draw about five typical crowns as examples. They give the size, and "
            "teach it to tell your trees from grass, soil and shadow.\n"
            "Each crown has a likeness from 0 to 1. Check the low ones first."
        )

    def definitions(self) -> list[Any]:
        return [
            p.raster("INPUT", tr("Image, canopy heights or surface model")),
            p.crown_diameter(),
            p.features(
                "EXAMPLES",
                tr("Example crowns"),
                [p.POLYGONS],
                tr("About five crowns as polygons or boxes, with one of each kind of tree."),
                optional=True,
            ),
            p.mask(),
            raster_kind.parameter(),
            p.height_unit(),
            p.tile_size(),
            *p.workers(),
            p.layer_output("OUTPUT", tr("Crowns"), p.POLYGONS, by_default=True),
            p.layer_output("OUTPUT_TOPS", tr("Tree tops"), p.POINTS, by_default=True),
            p.layer_output(
                "OUTPUT_ISOLS",
                tr("ISOLs with their crowns"),
                p.POLYGONS,
                tr("The pieces that the crowns were built from. The break-point dock needs them."),
            ),
            p.layer_output(
                "OUTPUT_HIERARCHY",
                tr("Hierarchy"),
                p.TABLE,
                tr("A row for each ISOL and each merge. The break-point dock needs it."),
            ),
            QgsProcessingOutputNumber("TREE_COUNT", tr("Number of trees")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        scene = inputs.masked(inputs.image_or_heights("INPUT")).visible()
        examples = []
        if inputs.given("EXAMPLES"):
            drawn = inputs.features("EXAMPLES", scene.frame).of_kinds(POLYGONS, LINES)
            if not (examples := drawn.geometries):
                message = tr("{layer} has no polygons, so no examples are used.")
                progress.warn(message.format(layer=drawn.name))
        layers = MapOutputs(outputs, scene)
        with inputs.engine() as engine:
            diameter, kind = inputs.number("CROWN_DIAMETER"), raster_kind.chosen(inputs)
            plan = plan_crowns(
                scene, diameter, examples, kind, progress.part(0, 0.05), true_scale=scene.true_scale
            )
            if plan is None:
                progress.warn(tr("The raster holds no data in the area to map."))
            else:
                tiles = map_tiles(plan, engine, progress.part(0.05, 1), parts=layers.needs_parts)
                layers.write(plan, engine.tile_size, tiles, progress)
        if not layers.count:
            progress.warn(tr("No trees were found in {name}.").format(name=scene.name))
        outputs.value("TREE_COUNT", layers.count)
