"""Give each crown a class."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterFile,
)

from ...core import Progress
from ...core.classes import ClassModel, classify_crowns
from ...core.classes.job import Classified
from ...core.runtime.text import listed, tr
from .. import parameters as p
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.layers.crown_batches import CrownBatches
from ..io.outputs import Outputs
from .class_layer import ClassLayer
from .reading import read_heights, read_image, read_samples
from .report import class_report


class ClassifyCrowns(Algorithm):
    GROUP = "crowns"
    PAGE = "classes"

    def displayName(self) -> str:
        return tr("Classify crowns")

    def keywords(self) -> str:
        return tr("species,dead trees,snags,mortality,health,multispectral,hyperspectral,classes")

    def shortHelpString(self) -> str:
        return tr(
            "Gives each crown or tree point a class, and the chance that it is right.\n"
            "With no samples, it tells living trees from dead ones, by colour and by infrared if "
            "the image has it. A leafless tree looks dead, so use an image from the growing "
            "season.\n"
            "With samples, it learns your own classes, such as species, from every band of the "
            "image and from any heights. Samples are points or polygons on the crowns, or a table "
            "of field stems; of the stems under a crown, it takes those that are large enough to "
            "be that tree. Give twenty or more of each class, spread over the area.\n"
            "Read the report before you use the classes: it says how often they were right in "
            "places left out. Colour alone seldom tells broadleaves apart; more bands do better.\n"
            "Save the model to classify another flight with the same bands."
        )

    def definitions(self) -> list[Any]:
        models = tr("Class models (*.json)")
        named = tr("If not set, the field that is named species or class.")
        model = QgsProcessingParameterFile(
            "MODEL", tr("Saved model"), optional=True, fileFilter=models
        )
        samples = tr("Points, polygons, or a table of stems with x, y and their DBH or height.")
        width = tr("For points. With 0, it comes from their field of crown sizes or their spacing.")
        bands = tr(
            "The bands to learn from; if not set, all. For living and dead trees: red, green, "
            "blue and any near infrared, in that order."
        )
        return [
            p.features("INPUT", tr("Crowns or tree points"), [p.POLYGONS, p.POINTS]),
            p.raster("IMAGE", tr("Image"), tr("Any bands, on any grid."), optional=True),
            p.raster("HEIGHTS", tr("Canopy heights"), tr("Used with samples."), optional=True),
            p.features("SAMPLES", tr("Samples"), [p.TABLE], samples, optional=True),
            p.field_of("SAMPLES", "CLASS_FIELD", tr("Class field"), named),
            p.explained(model, tr("A model from an earlier run, in place of samples.")),
            p.advanced(p.number("CROWN_DIAMETER", tr("Crown diameter in metres"), 0, width)),
            *map(p.advanced, p.stem_sizes("SAMPLES")),
            p.bands("IMAGE", bands),
            p.height_unit(),
            p.tile_size(),
            p.threads(),
            p.layer_output("OUTPUT", tr("Classified crowns"), p.ANY_GEOMETRY, by_default=True),
            p.file_output("OUTPUT_MODEL", tr("Class model"), models, tr("Needs samples.")),
            p.report_output(tr("Report")),
            QgsProcessingOutputNumber("ACCURACY", tr("Share of the samples right when left out")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        warnings: list[str] = []
        progress = progress.noting(warnings)
        inputs = replace(inputs, progress=progress)
        model = ClassModel.from_bytes(*inputs.stored("MODEL")) if inputs.given("MODEL") else None
        has_classes = model is not None or inputs.given("SAMPLES")
        image = read_image(inputs, every_band=has_classes)
        layer = CrownBatches(inputs, image.scene, "IMAGE" if inputs.given("IMAGE") else "HEIGHTS")
        samples = read_samples(inputs, image.scene) if inputs.given("SAMPLES") else None
        heights = read_heights(inputs, image) if has_classes else None
        crowns = layer.footprints(progress.part(0, 0.15))
        if not len(crowns):
            message = tr("{layer} has no trees to classify.")
            progress.warn(message.format(layer=layer.source.sourceName()))
        sink, report = ClassLayer(outputs, layer, image.scene.frame), outputs.file("OUTPUT_REPORT")
        with inputs.engine() as engine:
            result = classify_crowns(
                image.scene,
                crowns,
                samples,
                model=model,
                heights=heights,
                roles=image.roles,
                engine=engine,
                progress=progress.part(0.15, 0.85),
            )
        _log(result, progress)
        sink.write(result, progress.part(0.85, 1))
        if result.model and (path := outputs.file("OUTPUT_MODEL")):
            path.write_bytes(result.model.to_bytes())
        elif outputs.wanted("OUTPUT_MODEL"):
            progress.warn(tr("There are no samples, so no model is saved."))
        if report:
            names = layer.source.sourceName(), image.scene.name
            class_report(result, *names, warnings).write(report)
        accuracy = result.validation.accuracy if result.validation else math.nan
        outputs.results["ACCURACY"] = None if math.isnan(accuracy) else round(accuracy, 3)


def _log(result: Classified, progress: Progress) -> None:
    counts = [f"{name} {(result.codes == code).sum()}" for code, name in enumerate(result.names)]
    progress.info(tr("Crowns of each class: {counts}.").format(counts=listed(counts, 20)))
    if checked := result.validation:
        progress.info(checked.summary())
