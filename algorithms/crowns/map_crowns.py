"""Map crowns in one step."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.crowns.mapping import map_scene
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.layers.features import LINES, POLYGONS
from ..io.outputs import Outputs
from . import kept_crowns, planning, raster_kind
from .map_outputs import MapOutputs


class MapCrowns(Algorithm):
    GROUP = "crowns"

    def displayName(self) -> str:
        return tr("Map crowns")

    def keywords(self) -> str:
        return tr(
            "ITC,individual tree,delineation,segmentation,treetop,watershed,CHM,DSM,RGB,drone,UAV,"
            "neural network,deep learning,tree detection,tree tops,orthophoto,orthomosaic,"
            "aerial image"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Outlines every tree crown in an aerial image, a canopy height model or a surface "
            "model, and marks its top. Only the raster is needed: a small trained network finds "
            "the crowns, on pixels from 2 cm to 1 m.\n"
            "If you have both an image and heights, give both. The map is better, and crowns get "
            "heights.\n"
            "If crowns come out split, give a larger crown diameter; if they come out joined, a "
            "smaller one. A few example crowns do the same. For a forest that the network "
            "misjudges, correct a patch and use Teach crowns.\n"
            "Each crown has a likeness from 0 to 1. Check the low ones first. To map again "
            "without losing your corrections, give them as the crowns to keep."
        )

    def definitions(self) -> list[Any]:
        return [
            p.raster("INPUT", tr("Image, canopy heights or surface model")),
            planning.heights_parameter(),
            p.crown_diameter(),
            p.features(
                "EXAMPLES",
                tr("Example crowns"),
                [p.POLYGONS],
                tr("About five typical crowns as polygons or boxes. They give the crown diameter."),
                optional=True,
            ),
            p.mask(),
            planning.min_height_parameter(),
            planning.model_parameter(),
            *map(p.advanced, kept_crowns.parameters()),
            p.bands(),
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
        bands = planning.read_bands(inputs, raster_kind.chosen(inputs))
        scene = inputs.masked(bands.scene)
        examples = []
        if inputs.given("EXAMPLES"):
            drawn = inputs.features("EXAMPLES", scene.frame).of_kinds(POLYGONS, LINES)
            if not (examples := drawn.geometries):
                message = tr("{layer} has no polygons, so no examples are used.")
                progress.warn(message.format(layer=drawn.name))
        given = planning.read_crown_input(inputs, bands, scene, examples)
        corrected, kept = kept_crowns.read_kept(inputs, scene)
        layers = MapOutputs(outputs, scene, corrected)
        with inputs.engine() as engine:
            plan, tiles = map_scene(given, engine, progress, parts=layers.needs_parts, kept=kept)
            layers.write_kept(plan, progress.part(0.05, 0.05))
            if plan is not None:
                layers.write(plan, engine.tile_size, tiles, progress)
        if not layers.count:
            progress.warn(tr("No trees were found in {name}.").format(name=scene.name))
        outputs.value("TREE_COUNT", layers.count)
