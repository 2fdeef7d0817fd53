"""Teach the crown network from corrected crowns."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingOutputBoolean,
    QgsProcessingOutputNumber,
)

from ...core import Progress
from ...core.crowns.prediction import shipped_model
from ...core.crowns.teaching import Taught, teach
from ...core.runtime.text import tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from . import planning, raster_kind, teaching_sites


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
            "Whatever is in the area and not in a crown is learnt as no tree, so leave none out. "
            "You can add further rasters with their crowns, and treeless ones of whatever is taken "
            "for trees.\n"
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
            *teaching_sites.parameters(),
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
        path, model = outputs.file("OUTPUT"), planning.read_model(inputs) or shipped_model()
        sites = teaching_sites.read_sites(inputs, model, progress.part(0, 0.1))
        taught = teach(sites, progress.part(0.1, 1))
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
