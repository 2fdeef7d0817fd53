"""The report of a classification: what was found, and how far to trust it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.classes.job import Classified
from ...core.classes.validation import Validation
from ...core.runtime.text import tr
from ..report import Report

_CHANCE_STEPS = 0, 0.4, 0.6, 0.8, 0.95, 1


def class_report(result: Classified, layer: str, image: str, warnings: Sequence[str]) -> Report:
    report, checked = Report(tr("Classes of {layer}").format(layer=layer)), result.validation
    counts = np.bincount(result.codes + 1, minlength=len(result.names) + 1)[1:]
    figures = {tr("crowns with a class"): counts.sum()}
    if checked:
        figures[tr("samples")] = checked.counts.sum()
        figures[tr("right when left out")] = _percent(checked.accuracy)
        figures[tr("right by always guessing the commonest class")] = _percent(checked.baseline)
    report.numbers(figures)
    for warning in warnings:
        report.note(warning)
    report.paragraph(_method(result).format(image=image))
    sums = np.bincount(result.codes + 1, np.nan_to_num(result.chances), len(counts) + 1)[1:]
    report.table(
        [tr("Class"), tr("Crowns"), tr("Share (%)"), tr("Mean chance of being right")],
        (
            [name, count, *((100 * count / counts.sum(), total / count) if count else (0, None))]
            for name, count, total in zip(result.names, counts, sums)
        ),
    )
    if checked and checked.confusion.any():
        _add_scores(report, checked)
        _add_calibration(report, checked)
    return report


def _method(result: Classified) -> str:
    if result.validation:
        return tr("The classes were learnt from the samples, in {image}.")
    if result.model:
        return tr("A saved model was applied to {image}. Nothing here checks it on this flight.")
    return tr(
        "The shipped model told living from dead in {image}. A leafless tree looks dead to it. "
        "Nothing here checks it on this flight, so look at some of the dead trees."
    )


def _add_scores(report: Report, checked: Validation) -> None:
    report.heading(tr("Accuracy"))
    report.paragraph(
        tr(
            "The samples were parted into {blocks} spatial blocks, and each block was classified "
            "by a model of the others. Precision is the share of the crowns given a class that "
            "have it, and recall the share of a class that was found. The mean F1 of the classes "
            "is {f1:.2f}. The commonest class is {name}."
        ).format(blocks=checked.n_blocks, f1=np.nanmean(checked.f1s), name=checked.commonest)
    )
    report.table(
        [tr("Class"), tr("Samples"), tr("Precision"), tr("Recall"), "F1"],
        zip(checked.names, checked.counts, checked.precisions, checked.recalls, checked.f1s),
    )
    report.heading(tr("Confusion table"))
    report.paragraph(tr("Each row is the samples' class, and each column the class given to them."))
    rows = ([name, *row] for name, row in zip(checked.names, checked.confusion))
    report.table(["", *checked.names], rows)


def _add_calibration(report: Report, checked: Validation) -> None:
    report.heading(tr("What class_p means"))
    steps = np.digitize(checked.chances, _CHANCE_STEPS[1:-1])
    report.table(
        ["class_p", tr("Samples"), tr("Mean chance of being right"), tr("Share that was right")],
        (
            [
                f"{low:g}–{high:g}",
                own.sum(),
                checked.chances[own].mean(),
                checked.are_right[own].mean(),
            ]
            for step, (low, high) in enumerate(zip(_CHANCE_STEPS, _CHANCE_STEPS[1:]))
            if (own := steps == step).any()
        ),
    )


def _percent(share: float) -> str | None:
    return None if np.isnan(share) else f"{share:.0%}"
