"""The report of a comparison."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...core import Progress
from ...core.change.findings import Change, Reason
from ...core.change.job import Comparison
from ...core.change.stands import StandChange
from ...core.runtime.text import tr
from ..report import MapLayer, Report, Series, draw_map, draw_plot
from ..report.gallery import draw_gallery
from .flights import FlightInput
from .loss_pictures import loss_pictures
from .stand_layer import StandTable
from .tree_layer import change_labels

# For each `Change`, on white paper.
_COLOURS = "#9ccfae", "#d7191c", "#e69f00", "#0072b2", "#777777"
_MOST_DOTS, _MOST_NAMES = 20_000, 40


def change_report(
    flights: FlightInput,
    result: Comparison,
    table: StandTable,
    shapes: Sequence[BaseGeometry],
    warnings: Sequence[str],
    progress: Progress,
) -> Report:
    """`shapes` are the crowns of all trees, or none if they are to be drawn as dots."""
    title = tr("Change from {before} to {after}")
    report = Report(title.format(before=flights.scene.name, after=flights.later_name))
    figures, counts = list(_figures(table.total, result).items()), 4 + result.flights.are_images
    report.numbers(dict(figures[:counts]))
    report.numbers(dict(figures[counts:]))
    for warning in warnings:
        report.note(warning)
    report.paragraph(flights.describe(result.flights.alignment))
    _add_map(report, flights, result, table, shapes)
    if table.rows:
        report.heading(tr("Stands"))
        rows = [_figures(row, result, table.total) for row in table.rows]
        report.table([tr("Stand"), *rows[0]], ([n, *r.values()] for n, r in zip(table.names, rows)))
    if pictures := loss_pictures(result, table.volumes, flights.scene.frame, progress):
        report.heading(tr("The largest losses"))
        report.paragraph(
            tr("Before on the left and after on the right, with the lost crowns in red.")
        )
        report.figure(draw_gallery(pictures, across=2))
    _add_growth(report, result)
    _add_unsure(report, result)
    return report


def _figures(
    sums: StandChange, result: Comparison, total: StandChange | None = None
) -> dict[str, object]:
    """Return those figures that the flights can give: a row of the table if `total` is given."""
    figures: dict[str, object] = dict(zip(change_labels(), sums[1:6]))
    if not result.flights.are_images:
        del figures[change_labels()[Change.DIED]]
    figures[tr("Canopy lost, m²")] = round(sums.lost_m2)
    figures[tr("Canopy gained, m²")] = round(sums.gained_m2)
    if not np.isnan((total or sums).vol_lost):
        figures[tr("Volume lost, m³")] = sums.vol_lost
        if result.flights.are_images:
            figures[tr("Volume died, m³")] = sums.vol_died
    if not np.isnan((total or sums).dh_mean):
        interval = tr("{low:.2f} to {high:.2f}").format(low=sums.dh_lo, high=sums.dh_hi)
        figures[tr("Mean growth, m")] = round(sums.dh_mean, 2)
        figures[tr("95% interval, m")] = None if np.isnan(sums.dh_mean) else interval
    return figures


def _add_map(
    report: Report,
    flights: FlightInput,
    result: Comparison,
    table: StandTable,
    shapes: Sequence[BaseGeometry],
) -> None:
    frame, layers = flights.scene.frame, []
    view = frame.north_up()
    for change in (Change.STANDING, Change.UNSURE, Change.NEW, Change.DIED, Change.LOST):
        rows = np.flatnonzero(result.findings.are(change))
        if len(rows):
            dots = view.points_to_map(result.xy[rows[:: len(rows) // _MOST_DOTS + 1]])
            drawn = [view.to_map(shapes[row]) for row in rows] if shapes else dots
            size = float(np.clip(200 / len(result.xy) ** 0.5, 2, 7))
            layers.append(MapLayer(change_labels()[change], drawn, _COLOURS[change], 0.6, size))
    if stands := [view.to_map(outline) for outline in table.outlines]:
        names = table.names if len(stands) <= _MOST_NAMES else []
        layers.append(MapLayer(tr("Stands"), stands, "#222222", 0, names=names))
    figure = draw_map(layers, "m" if frame.crs else tr("map units"))
    report.figure(figure, tr("Grid north is up.") if frame.crs else "")


def _add_growth(report: Report, result: Comparison) -> None:
    found = result.findings[result.findings.has_growth]
    if len(found) < 2:
        return
    growth = found.growth.astype(float)
    noise, spread = np.sqrt(np.mean(found.noise**2)), growth.std(ddof=1)
    report.heading(tr("Growth"))
    message = tr(
        "From tree to tree, growth has a standard deviation of {spread:.2f} m, and noise alone "
        "would give {noise:.2f} m. So about {share:.0%} of the variance is noise. Trust a stand's "
        "mean, and one tree's dh_m only where it is over twice its dh_sd_m."
    )
    share = min(noise**2 / max(spread**2, 1e-9), 1)
    report.paragraph(message.format(spread=spread, noise=noise, share=share))
    low, high = np.percentile(growth, [0.5, 99.5]) + np.array([-0.1, 0.1])
    counts, edges = np.histogram(growth, int(np.clip(len(growth) ** 0.5, 5, 40)), (low, high))
    series = [Series("", edges, counts, "histogram")]
    report.figure(draw_plot(series, tr("Height growth, m"), tr("Standing trees")))


def _add_unsure(report: Report, result: Comparison) -> None:
    causes = {
        Reason.NODATA: tr("A flight has no data there."),
        Reason.SHADOW: tr("The later image is in shadow there."),
        Reason.PARTLY: tr("Much of the crown has fallen, but not its whole top."),
        Reason.SPARSE: tr("The crown is so small that the later flight may have missed it."),
        Reason.UNSEEN: tr("The earlier flight shows no tree there either."),
    }
    counts = np.bincount(result.findings.reason, minlength=len(Reason))
    if rows := [
        (counts[why], why.name.lower(), text) for why, text in causes.items() if counts[why]
    ]:
        report.heading(tr("Why trees are unsure"))
        report.table([tr("Trees"), "change_why", tr("Cause")], rows)
