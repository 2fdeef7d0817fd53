"""Teach the crown network from corrected crowns."""

from __future__ import annotations

from typing import Any, cast

from qgis.core import (
    QgsProcessingOutputBoolean,
    QgsProcessingOutputNumber,
)

from ...core import CrownwiseError, Progress
from ...core.crowns.mapping import ByNetwork
from ...core.crowns.prediction import shipped_model
from ...core.crowns.teaching import Taught, TrainingCrowns, teach
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from . import planning, raster_kind


class TeachCrowns(Algorithm):
    GROUP = "crowns"
    PAGE = "teaching"

    def displayName(self) -> str:
        return tr("Teach crowns")

    def keywords(self) -> str:
        return tr("train,fine-tune,transfer learning,neural network,model,ITC,corrections")

    def shortHelpString(self) -> str:
        return tr(
            "Adapts the crown network to your own forest and sensor, from a patch in which every "
            "crown is right. Map a patch, correct it, and give it here; outlines or boxes that "
            "you drew will do too. About a hundred crowns are enough.\n"
            "Whatever is in the area and not in a crown is learnt as no tree, so leave none out.\n"
            "It checks itself on parts of the patch that it leaves out in turn, and logs the score "
            "before and after. If teaching has not clearly helped, the file holds the model that "
            "it began with.\n"
            "Give the file to Map crowns or Count trees as the taught model."
        )

    def definitions(self) -> list[Any]:
        hint = tr("Where the crowns are complete. If not set: the crowns and the gaps between.")
        start = planning.model_parameter()
        start.setDescription(tr("Model to begin with"))
        return [
            p.raster("INPUT", tr("Image, canopy heights or surface model")),
            p.features("CROWNS", tr("Correct crowns"), [p.POLYGONS], tr("Outlines or boxes.")),
            p.features("AREA", tr("Area that was checked"), [p.POLYGONS], hint, optional=True),
            planning.heights_parameter(),
            start,
            p.advanced(planning.min_height_parameter()),
            p.bands(),
            raster_kind.parameter(),
            p.height_unit(),
            p.file_output(
                "OUTPUT", tr("Taught model"), tr("Crown models (*.npz)"), by_default=True
            ),
            QgsProcessingOutputNumber("F1_BEFORE", tr("F1 before teaching")),
            QgsProcessingOutputNumber("F1_AFTER", tr("F1 after teaching, on crowns left out")),
            QgsProcessingOutputBoolean("IMPROVED", tr("Whether the taught model was kept")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        bands = planning.read_bands(inputs, raster_kind.chosen(inputs))
        scene, path = bands.scene, outputs.file("OUTPUT")
        model = planning.read_model(inputs) or shipped_model()
        crowns = inputs.areas_on("CROWNS", scene.frame, scene.shape, scene.name).geometries
        area = []
        if inputs.given("AREA"):
            area = inputs.areas_on("AREA", scene.frame, scene.shape, scene.name).geometries
        training = TrainingCrowns.of(crowns, area, scene.shape, progress.part(0, 0.02))
        message = tr("Teaching from {count:,} crowns of about {diameter:.3g} m, on {area:.3g} ha.")
        progress.info(
            message.format(
                count=len(training.crowns),
                diameter=training.diameter * scene.pixel_size,
                area=training.area.area * scene.pixel_size**2 / 10_000,
            )
        )
        given = planning.read_crown_input(inputs, bands, scene, model=model)
        if (plan := given.plan(progress.part(0.02, 0.1))) is None:
            raise CrownwiseError(tr("{name} holds nothing but nodata.").format(name=scene.name))
        taught = teach(cast(ByNetwork, plan.evidence), training, progress.part(0.1, 1))
        _report(taught, progress)
        if path:
            path.write_bytes(taught.model.to_bytes())
        outputs.value("F1_BEFORE", round(taught.before, 3))
        outputs.value("F1_AFTER", round(taught.after, 3))
        outputs.value("IMPROVED", taught.is_better)


def _report(taught: Taught, progress: Progress) -> None:
    message = tr("F1 on crowns that were left out: {before:.2f} before, {after:.2f} after.")
    progress.info(message.format(before=taught.before, after=taught.after))
    if not taught.is_better:
        progress.warn(
            tr(
                "Teaching did not clearly help, so the file holds the model that it began with. "
                "Correct more crowns, and check that none in the area is missing."
            )
        )
