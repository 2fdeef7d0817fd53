"""The report of an assessment."""

from __future__ import annotations

import numpy as np

from ...core.assessment import Assessment
from ...core.runtime.text import tr
from .. import styles
from ..report import MapLayer, Report, Series, draw_map, draw_plot
from .assess_layers import TreeLayer

# The layer's bright colours are for dark imagery; these are the same hues for a white page.
_PAGE_COLOURS = {
    "matched": "#009e73",
    "split": "#e69f00",
    "merged": "#cc4fa7",
    "extra": "#2b9fe0",
    "missed": "#d52b1e",
}
_MOST_DRAWN = 1500


def statuses() -> dict[str, tuple[str, str]]:
    """Return the colour and the label of each status."""
    return {
        "matched": (styles.GREEN, tr("Matched")),
        "split": (styles.ORANGE, tr("Split: a piece of one tree")),
        "merged": (styles.MAGENTA, tr("Merged: several trees in one")),
        "extra": (styles.CYAN, tr("Extra")),
        "missed": (styles.RED, tr("Missed reference tree")),
    }


def rule_text(
    found: TreeLayer, reference: TreeLayer, result: Assessment, iou: float, distance: float
) -> str:
    if found.are_points and reference.are_points:
        return tr("Points match within {distance:g} m, one to one.").format(distance=distance)
    if found.are_points or reference.are_points:
        return tr("A point matches a crown that holds it, one to one.")
    if result.by_boxes:
        rule = tr("Crowns match where their bounding boxes overlap by {iou:g} or more, one to one.")
    else:
        rule = tr("Crowns match where their outlines overlap by {iou:g} or more, one to one.")
    return rule.format(iou=iou)


def accuracy_report(
    found: TreeLayer, reference: TreeLayer, result: Assessment, rule: str
) -> Report:
    report = Report(tr("Accuracy of {layer}").format(layer=found.name))
    summary = tr("{matched:,} of the {count:,} trees in {reference} were found.").format(
        matched=result.n_matched, count=result.n_reference, reference=reference.name
    )
    report.paragraph(f"{summary} {rule}")
    report.numbers(
        {
            tr("Precision"): f"{result.precision:.3f}",
            tr("Recall"): f"{result.recall:.3f}",
            tr("F1"): f"{result.f1:.3f}",
            tr("Count error"): f"{result.count_error:+.1%}",
        }
    )
    _add_map(report, found, reference, result)
    report.heading(tr("Counts"))
    report.table([], _counts(found, reference, result))
    if result.n_matched:
        _add_matches(report, found, reference, result)
    return report


def _counts(found: TreeLayer, reference: TreeLayer, result: Assessment) -> list[tuple[str, int]]:
    every = np.append(result.status, ["missed"] * len(result.missed))
    rows = [
        (tr("Mapped trees"), result.n_found),
        (tr("Reference trees"), result.n_reference),
        *((label, int(np.sum(every == status))) for status, (_, label) in statuses().items()),
        (tr("Reference trees in several pieces, matched or not"), result.n_splits),
        (tr("Mapped crowns that hold several trees, matched or not"), result.n_merges),
    ]
    if found.n_outside or reference.n_outside:
        rows.append((tr("Mapped trees outside the area"), found.n_outside))
        rows.append((tr("Reference trees outside the area"), reference.n_outside))
    return rows


def _add_map(report: Report, found: TreeLayer, reference: TreeLayer, result: Assessment) -> None:
    shapes = found.shapes + [reference.shapes[index] for index in result.missed]
    status = np.append(result.status, ["missed"] * len(result.missed))
    shown, caption = np.ones(len(shapes), bool), tr("Every scored tree.")
    if len(shapes) > _MOST_DRAWN:
        shown = _central(result)
        caption = tr("The {count:,} trees nearest the middle.").format(count=_MOST_DRAWN)
    layers = [
        MapLayer(
            label,
            [shapes[index] for index in np.flatnonzero(shown & (status == name))],
            _PAGE_COLOURS[name],
            fill=0 if name == "missed" else 0.35,
        )
        for name, (_, label) in statuses().items()
    ]
    report.figure(
        draw_map(
            [layer for layer in layers if len(layer.shapes)],
            "m" if found.frame.crs else tr("map units"),
        ),
        caption,
    )


def _central(result: Assessment) -> np.ndarray:
    """Return which found and missed trees lie in a square round the reference's central tree."""
    stems = result.reference.middles
    places = np.vstack([result.found.middles, stems[result.missed]])
    middle = stems[np.abs(stems - np.median(stems, axis=0)).max(axis=1).argmin()]
    nearest = np.argsort(np.abs(places - middle).max(axis=1), kind="stable")[:_MOST_DRAWN]
    return np.isin(np.arange(len(places)), nearest)


def _add_matches(
    report: Report, found: TreeLayer, reference: TreeLayer, result: Assessment
) -> None:
    matched = np.flatnonzero(result.partner >= 0)
    report.heading(tr("Matched trees"))
    rows = [(tr("Median offset (m)"), np.median(result.distance[matched]))]
    if found.are_points or reference.are_points:
        report.table([], rows)
        return
    area_over_diameter2 = 1 if result.by_boxes else np.pi / 4
    ours = np.sqrt(result.found.areas[matched] / area_over_diameter2)
    theirs = np.sqrt(result.reference.areas[result.partner[matched]] / area_over_diameter2)
    rows += [
        (tr("Mean overlap (intersection over union)"), result.iou[matched].mean()),
        (tr("Mean error of diameter (m)"), np.mean(ours - theirs)),
        (tr("Root mean square error of diameter (m)"), np.mean((ours - theirs) ** 2) ** 0.5),
    ]
    report.table([], rows)
    ends = [theirs.min(), theirs.max()]
    series = [Series("", theirs, ours, "points"), Series("", ends, ends, "dashed", "#555555")]
    plot = draw_plot(series, tr("Reference diameter (m)"), tr("Mapped diameter (m)"))
    report.figure(plot, tr("Crowns above the dashed line were mapped too large."))
