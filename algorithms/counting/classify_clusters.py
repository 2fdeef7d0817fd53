"""Judge each cluster a tree or not."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...core import CrownwiseError, Progress
from ...core.counting.clustering.verdicts import (
    DIAMETER,
    OTHER,
    SIZE,
    TREE,
    UNMARKED,
    mark_shapes,
    train_judge,
)
from ...core.geometry.shapes import middles
from ...core.runtime.text import tr
from ...core.trees.names import class_key
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.layers.features import POLYGONS, Features
from ..io.outputs import Outputs
from ..io.writing.layer_sink import POINT, POLYGON
from ..report import Report, Series, draw_plot
from . import settings
from .cluster_pixels import LENGTH_FIELDS
from .published_report import add_judge

_FIELDS = {"is_tree": int, "confidence": float}
_POINT_FIELDS = {"tree_id": int, "confidence": float}
_BATCH = 500


class ClassifyClusters(Algorithm):
    GROUP = "counting"
    IS_STEP = True

    def displayName(self) -> str:
        return tr("Accept or reject possible trees")

    def keywords(self) -> str:
        return tr(
            "supervised classification,discriminant analysis,objects,shape,counting,"
            "classify clusters,Gleason"
        )

    def shortHelpString(self) -> str:
        return tr(
            "Judges each cluster from “Group pixels into possible trees” a tree or not by its size "
            "and shape, and counts the trees (Gleason 1976).\n"
            "It learns from the clusters that your samples cover, and from those that you mark in "
            "a field: 1 for a tree, 0 for anything else. With fewer than five of either kind it "
            "uses a rule of size and shape instead, and says so."
        )

    def definitions(self) -> list[Any]:
        return [
            p.features(
                "INPUT",
                tr("Clusters"),
                [p.POLYGONS],
                tr("The output of “Group pixels into possible trees”."),
            ),
            *settings.training_parameters(tr("The samples from which the pixels were classified.")),
            p.text("TARGET_CLASS", tr("Class to count"), tr("Needed if there are samples.")),
            settings.field(
                "MARK_FIELD",
                tr("Field of marked clusters"),
                "INPUT",
                tr("1 marks a tree and 0 anything else; leave the other clusters empty."),
                optional=True,
            ),
            settings.measures_parameter(),
            p.crown_diameter(),
            p.layer_output("OUTPUT", tr("Judged clusters"), p.POLYGONS, by_default=True),
            p.layer_output("OUTPUT_POINTS", tr("Trees"), p.POINTS, by_default=True),
            p.report_output(
                tr("Cluster classification report"),
                tr("The clusters' scatter plot, the confusion tables and the measures compared."),
            ),
            QgsProcessingOutputNumber("TREE_COUNT", tr("Number of trees")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        clusters = inputs.features("INPUT").of_kinds(POLYGONS)
        measures, pixel_size = _measures(clusters)
        marks = _marks(inputs, clusters, progress.part(0.1, 0.4))
        diameter, used = inputs.number("CROWN_DIAMETER"), settings.read_measures(inputs)
        judge = train_judge(measures, marks, diameter, pixel_size, progress, used)
        confidence = judge.confidence(measures)
        is_tree = confidence > 0.5
        _write(outputs, clusters, is_tree, confidence.round(3), progress.part(0.4, 1))
        count = int(is_tree.sum())
        if not count:
            progress.warn(tr("No trees were found in {name}.").format(name=clusters.name))
        outputs.value("TREE_COUNT", count)

        if path := outputs.file("OUTPUT_REPORT"):
            report = Report(tr("Cluster classification"))
            report.numbers({tr("Trees"): count, tr("Clusters"): len(clusters)})
            x, y = np.log10(measures[:, SIZE]), np.log10(measures[:, DIAMETER] + 1)
            kinds = ((tr("tree"), is_tree), (tr("not a tree"), ~is_tree))
            series = [Series(name, x[chosen], y[chosen], "points") for name, chosen in kinds]
            labels = tr("Size in pixels, log₁₀"), tr("Diameter in pixels, log₁₀")
            report.figure(draw_plot(series, *labels), tr("Stringy clusters lie high."))
            add_judge(report, judge)
            report.write(path)


def _measures(clusters: Features) -> tuple[np.ndarray, float]:
    """Return the four measures in pixels, and the pixel size."""
    names = ("area_m2", "n_pixels", *LENGTH_FIELDS)
    try:
        values = np.array([clusters.column(name) for name in names], float).T
    except (CrownwiseError, ValueError, TypeError):
        message = tr(
            "{layer} needs the numeric fields {fields}. Make it with “Group pixels into possible "
            "trees”."
        )
        raise CrownwiseError(message.format(layer=clusters.name, fields=", ".join(names))) from None
    sound = (np.isfinite(values) & (values >= 0)).all(axis=1) & (values[:, :2] > 0).all(axis=1)
    if not sound.all():
        message = tr(
            "Feature {id} of {layer} lacks its measures. Run “Group pixels into possible trees” "
            "again."
        )
        raise CrownwiseError(message.format(id=clusters.ids[sound.argmin()], layer=clusters.name))
    size = float(np.sqrt(np.median(values[:, 0] / values[:, 1]))) if len(values) else 1.0
    return values[:, 1:] / [1, size, size, size], size


def _marks(inputs: Inputs, clusters: Features, progress: Progress) -> np.ndarray:
    marks = np.full(len(clusters), UNMARKED)
    if inputs.given("TRAINING"):
        training = settings.read_training(inputs, clusters.frame)
        target = settings.read_target(inputs, training)
        marks = mark_shapes(clusters.geometries, training, target, progress)
        if len(marks) and (marks == UNMARKED).all():
            message = tr("No sample lies on a cluster of {layer}; check the CRS of both.")
            progress.warn(message.format(layer=clusters.name))
    if inputs.given("MARK_FIELD"):
        meanings = {"1": TREE, "true": TREE, "0": OTHER, "false": OTHER}
        for index, value in enumerate(clusters.column(inputs.text("MARK_FIELD"))):
            if value is None or not class_key(value):
                continue
            if class_key(value) not in meanings:
                message = tr("Feature {id} is marked '{mark}'. Mark trees 1 and other clusters 0.")
                raise CrownwiseError(message.format(id=clusters.ids[index], mark=value))
            marks[index] = meanings[class_key(value)]
    return marks


def _write(
    outputs: Outputs,
    clusters: Features,
    is_tree: np.ndarray,
    confidence: np.ndarray,
    progress: Progress,
) -> None:
    carried, columns = clusters.carried(_FIELDS)
    columns.update(is_tree=is_tree.astype(int).tolist(), confidence=confidence.tolist())
    kinds = {1: (styles.YELLOW, tr("tree")), 0: (styles.MAGENTA, tr("not a tree"))}
    fields, frame = {**carried, **_FIELDS}, clusters.frame
    judged = outputs.layer("OUTPUT", fields, POLYGON, frame, styles.categories("is_tree", kinds))
    points = outputs.layer(
        "OUTPUT_POINTS", _POINT_FIELDS, POINT, frame, styles.plain(styles.YELLOW)
    )
    tree_ids = np.cumsum(is_tree)
    for start in range(0, len(clusters), _BATCH):
        progress.update(start / len(clusters))
        rows = slice(start, start + _BATCH)
        if judged:
            judged.add(clusters.geometries[rows], {name: c[rows] for name, c in columns.items()})
        if points:
            trees = start + np.flatnonzero(is_tree[rows])
            xy = middles([clusters.geometries[index] for index in trees])
            points.add(xy, {"tree_id": tree_ids[trees], "confidence": confidence[trees]})
