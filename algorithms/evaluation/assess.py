"""Crowns or counted trees scored against a reference."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...core import Progress
from ...core.assessment import Assessment, assess
from ...core.runtime.text import tr
from .. import parameters as p
from .. import styles
from ..base import Algorithm
from ..io.inputs import Inputs
from ..io.outputs import Outputs
from ..io.writing.layer_sink import POINT, POLYGON
from .assess_layers import TreeLayer, read_layers
from .assess_report import accuracy_report, rule_text, statuses

_FIELDS = {"status": str, "input_id": int, "ref_id": int, "iou": float, "offset_m": float}
_BOXES = (None, False, True)
_STEM_RADIUS = 0.5
_BATCH = 2000


class Assess(Algorithm):
    GROUP = "evaluation"
    PAGE = "assess"

    def displayName(self) -> str:
        return tr("Assess accuracy")

    def keywords(self) -> str:
        return tr("validation,evaluation,precision,recall,F1,IoU,ground truth,reference,ITC")

    def shortHelpString(self) -> str:
        return tr(
            "Scores mapped crowns or counted trees against trees that you trust: drawn crowns, "
            "boxes, or field stems. Trees are matched one to one.\n"
            "Precision is the share of the mapped trees that match, recall is the share of the "
            "reference trees that were found, and F1 balances the two; 1 is perfect.\n"
            "The output marks each mapped tree as matched, split (a piece of one tree), merged "
            "(several trees in one) or extra, and adds the reference trees that were missed.\n"
            "If the reference covers only part of the map, give that part as the area, or every "
            "tree outside it will count as extra."
        )

    def definitions(self) -> list[Any]:
        return [
            p.features(
                "INPUT",
                tr("Mapped crowns or trees"),
                [p.POLYGONS, p.POINTS],
                tr("Polygons or points, from Crownwise or from any other tool."),
            ),
            p.features(
                "REFERENCE",
                tr("Reference crowns, boxes or stems"),
                [p.TABLE],
                tr("Polygons, points, or a table such as a CSV file with columns x and y."),
            ),
            p.features(
                "AREA",
                tr("Area that the reference covers"),
                [p.POLYGONS],
                tr("A crown of either layer counts if half of it lies in these polygons."),
                optional=True,
            ),
            p.number(
                "IOU",
                tr("Minimum overlap of matching crowns"),
                0.4,
                tr("Intersection over union: the area that two crowns share over all they cover."),
                most=1,
            ),
            p.number(
                "DISTANCE",
                tr("Greatest distance between matching points in metres"),
                6,
                tr("Used when both layers are points."),
            ),
            p.advanced(
                p.choice(
                    "COMPARE",
                    tr("Compare crowns by"),
                    [tr("Boxes if the reference is boxes"), tr("Outlines"), tr("Bounding boxes")],
                    tr("Choose bounding boxes when the mapped trees are a detector's boxes."),
                )
            ),
            p.layer_output("OUTPUT", tr("Assessed trees"), p.ANY_GEOMETRY, by_default=True),
            p.report_output(
                tr("Accuracy report"),
                tr("The scores, a map of the errors, and how the trees were matched."),
            ),
            QgsProcessingOutputNumber("PRECISION", tr("Precision")),
            QgsProcessingOutputNumber("RECALL", tr("Recall")),
            QgsProcessingOutputNumber("F1", tr("F1")),
            QgsProcessingOutputNumber(
                "COUNT_ERROR", tr("Count error, as a share of the reference")
            ),
            QgsProcessingOutputNumber("SPLITS", tr("Reference trees in several pieces")),
            QgsProcessingOutputNumber("MERGES", tr("Mapped crowns that hold several trees")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        found, reference = read_layers(inputs, progress.part(0, 0.4))
        iou, distance = inputs.number("IOU"), inputs.number("DISTANCE")
        result = assess(
            found.shapes,
            reference.shapes,
            iou=iou,
            distance=distance,
            boxes=_BOXES[inputs.choice("COMPARE")],
            progress=progress.part(0.4, 0.8),
        )
        rule = rule_text(found, reference, result, iou, distance)
        progress.info(rule)
        progress.info(
            tr("Precision {precision:.3f}, recall {recall:.3f}, F1 {f1:.3f}.").format(
                precision=result.precision, recall=result.recall, f1=result.f1
            )
        )
        _write_trees(outputs, found, reference, result, progress.part(0.8, 0.95))
        if path := outputs.file("OUTPUT_REPORT"):
            accuracy_report(found, reference, result, rule).write(path)
        outputs.value("PRECISION", result.precision)
        outputs.value("RECALL", result.recall)
        outputs.value("F1", result.f1)
        outputs.value("COUNT_ERROR", result.count_error)
        outputs.value("SPLITS", result.n_splits)
        outputs.value("MERGES", result.n_merges)


def _write_trees(
    outputs: Outputs, found: TreeLayer, reference: TreeLayer, result: Assessment, progress: Progress
) -> None:
    as_points = found.are_points if found.shapes else reference.are_points
    style = styles.categories("status", statuses(), fill=0.2)
    sink = outputs.layer("OUTPUT", _FIELDS, POINT if as_points else POLYGON, found.frame, style)
    if sink is None:
        return
    missed, total = result.missed, result.n_found + len(result.missed)
    for start in range(0, len(missed), _BATCH):
        batch = missed[start : start + _BATCH]
        shapes = [reference.shapes[index] for index in batch]
        if reference.are_points != as_points:
            shapes = [
                s.representative_point() if as_points else s.buffer(_STEM_RADIUS, 4) for s in shapes
            ]
        sink.add(shapes, {"status": "missed", "ref_id": reference.ids[batch]})
        progress.update(sink.count / total)
    partners = np.where(result.partner < 0, np.array(None), reference.ids[result.partner])
    columns = dict(zip(_FIELDS, (result.status, found.ids, partners, result.iou, result.distance)))
    for start in range(0, result.n_found, _BATCH):
        rows = slice(start, start + _BATCH)
        sink.add(found.shapes[rows], {name: column[rows] for name, column in columns.items()})
        progress.update(sink.count / total)
