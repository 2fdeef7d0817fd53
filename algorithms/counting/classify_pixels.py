"""Classify pixels by discriminant analysis."""

from __future__ import annotations

from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterFile

from ...core import CrownwiseError, Progress
from ...core.counting import Classifier, gather_pixels, train_classifier
from ...core.counting.classification.classifier import classifier_confusion, classify_window
from ...core.counting.classification.comparison import PixelTraining
from ...core.counting.classification.storage import classifier_from_json, classifier_to_json
from ...core.counting.training import find_class, has_data, usable_samples
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.rasters.class_names import write_class_names
from ..io.rasters.scene import RasterScene
from ..report import COLOURS, Report
from . import settings
from .published_report import add_comparison, add_stages
from .report import add_pixel_confusion, add_scatter


class ClassifyPixels(Algorithm):
    GROUP = "counting"
    IS_STEP = True

    def displayName(self) -> str:
        return tr("Classify pixels")

    def keywords(self) -> str:
        return tr("supervised classification,discriminant analysis,training,spectral,land cover")

    def shortHelpString(self) -> str:
        return tr(
            "Gives each pixel the class whose samples it most resembles, by discriminant analysis "
            "(Gleason 1976). Pass the result to “Group pixels into possible trees”, or use Count "
            "trees for all the steps at once.\n"
            "Draw samples of two or more classes. The report shows how well they can be told "
            "apart, and whether other bands, priors or stages would find the class to count "
            "better. You can save the classifier, and apply it without samples to other images "
            "with the same bands and lighting."
        )

    def definitions(self) -> list[Any]:
        saved = QgsProcessingParameterFile(
            "CLASSIFIER", tr("Saved classifier"), optional=True, fileFilter="JSON (*.json)"
        )
        discriminant, priors, *others = settings.strategy_parameters()
        return [
            p.raster("INPUT", tr("Image"), tr("An orthophoto or a photograph, of any bands.")),
            *settings.training_parameters(tr("Polygons or points on each class.")),
            p.text(
                "TARGET_CLASS",
                tr("Class to count"),
                tr(
                    "The report compares strategies for it, and “Group pixels into possible trees” "
                    "takes it up."
                ),
            ),
            p.explained(saved, tr("One saved by an earlier run, to use in place of samples.")),
            discriminant,
            priors,
            *map(p.advanced, others),
            settings.bands_parameter(),
            p.advanced(
                p.number(
                    "POINT_RADIUS",
                    tr("Radius of point samples in metres"),
                    0,
                    tr("With 0, a point stands for the one pixel under it."),
                )
            ),
            p.tile_size(),
            *p.workers(),
            p.raster_output(
                "OUTPUT", tr("Classes"), tr("Classes from 1, and 0 for nodata."), by_default=True
            ),
            p.raster_output(
                "OUTPUT_CONFIDENCE", tr("Confidence"), tr("The probability of each pixel's class.")
            ),
            p.file_output(
                "OUTPUT_CLASSIFIER", tr("Classifier"), "JSON (*.json)", tr("For other images.")
            ),
            p.report_output(
                tr("Pixel classification report"),
                tr("The classes, each stage's confusion tables, and strategies compared."),
            ),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        scene, report = inputs.image("INPUT"), Report(tr("Pixel classification"))
        if inputs.given("TRAINING") == inputs.given("CLASSIFIER"):
            raise CrownwiseError(tr("Give either samples or a saved classifier."))
        report_path = outputs.file("OUTPUT_REPORT")
        report.paragraph(scene.name)
        if inputs.given("CLASSIFIER"):
            classifier: Classifier | None = classifier_from_json(*inputs.stored("CLASSIFIER"))
        else:
            classifier = _train(
                inputs, scene, report if report_path else None, progress.part(0, 0.2)
            )

        names = classifier.names if classifier else []
        style = styles.palette(dict(enumerate(zip(cycle(COLOURS), names), 1)))
        dtype = np.uint8 if len(names) < 256 else np.uint16
        classes = outputs.raster("OUTPUT", scene.frame, scene.shape, dtype, 0, style)
        chances = outputs.raster("OUTPUT_CONFIDENCE", scene.frame, scene.shape, np.float32, np.nan)
        counts = np.zeros(len(names) + 1, int)
        if classifier:
            _describe(inputs, outputs, classifier, classes)
            work = partial(classify_window, scene.with_bands(classifier.bands), classifier)
            with inputs.engine() as engine:
                tiles = engine.tiles(scene.shape)
                for (values, chance), tile in zip(
                    engine.map(work, tiles, progress.part(0.2, 1)), tiles
                ):
                    counts += np.bincount(values.ravel(), minlength=len(counts))
                    if classes:
                        classes.write(tile, values.astype(dtype))
                    if chances:
                        chances.write(tile, chance)
        if not counts[1:].any():
            progress.warn(tr("{name} holds nothing but nodata.").format(name=scene.name))
        if report_path:
            report.heading(tr("Areas"))
            report.table(
                [tr("Value"), tr("Class"), tr("Pixels"), tr("Area, m²")],
                zip(range(1, len(counts)), names, counts[1:], counts[1:] * scene.pixel_size**2),
            )
            report.write(report_path)


def _train(
    inputs: Inputs, scene: RasterScene, report: Report | None, progress: Progress
) -> Classifier | None:
    """Return None for an image with no data."""
    scene = settings.chosen_bands(inputs, scene)
    training = settings.read_training(inputs, scene.frame)
    strategy = settings.read_strategy(inputs, training.classes)
    if not has_data(scene, training, progress):
        return None
    training = training.points_as_discs(inputs.number("POINT_RADIUS") / scene.pixel_size)
    training = usable_samples(scene, training, progress.part(0, 0.2))
    pixels = gather_pixels(scene, training, progress.part(0.2, 0.5))
    classifier = train_classifier(pixels, training.classes, scene.bands, strategy, progress)
    if report:
        add_scatter(report, pixels, training.classes, scene.bands)
        confusion = classifier_confusion(classifier, pixels, strategy, progress.part(0.5, 0.6))
        add_pixel_confusion(report, confusion)
        add_stages(report, classifier, confusion)
        if wanted := inputs.text("TARGET_CLASS").strip():
            run = PixelTraining(classifier, pixels, strategy)
            add_comparison(report, run, find_class(training.classes, wanted), progress.part(0.6, 1))
        else:
            report.paragraph(tr("Name a class to count, and strategies are compared for it here."))
    return classifier


def _describe(inputs: Inputs, outputs: Outputs, classifier: Classifier, raster: Any) -> None:
    """Log the legend, note it in the raster, and save the classifier."""
    for value, name in enumerate(classifier.names, 1):
        inputs.progress.info(tr("Value {value}: {name}").format(value=value, name=name))
    classes, wanted = classifier.classes, inputs.text("TARGET_CLASS").strip()
    target = classes[find_class(classes, wanted)] if wanted else None
    if raster:
        values = [[classes[code] for code in group] for group in classifier.outcomes]
        write_class_names(raster.dataset, values, target)
    if path := outputs.file("OUTPUT_CLASSIFIER"):
        path.write_text(classifier_to_json(classifier), encoding="utf-8")
