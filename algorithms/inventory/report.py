"""The report of an inventory, for the client."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.estimation import Estimate
from ...core.inventory import Inventory
from ...core.inventory.allometry import rmse
from ...core.inventory.findings import stand_notes, visible_only
from ...core.inventory.plots import Adjustment
from ...core.runtime.text import grouped, listed, tr
from ...core.version import VERSION
from ..report import Report, Series, draw_plot
from ..report.figures import round_step
from .layers import stand_columns
from .methods import methods
from .reading import InventoryInput
from .report_map import add_map

_MOST_ROWS = 1000
_GREY = "#555555"


def inventory_report(
    title: str, forest: InventoryInput, result: Inventory, doubts: list[str]
) -> Report:
    report = Report(title or tr("Forest inventory"))
    _add_summary(report, result)
    add_map(report, forest, result)
    _add_stands(report, forest, result)
    _add_distributions(report, forest, result)
    if result.adjustment is not None or len(result.calibration.stems):
        report.heading(tr("Field against mapped"))
    if result.adjustment is not None:
        _add_plots(report, forest, result.adjustment)
    _add_matches(report, forest, result)
    report.heading(tr("Methods"))
    made_with = tr("Made with Crownwise {version}.").format(version=VERSION)
    report.paragraph(" ".join([*methods(forest, result), made_with]))
    for doubt in doubts:
        report.note(doubt)
    return report


def _add_summary(report: Report, result: Inventory) -> None:
    table = result.table
    hectares = table.hectares.sum()
    cards: dict[str, Any] = {
        tr("Hectares with data"): hectares,
        tr("Mapped trees"): int(np.sum(result.trees.stands >= 0)),
        tr("Mapped trees per hectare"): table.n_counted.sum() / hectares if hectares else None,
    }
    if result.adjustment is None or not result.is_adjusted:
        report.numbers(cards)
        report.note(visible_only())
        return
    stems, basal_area = result.adjustment.stems.overall, result.adjustment.basal_area.overall
    cards |= {tr("Stems per hectare"): stems.value, tr("Basal area, m²/ha"): basal_area.value}
    report.numbers(cards)
    said = tr(
        "Stems and basal area are corrected by the field plots, and so include the trees under the "
        "canopy. The mapped figures are of the trees that can be seen from above."
    )
    if np.isfinite(stems.low):
        sure = tr("The 95% interval is {stems} stems per hectare, and for basal area {area} m²/ha.")
        said += " " + sure.format(stems=_interval(stems, 0), area=_interval(basal_area, 1))
    report.paragraph(said)


def _interval(estimate: Estimate, decimals: int) -> str:
    if np.isnan(estimate.low):
        return "–"
    low, high = (grouped(f"{end:,.{decimals}f}") for end in estimate[1:])
    return tr("{low} to {high}").format(low=low, high=high)


def _add_table(report: Report, columns: dict[str, Any]) -> None:
    rows = list(zip(*columns.values()))
    report.table(list(columns), rows[:_MOST_ROWS])
    if len(rows) > _MOST_ROWS:
        report.paragraph(tr("Rows not shown: {count:,}.").format(count=len(rows) - _MOST_ROWS))


def _add_stands(report: Report, forest: InventoryInput, result: Inventory) -> None:
    columns = stand_columns(forest, result)
    titles = {
        "stand": tr("Stand"),
        "area_ha": tr("Area, ha"),
        "data_ha": tr("With data, ha"),
        "n_trees": tr("Trees"),
        "trees_ha": tr("Trees /ha"),
        "cover_pct": tr("Cover, %"),
        "gap_pct": tr("Gaps, %"),
        "h_mean_m": tr("Mean height, m"),
        "h_top_m": tr("Top height, m"),
        "ba_m2_ha": tr("Basal area, m²/ha"),
        "agb_t_ha": tr("Biomass, t/ha"),
    }
    if np.allclose(columns["area_ha"], columns["data_ha"], rtol=0.002):
        del titles["data_ha"]
    report.heading(tr("Mapped trees by stand"))
    _add_table(report, {title: columns[name] for name, title in titles.items()})
    if result.adjustment is not None and result.is_adjusted:
        stems, basal_area = result.adjustment.stems.stands, result.adjustment.basal_area.stands
        report.heading(tr("All stems by stand, from the field plots"))
        adjusted = {
            tr("Stand"): columns["stand"],
            tr("Plots"): columns["n_plots"],
            tr("Stems /ha"): columns["adj_ha"],
            tr("95% interval, /ha"): [_interval(estimate, 0) for estimate in stems],
            tr("Basal area, m²/ha"): columns["ba_adj"],
            tr("95% interval, m²/ha"): [_interval(estimate, 1) for estimate in basal_area],
        }
        _add_table(report, adjusted)
    noted: dict[str, list[str]] = {}
    for name, notes in zip(columns["stand"], stand_notes(result)):
        for note in notes:
            noted.setdefault(note, []).append(name)
    for note, names in noted.items():
        whose = tr("All stands") if len(names) == len(columns["stand"]) > 1 else listed(names)
        report.paragraph(f"{whose}: {note}")


def _add_distributions(report: Report, forest: InventoryInput, result: Inventory) -> None:
    trees, hectares = result.trees, result.table.hectares.sum()
    counted = (trees.stands >= 0) & trees.on_data
    measures = {tr("Height (m)"): trees.heights[counted], tr("DBH (cm)"): trees.dbh[counted]}
    known = {label: values[values > 0] for label, values in measures.items()}
    if not hectares or not any(map(len, known.values())):
        return
    report.heading(tr("Heights and diameters"))
    for label, values in known.items():
        if not len(values):
            continue
        samples = {tr("Mapped trees"): (values, hectares)}
        if label == tr("DBH (cm)") and result.adjustment is not None and result.is_adjusted:
            tallied = forest.field.stems.dbh[result.adjustment.tallied]
            area = result.adjustment.stems.sample.hectares.sum()
            samples[tr("All stems on the field plots")] = tallied[tallied > 0], area
        highest = max(each.max(initial=0) for each, _ in samples.values())
        step = round_step(highest / 30)
        ends = np.arange(0, highest + step, step)
        series = [
            Series(name, ends, np.histogram(each, ends)[0] / area, "histogram")
            for name, (each, area) in samples.items()
            if len(each)
        ]
        report.figure(draw_plot(series, label, tr("Trees per hectare")))


def _add_plots(report: Report, forest: InventoryInput, adjustment: Adjustment) -> None:
    used, sample = np.flatnonzero(adjustment.is_used), adjustment.stems.sample
    if not len(used):
        return
    series = [Series(tr("Field plots"), sample.mapped, sample.field, "points")]
    if sample.mapped.any():
        ends, (intercept, slope) = np.array([0, sample.mapped.max()]), sample.line()
        series.append(Series(tr("Adjustment"), ends, intercept + slope * ends))
        series.append(Series(tr("If every stem were mapped"), ends, ends, "dashed", _GREY))
    plot = draw_plot(series, tr("Mapped trees per hectare"), tr("Field stems per hectare"))
    report.figure(plot)
    columns = {
        tr("Plot"): [forest.plot_names[plot] for plot in used],
        tr("Area, m²"): (10_000 * sample.hectares).round().astype(int),
        tr("Field stems"): adjustment.n_stems[used],
        tr("Mapped trees"): adjustment.mapped.n_trees[used],
        tr("Field basal area, m²/ha"): adjustment.basal_areas[used] / sample.hectares,
        tr("Mapped basal area, m²/ha"): adjustment.mapped.basal_area[used],
    }
    _add_table(report, columns)


def _add_matches(report: Report, forest: InventoryInput, result: Inventory) -> None:
    matches, stems = result.calibration, forest.field.stems
    dbh = result.trees.dbh[matches.trees]
    if matches.curve is not None and matches.is_local:
        dbh = matches.curve.left_out
    for field, mapped, labels, unit in (
        (stems.dbh, dbh, (tr("Field DBH (cm)"), tr("Estimated DBH (cm)")), "cm"),
        (
            stems.heights,
            result.trees.heights[matches.trees],
            (tr("Field height (m)"), tr("Mapped height (m)")),
            "m",
        ),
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
        ).format(count=len(x), bias=np.mean(y - x), error=rmse(y, x), unit=unit)
        report.figure(draw_plot(series, *labels), caption)
