"""The parts of the counting reports."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.counting.classification.confusion import Confusion, share_correct
from ...core.counting.classification.discriminant import independent_variables, select_variables
from ...core.counting.evidence import CountEvidence
from ...core.counting.training import TrainingPixels
from ...core.raster.coarsened import Coarsened
from ...core.raster.scene import Scene, Window
from ...core.runtime.text import tr
from ..report import Report, Series, draw_picture, draw_plot, stretched

_DOTS_A_CLASS = 400
_PICTURE_SIDE, _CROWNS_ACROSS, _WIDEST_VIEW = 1200, 80, 6000
_SURE, _UNSURE, _UNSURE_BELOW = (255, 225, 77), (255, 77, 210), 0.8


def add_scatter(
    report: Report, pixels: TrainingPixels, classes: Sequence[str], bands: Sequence[int]
) -> None:
    """Plot the training pixels on the two bands that part the classes best."""
    useful = independent_variables(pixels.values)
    ranked = [useful[i] for i in select_variables(pixels.values[:, useful], pixels.codes)]
    columns = list(dict.fromkeys([*ranked, *useful, 0]))[:2]
    axes = [(tr("Band {band}").format(band=bands[c]), pixels.values[:, c]) for c in columns]
    (x_label, x), (y_label, y) = [*axes, (tr("Sample"), pixels.samples + 1)][:2]
    series = []
    for code, name in enumerate(classes):
        members = np.flatnonzero(pixels.codes == code)
        shown = members[:: len(members) // _DOTS_A_CLASS + 1]
        series.append(Series(name, x[shown], y[shown], "points"))
    report.heading(tr("Classes"))
    report.figure(
        draw_plot(series, x_label, y_label),
        tr("The samples' pixels. Classes that overlap here are hard to tell apart by colour."),
    )


def add_evidence(report: Report, evidence: CountEvidence) -> None:
    report.heading(tr("How far to trust the count"))
    report.note(
        tr(
            "The count's error has not been measured: that takes trees counted independently. "
            "Mark every tree in a few plots chosen at random, and run Assess accuracy on them. "
            "What follows can show that a count is poor, but not that it is right."
        )
    )
    if evidence.sample_table.any():
        report.paragraph(
            tr(
                "Trees on the samples. The method learnt from these very places, so expect it to "
                "do worse elsewhere."
            )
        )
        names = tr("On the class to count"), tr("On other classes")
        report.table(
            [tr("Samples"), tr("No tree"), tr("One tree"), tr("Several")],
            ([name, *row] for name, row in zip(names, evidence.sample_table)),
        )
    report.paragraph(
        tr(
            "The count at other minimum confidences; this run used {least:g}. The more it changes, "
            "the more of it rests on borderline trees. This is not a margin of error: hidden "
            "trees, and crowns counted twice or as one, do not show in it."
        ).format(least=evidence.least)
    )
    report.table(
        [tr("Minimum confidence"), *(f"{level:g}" for level in evidence.confidences)],
        [[tr("Trees"), *evidence.counts]],
    )


def add_pixel_confusion(report: Report, confusion: Confusion) -> None:
    explanation = tr(
        "These tables count the pixels in the samples, not trees, so they are not the accuracy "
        "of a count. Every pixel can be right while touching crowns are counted as one."
    )
    add_confusion(report, tr("Accuracy of the pixels"), confusion, explanation, tr("pixels"))


def add_confusion(
    report: Report, heading: str, confusion: Confusion, explanation: str, things: str
) -> None:
    report.heading(heading)
    report.paragraph(explanation)
    report.paragraph(
        tr(
            "Rows are the true classes, and columns are the classes given. An apparent table "
            "tests the rule on what it learnt from, which flatters it. In a cross-validated one, "
            "each sample is classified by a rule that did not see it; a class with a single "
            "sample cannot be tested in that way."
        )
    )
    add_confusion_tables(report, confusion, things)


def add_confusion_tables(report: Report, confusion: Confusion, things: str) -> None:
    """`things` says what the tables count, in the plural."""
    apparent = tr("Apparent: {share:.1%} of {things} correct.")
    validated = tr("Cross-validated: {share:.1%} of {things} correct.")
    for table, words in ((confusion.apparent, apparent), (confusion.validated, validated)):
        if table.any():
            report.paragraph(words.format(share=share_correct(table), things=things))
            report.table(
                ["", *confusion.names, tr("Correct, %")],
                (
                    [name, *row, 100 * row[index] / sum(row) if any(row) else None]
                    for index, (name, row) in enumerate(zip(confusion.names, table.tolist()))
                ),
            )


class DetectionPicture:
    """The trees over the image, or over a part of a large one.

    That part lies around the first of the (n, 2) `targets`, or with none, in the middle.
    """

    def __init__(self, scene: Scene, targets: np.ndarray, diameter: float) -> None:
        centre, self._part = np.array(scene.shape[::-1]) / 2, tr("This is the middle of the image.")
        if len(targets):
            centre = targets[0]
            self._part = tr("This is the part of the image around the first target sample.")
        side = min(max(_CROWNS_ACROSS * diameter, _PICTURE_SIDE), _WIDEST_VIEW)
        self._scene = Coarsened(scene, int(np.ceil(min(side, max(scene.shape)) / _PICTURE_SIDE)))
        self._diameter = diameter / self._scene.step
        shape = np.array(self._scene.shape)
        size = np.minimum(shape, _PICTURE_SIDE)
        corner = np.clip(centre[::-1] // self._scene.step - size // 2, 0, shape - size).astype(int)
        self._window = Window(*corner.tolist(), *(corner + size).tolist())
        self._trees = [np.zeros((0, 3))]

    def note(self, trees: np.ndarray) -> None:
        """Take rows of x, y and confidence."""
        x, y = trees[:, :2].T / self._scene.step
        placed = np.column_stack([x - self._window.left, y - self._window.top, trees[:, 2]])
        self._trees.append(placed[self._window.contains(y, x)])

    def add_to(self, report: Report) -> None:
        zoom = _PICTURE_SIDE // max(self._window.shape)
        picture = stretched(self._scene.read(self._window)).repeat(zoom, 1).repeat(zoom, 2)
        radius = float(np.clip(0.3 * self._diameter * zoom, 5, 40))
        offsets = np.argwhere(np.ones((2 * int(radius) + 7,) * 2)) - int(radius) - 3
        off_ring = np.abs(np.hypot(*offsets.T) - radius)
        trees = np.concatenate(self._trees)
        unsure = trees[:, 2] < _UNSURE_BELOW
        for chosen, colour, width in (
            (trees, (0, 0, 0), 2.2),
            (trees[~unsure], _SURE, 1.2),
            (trees[unsure], _UNSURE, 1.2),
        ):
            places = (chosen[:, None, 1::-1] * zoom).astype(int) + offsets[off_ring < width]
            rows, columns = places.reshape(-1, 2).T
            shown = Window(0, 0, *picture.shape[1:]).contains(rows, columns)
            picture[:, rows[shown], columns[shown]] = np.array(colour)[:, None]
        report.heading(tr("Detections"))
        caption = tr("Yellow rings are trees found with a confidence of 0.8 or more; pink, less.")
        if self._window.shape != self._scene.shape:
            caption += " " + self._part
        report.figure(draw_picture(picture), caption)
