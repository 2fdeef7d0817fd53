"""The parts of the counting reports."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.coarsened import Coarsened
from ...core.counting.confusion import Confusion, share_correct
from ...core.counting.discriminant import independent_variables, select_variables
from ...core.counting.training import Pixels
from ...core.scene import Scene, Window
from ...core.text import tr
from ..report import Report, Series, draw_picture, draw_plot, stretched

_DOTS_A_CLASS = 400
_PICTURE_SIDE, _CROWNS_ACROSS, _WIDEST_VIEW = 1200, 80, 6000
_SURE, _UNSURE, _UNSURE_BELOW = (255, 225, 77), (255, 77, 210), 0.8


def add_scatter(
    report: Report, pixels: Pixels, classes: Sequence[str], bands: Sequence[int]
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


def add_confusion(report: Report, heading: str, confusion: Confusion) -> None:
    report.heading(heading)
    apparent = tr(
        "Apparent: {share:.1%} correct. The rule is tested on what it learnt from, which flatters "
        "it. Rows are the true classes, and columns are the classes given."
    )
    validated = tr(
        "Cross-validated: {share:.1%} correct. Each sample is classified by a rule that did not "
        "see it. A class with a single sample cannot be tested in this way."
    )
    for table, words in ((confusion.apparent, apparent), (confusion.validated, validated)):
        if table.any():
            report.paragraph(words.format(share=share_correct(table)))
            report.table(
                ["", *confusion.names, tr("Correct, %")],
                (
                    [name, *row, 100 * row[index] / sum(row) if any(row) else None]
                    for index, (name, row) in enumerate(zip(confusion.names, table.tolist()))
                ),
            )


class DetectionPicture:
    """The trees over the image, or over the part of a large image around a point (x, y)."""

    def __init__(self, scene: Scene, centre: np.ndarray, diameter: float) -> None:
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
        self._trees.append(placed[self._window.holds(y, x)])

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
            shown = Window(0, 0, *picture.shape[1:]).holds(rows, columns)
            picture[:, rows[shown], columns[shown]] = np.array(colour)[:, None]
        report.heading(tr("Detections"))
        caption = tr("Yellow rings are trees found with a confidence of 0.8 or more; pink, less.")
        if self._window.shape != self._scene.shape:
            caption += " " + tr("This is the part of the image around the first target sample.")
        report.figure(draw_picture(picture), caption)
