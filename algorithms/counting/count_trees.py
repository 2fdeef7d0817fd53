"""Count trees or fruit in one step."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.counting import Counter, Training, crown_width, train_default, train_published
from ...core.counting.evidence import CountEvidence
from ...core.counting.surroundings import thinned
from ...core.counting.training import gather_pixels, has_data, middles, usable_samples
from ...core.text import tr
from ...core.tiling import Engine
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from ..io.writing.layer_sink import POINT
from ..report import Report
from . import settings
from .published_report import add_comparison, add_judge, add_stages
from .report import DetectionPicture, add_evidence, add_pixel_confusion, add_scatter
from .zone_counts import ZoneCounts

_FIELDS = {"tree_id": int, "confidence": float, "zone_id": int}
_PLOTTED_SAMPLES = 100


class CountTrees(Algorithm):
    GROUP = "counting"

    def displayName(self) -> str:
        return tr("Count trees")

    def keywords(self) -> str:
        return tr(
            "tree detection,stem density,stocking,orchard,plantation,fruit,palm,RGB,drone,UAV"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Finds and counts the trees or fruit in an image, from a few samples that you draw.\n"
            "Put a point or a small polygon in the middle of about ten typical crowns, one sample "
            "a crown. Add twenty or more on everything else (soil, shadow, grass, roofs) under "
            "one or more other class names. If something is counted wrongly, add a sample on it.\n"
            "The best method learns the crowns' colour and shape. It parts crowns that touch and "
            "joins fruit that a leaf divides. The published method (Gleason 1976) runs Classify "
            "pixels, Cluster pixels and Classify clusters, and needs crowns that stand apart.\n"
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
                tr("Points or polygons in the middle of a few crowns, and on everything else.")
            ),
            p.text(
                "TARGET_CLASS",
                tr("Class to count"),
                tr("As it is written in the class field."),
                optional=False,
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
                    tr("Least confidence"),
                    0.5,
                    tr("Lower it if trees are missed; raise it if other things are counted."),
                    least=0.05,
                    most=0.99,
                )
            ),
            settings.bands_parameter(),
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
        image = settings.chosen_bands(inputs, inputs.image("INPUT").colours_first())
        training = settings.read_training(inputs, image.frame)
        target = settings.read_target(inputs, training)
        zones = ZoneCounts(inputs, outputs, image)
        points = outputs.layer("OUTPUT", _FIELDS, POINT, image.frame, styles.plain(styles.YELLOW))
        report_path = outputs.file("OUTPUT_REPORT")

        count, learnt = 0, None
        with inputs.engine() as engine:
            if has_data(image, training, progress):
                trained = (0.25, 0.6)[inputs.choice("METHOD")]
                learnt = _learn(inputs, image, training, target, engine, progress.part(0, trained))
                # The report also tells how many trees just failed to count.
                least = learnt.evidence.confidences[0] if report_path else learnt.evidence.least
                for found in learnt.counter.trees(engine, least, progress.part(trained, 0.88)):
                    trees = learnt.evidence.counted(found)
                    learnt.picture.note(trees)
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
        if report_path:
            name = training.classes[target]
            _report(image, name, count, zones, learnt, progress.part(0.94, 1)).write(report_path)


class _Learnt(NamedTuple):
    counter: Counter
    training: Training
    target: int
    width: float
    picture: DetectionPicture
    evidence: CountEvidence


def _learn(
    inputs: Inputs,
    image: RasterScene,
    training: Training,
    target: int,
    engine: Engine,
    progress: Progress,
) -> _Learnt:
    training = usable_samples(image, training, progress.part(0, 0.05))
    diameter = inputs.number("CROWN_DIAMETER")
    width = crown_width(image, training, target, diameter, progress.part(0.05, 0.4))
    progress = progress.part(0.4, 1)
    if inputs.choice("METHOD") == 0:
        counter = train_default(image, training, target, width, progress)
    else:
        strategy = settings.read_strategy(inputs, training.classes)
        rule, used = settings.read_rule(inputs), settings.read_measures(inputs)
        counter = train_published(
            image,
            training,
            target,
            width,
            strategy,
            rule,
            image.bands,
            engine,
            progress,
            measures=used,
        )
    first_target = middles(training.shapes)[training.codes == target][0]
    picture = DetectionPicture(image, first_target, width)
    evidence = CountEvidence(training, target, width, inputs.number("MIN_CONFIDENCE"))
    return _Learnt(counter, training, target, width, picture, evidence)


def _report(
    image: RasterScene,
    target: str,
    count: int,
    zones: ZoneCounts,
    learnt: _Learnt | None,
    progress: Progress,
) -> Report:
    report = Report(tr("Tree count"))
    report.paragraph(tr("The class '{target}' in {image}.").format(target=target, image=image.name))
    if learnt is None:
        report.note(tr("{name} holds nothing but nodata.").format(name=image.name))
        return report
    counter, training = learnt.counter, learnt.training
    report.numbers(
        {
            tr("Trees"): count,
            tr("Crown diameter, m"): learnt.width * image.pixel_size,
            tr("Samples"): len(training.shapes),
        }
    )
    if not image.frame.crs:
        report.note(tr("The image has no CRS, so read its map units or pixels for metres."))
    learnt.picture.add_to(report)
    zones.add_to(report)
    add_evidence(report, learnt.evidence)
    plotted = thinned(training, _PLOTTED_SAMPLES).points_as_discs(1.5)
    pixels = gather_pixels(image, plotted, progress.part(0, 0.3))
    add_scatter(report, pixels, training.classes, image.bands)
    confusion = counter.confusion(progress.part(0.3, 0.5))
    add_pixel_confusion(report, confusion)
    if counter.steps:
        run, judge = counter.steps
        add_stages(report, run.classifier, confusion)
        add_comparison(report, run, learnt.target, progress.part(0.5, 1))
        add_judge(report, judge)
    return report
