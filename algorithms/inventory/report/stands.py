"""The stands side by side, and a page for each."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core import Progress
from ....core.estimation import Estimate
from ....core.inventory import Inventory
from ....core.inventory.findings.notes import stand_notes
from ....core.runtime.text import listed, tr
from ...report import Report
from ..figures import ADJUSTED
from .maps import Maps
from .stock import StockView
from .summary import add_measures, interval

_MOST_ROWS = 1000


def add_columns(report: Report, columns: dict[str, Any]) -> None:
    rows = list(zip(*columns.values()))
    report.table(list(columns), rows[:_MOST_ROWS], compact=True)
    if len(rows) > _MOST_ROWS:
        report.paragraph(tr("Rows not shown: {count:,}.").format(count=len(rows) - _MOST_ROWS))


def add_stand_tables(report: Report, result: Inventory, columns: dict[str, Any]) -> None:
    titles = {
        "area_ha": tr("Area, ha"),
        "data_ha": tr("With data, ha"),
        "trees_ha": tr("Trees /ha"),
        "cover_pct": tr("Cover, %"),
        "gap_pct": tr("Gaps, %"),
        "h_mean_m": tr("Mean height, m"),
        "h_top_m": tr("Top height, m"),
        "ba_m2_ha": tr("Basal area, m²/ha"),
        "vol_m3_ha": tr("Volume, m³/ha"),
        "agb_t_ha": tr("Biomass, t/ha"),
    }
    if np.allclose(columns["area_ha"], columns["data_ha"], rtol=0.002):
        del titles["data_ha"]
    totals = {
        "dq_cm": tr("Mean DBH, cm"),
        "dead_ha": tr("Dead /ha"),
        "vol_total": tr("Volume, m³"),
        "agb_total": tr("Biomass, t"),
        "c_total": tr("Carbon, t"),
        "value": tr("Value"),
    }

    def add(heading: str, titled: dict[str, str]) -> None:
        known = {t: columns[name] for name, t in titled.items() if np.isfinite(columns[name]).any()}
        if known:
            report.heading(heading, short=True)
            add_columns(report, {tr("Stand"): columns["stand"], **known})

    add(tr("Mapped trees by stand"), titles)
    if result.is_adjusted:
        adjusted = {tr("Stand"): columns["stand"], tr("Plots"): columns["n_plots"]}
        labels = tr("Stems /ha"), titles["ba_m2_ha"], titles["vol_m3_ha"], titles["agb_t_ha"]
        for count, (label, (value, low, high)) in enumerate(zip(labels, ADJUSTED.values())):
            adjusted[label] = columns[value]
            adjusted[tr("95% interval") + " " * count] = [
                *map(interval, columns[low], columns[high])
            ]
        report.heading(tr("All stems by stand, from the field plots"), short=True)
        add_columns(report, adjusted)
    add(tr("Totals by stand"), totals)
    noted: dict[str, list[str]] = {}
    for name, notes in zip(columns["stand"], stand_notes(result, columns["area_ha"])):
        for note in notes:
            noted.setdefault(note, []).append(name)
    everywhere = len(columns["stand"]) if len(columns["stand"]) > 1 else 0
    report.items(
        [
            f"{tr('All stands') if len(names) == everywhere else listed(names)}: {note}"
            for note, names in noted.items()
        ]
    )


def add_stand_pages(
    report: Report,
    result: Inventory,
    columns: dict[str, Any],
    maps: Maps,
    stock: StockView,
    progress: Progress,
) -> None:
    stands = np.flatnonzero(result.table.hectares > 0).tolist()
    cards = {
        "data_ha": tr("Hectares with data"),
        "cover_pct": tr("Canopy cover, %"),
        "h_top_m": tr("Top height, m"),
        "dq_cm": tr("Mean DBH, cm"),
        "value": tr("Value"),
    }
    for done, stand in enumerate(stands[:_MOST_ROWS]):
        progress.update(done / len(stands))
        own = {name: values[stand] for name, values in columns.items() if name != "n_plots"}
        report.heading(tr("Stand {name}").format(name=own["stand"]), new_page=True)
        shown = {label: own[name] for name, label in cards.items() if np.isfinite(own[name])}
        if result.adjustment is not None:
            shown[tr("Field plots")] = columns["n_plots"][stand]
        report.numbers(shown)
        adjusted = [Estimate(*(own[name] for name in names)) for names in ADJUSTED.values()]
        if np.isfinite(own["trees_ha"]):
            mapped = [own[name] for name in ("trees_ha", "ba_m2_ha", "vol_m3_ha", "agb_t_ha")]
            is_adjusted = np.isfinite(adjusted).any()
            add_measures(report, mapped, adjusted if is_adjusted else None, own["data_ha"])
        if own["note"]:
            report.note(own["note"])
        maps.add_stand(report, stand)
        stock.add(report, stand)
    if len(stands) > _MOST_ROWS:
        message = tr("Stands with no page: {count:,}. Select them and run again to get theirs.")
        report.paragraph(message.format(count=len(stands) - _MOST_ROWS))
