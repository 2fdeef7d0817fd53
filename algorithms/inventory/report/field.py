"""The field data: what was done to its tables, and how it compares with the map."""

from __future__ import annotations

import numpy as np

from ....core.estimation import Sample
from ....core.inventory import Inventory
from ....core.inventory.equations.allometry import rmse
from ....core.inventory.field.adjustment import Adjustment
from ....core.runtime.text import tr
from ...report import Figure, Report, Series, draw_plot
from ...report.gallery import side_by_side
from ..reading import InventoryInput
from .stands import add_columns

_GREY, _SIZE = "#555555", (360, 260)


def add_field(report: Report, forest: InventoryInput, result: Inventory) -> None:
    if not (forest.field_log or len(forest.field.stems)):
        return
    report.heading(tr("The field data"), new_page=True)
    report.paragraph(tr("How the tables were read, and what was dropped, converted or doubted:"))
    report.items(forest.field_log)
    if result.adjustment is not None and result.adjustment.is_used.any():
        report.heading(tr("Field against mapped"))
        _add_plots(report, forest, result.adjustment)
    _add_matches(report, forest, result)


def _add_plots(report: Report, forest: InventoryInput, adjustment: Adjustment) -> None:
    used, field, mapped = np.flatnonzero(adjustment.is_used), adjustment.field, adjustment.mapped
    charts = [
        _line(
            adjustment.stems.sample, tr("Mapped trees per hectare"), tr("Field stems per hectare")
        )
    ]
    if np.isin(adjustment.volume.sample.mapped, mapped.volume).all():
        labels = tr("Mapped volume, m³/ha"), tr("Field volume, m³/ha")
        charts.append(_line(adjustment.volume.sample, *labels))
    report.figure(side_by_side([chart for chart in charts if chart.markup]))
    columns = {
        tr("Plot"): [forest.plot_names[plot] for plot in used],
        tr("Area, m²"): (10_000 * adjustment.hectares[used]).round().astype(int),
        tr("Field stems"): adjustment.n_stems[used],
        tr("Mapped trees"): mapped.n_counted[used],
        tr("Field stems per hectare"): field["stems"][used],
        tr("Field basal area, m²/ha"): field["basal_area"][used],
        tr("Mapped basal area, m²/ha"): mapped.basal_area[used],
        tr("Field volume, m³/ha"): field["volume"][used],
        tr("Mapped volume, m³/ha"): mapped.volume[used],
    }
    add_columns(report, columns)


def _line(sample: Sample, *labels: str) -> Figure:
    if not len(sample.field):
        return Figure("")
    series = [Series(tr("Field plots"), sample.mapped, sample.field, "points")]
    if sample.mapped.any():
        ends = np.array([0, sample.mapped.max()])
        series.append(Series(tr("Adjustment"), ends, sample.fitted(ends)))
        series.append(Series(tr("If every stem were mapped"), ends, ends, "dashed", _GREY))
    return draw_plot(series, labels[0], labels[1], _SIZE)


def _add_matches(report: Report, forest: InventoryInput, result: Inventory) -> None:
    matches, stems, charts, captions = result.calibration, forest.field.stems, [], []
    dbh = result.trees.dbh[matches.trees]
    if matches.curve is not None and matches.is_local:
        dbh = matches.curve.left_out
    heights = result.trees.heights[matches.trees]
    for field, mapped, labels, unit in (
        (stems.dbh, dbh, (tr("Field DBH (cm)"), tr("Estimated DBH (cm)")), "cm"),
        (stems.heights, heights, (tr("Field height (m)"), tr("Mapped height (m)")), "m"),
    ):
        both = np.isfinite(field[matches.stems] + mapped)
        if not both.any():
            continue
        x, y = field[matches.stems][both], mapped[both]
        ends = [min(x.min(), y.min()), max(x.max(), y.max())]
        series = [Series("", x, y, "points"), Series("", ends, ends, "dashed", _GREY)]
        caption = tr(
            "Stems that match a mapped tree: {count:,}. Mean error {bias:+.1f} {unit}, root mean "
            "square error {error:.1f} {unit}."
        )
        captions.append(
            caption.format(count=len(x), bias=np.mean(y - x), error=rmse(y, x), unit=unit)
        )
        charts.append(draw_plot(series, *labels, _SIZE))
    report.figure(side_by_side(charts, captions))
