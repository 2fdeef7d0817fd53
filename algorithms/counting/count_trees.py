"""Count trees or fruit in one step."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.counting.detection.surroundings import thinned
from ...core.counting.evidence import CountEvidence
from ...core.counting.methods import CountJob, Method
from ...core.counting.training import gather_pixels
from ...core.geometry.shapes import middles
from ...core.runtime.text import tr
from ...core.trees import Layer, fields_of
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..crowns import planning
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from ..io.writing.layer_sink import POINT
from ..report import Report
from . import settings
from .published_report import add_comparison, add_judge, add_stages
from .reading import read_job
from .report import DetectionPicture, add_evidence, add_pixel_confusion, add_scatter
from .zone_counts import ZoneCounts

_FIELDS = fields_of(Layer.COUNTED)
_PLOTTED_SAMPLES = 100


class CountTrees(Algorithm):
    GROUP = "counting"

    def displayName(self) -> str:
        return tr("Count trees")

    def keywords(self) -> str:
        return tr(
            "tree detection,stem density,stocking,orchard,plantation,fruit,palm,RGB,drone,UAV,"
            "street trees,neural network,tree tops,orthophoto,orthomosaic,aerial image"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Finds and counts the trees or fruit in an image. For trees seen from above, the image "
            "is enough: you get a point for each crown that Map crowns would outline.\n"
            "To count fruit or one kind of tree, or to correct a count, give samples. Put a point "
            "or a small polygon in the middle of about ten typical crowns, one sample a crown. Add "
            "twenty or more on everything else (soil, shadow, grass, roofs) under one or more "
            "other class names. If something is counted wrongly, add a sample on it.\n"
            "From samples, the best method learns the crowns' colour and shape. It parts crowns "
            "that touch and joins fruit that a leaf divides. Where trees vary in size, as in a "
            "town, it counts the network's crowns that look like the samples. The published method "
            "(Gleason 1976) runs Classify pixels, “Group pixels into possible trees” and “Accept "
            "or reject possible trees”, and needs samples and crowns that stand apart.\n"
            "You get a point for each tree with a confidence, the count and density of each zone, "
            "and a report."
        )

    def definitions(self) -> list[Any]:
        published = [
            *settings.strategy_parameters(),
            *settings.rule_parameters(),
            settings.measures_parameter(),
        ]
        for parameter in published:
            label = tr("Published method: {setting}").format(setting=parameter.description())
            parameter.setDescription(label)
        return [
            p.raster("INPUT", tr("Image"), tr("An orthophoto or a photograph, of any bands.")),
            *settings.training_parameters(
                tr(
                    "Points or polygons in the middle of a few crowns, and on everything else. "
                    "If not set, a trained network finds the trees."
                ),
                usual_field="class",
            ),
            p.text(
                "TARGET_CLASS",
                tr("Class to count"),
                tr("As it is written in the class field. Needed only with samples."),
            ),
            p.crown_diameter(),
            p.choice(
                "METHOD",
                tr("Method"),
                [tr("Best"), tr("As published (Gleason 1976)")],
                tr("Only the best method parts crowns that touch."),
            ),
            p.features(
                "ZONES",
                tr("Zones"),
                [p.POLYGONS],
                tr("Blocks or plots that each get a count. If not set, the image is one zone."),
                optional=True,
            ),
            p.advanced(
                p.number(
                    "MIN_CONFIDENCE",
                    tr("Minimum confidence"),
                    0.5,
                    tr("Lower it if trees are missed; raise it if other things are counted."),
                    least=0.05,
                    most=0.99,
                )
            ),
            planning.model_parameter(),
            p.bands(
                hint=tr(
                    "If not set: with samples, every band but transparency; without, red, green "
                    "and blue. Without samples, choose one band, or three in the order red, "
                    "green, and blue or infrared."
                )
            ),
            *map(p.advanced, published),
            p.tile_size(),
            *p.workers(),
            p.layer_output("OUTPUT", tr("Trees"), p.POINTS, by_default=True),
            p.layer_output("OUTPUT_ZONES", tr("Counts by zone"), p.POLYGONS, by_default=True),
            p.report_output(
                tr("Tree count report"), tr("The detections, checks on the count, and the classes.")
            ),
            QgsProcessingOutputNumber("TREE_COUNT", tr("Number of trees")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        image, job = read_job(inputs)
        zones = ZoneCounts(inputs, outputs, image)
        points = outputs.layer("OUTPUT", _FIELDS, POINT, image.frame, styles.plain(styles.YELLOW))
        report_path = outputs.file("OUTPUT_REPORT")

        count = 0
        with inputs.engine() as engine:
            if method := job.prepare(engine, progress.part(0, job.share)):
                training, least = method.training, inputs.number("MIN_CONFIDENCE")
                evidence = CountEvidence(training, method.target, method.width, least)
                targets = middles(training.shapes)[training.codes == method.target]
                picture = DetectionPicture(image, targets, method.width)
                if report_path:  # The report also tells how many trees just failed to count.
                    least = evidence.confidences[0]
                for found in method.trees(engine, least, progress.part(job.share, 0.88)):
                    trees = evidence.counted(found)
                    picture.note(trees)
                    columns = {
                        "tree_id": range(count + 1, count + 1 + len(trees)),
                        "confidence": trees[:, 2].round(3),
                        "zone_id": zones.tally(trees[:, :2]),
                    }
                    count += len(trees)
                    if points:
                        points.add(trees[:, :2], columns)
            zones.finish(engine, progress.part(0.88, 0.94))
        if not count:
            progress.warn(tr("No trees were found in {name}.").format(name=image.name))
        outputs.value("TREE_COUNT", count)
        if not report_path:
            return
        report = Report(tr("Tree count"))
        report.paragraph(_summary(job, image.name))
        if method:
            _add_totals(report, image, method, count)
            picture.add_to(report)
            zones.add_to(report)
            add_evidence(report, evidence)
            _add_learning(report, image, method, progress.part(0.94, 1))
        else:
            report.note(tr("{name} holds nothing but nodata.").format(name=image.name))
        report.write(report_path)


def _summary(job: CountJob, image: str) -> str:
    if job.samples is None:
        message = tr("The trees in {image}, found with no samples, as Map crowns finds them.")
        return message.format(image=image)
    message = tr("The class '{target}' in {image}.")
    return message.format(target=job.samples.classes[job.target], image=image)


def _add_totals(report: Report, image: RasterScene, method: Method, count: int) -> None:
    totals = {tr("Trees"): count, tr("Crown diameter, m"): method.width * image.pixel_size}
    if method.training.shapes:
        totals[tr("Samples")] = len(method.training.shapes)
    report.numbers(totals)
    if method.note:
        report.paragraph(method.note)
    if not image.frame.crs:
        report.note(tr("The image has no CRS, so read its map units or pixels for metres."))


def _add_learning(report: Report, image: RasterScene, method: Method, progress: Progress) -> None:
    """Show what was learnt from the samples, if there are any."""
    counter, training = method.counter, method.training
    if counter is None:
        return
    plotted = thinned(training, _PLOTTED_SAMPLES).points_as_discs(1.5)
    pixels = gather_pixels(image, plotted, progress.part(0, 0.3))
    add_scatter(report, pixels, training.classes, image.bands)
    confusion = counter.confusion(progress.part(0.3, 0.5))
    add_pixel_confusion(report, confusion)
    if counter.steps:
        run, judge = counter.steps
        add_stages(report, run.classifier, confusion)
        add_comparison(report, run, method.target, progress.part(0.5, 1))
        add_judge(report, judge)
