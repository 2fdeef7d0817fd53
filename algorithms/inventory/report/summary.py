"""The first page: the whole area's figures, and what they rest on."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from ....core.estimation import Estimate
from ....core.inventory import Inventory
from ....core.inventory.equations.allometry import CARBON_SHARE
from ....core.inventory.findings.notes import visible_only
from ....core.runtime.text import grouped, tr
from ...io.frame import spatial_reference
from ...report import Report
from ..figures import ADJUSTED, quadratic_mean_dbh
from ..reading import InventoryInput


def add_summary(
    report: Report, forest: InventoryInput, result: Inventory, columns: dict[str, Any]
) -> None:
    report.paragraph(f"{date.today().isoformat()} · {_crs_name(forest.frame.crs)}")
    parts, hectares = result.exclusive, result.exclusive.hectares.sum()
    has_data = parts.hectares > 0

    def mean(values: np.ndarray) -> float:
        return float(values[has_data] @ parts.hectares[has_data] / hectares) if hectares else np.nan

    mapped = [mean(v) for v in (parts.density, parts.basal_area, parts.volume, parts.biomass)]
    adjusted = None
    if result.adjustment is not None and result.is_adjusted:
        adjusted = [getattr(result.adjustment, measure).overall for measure in ADJUSTED]
    stems, basal_area, volume, _ = mapped if adjusted is None else (each.value for each in adjusted)
    value = np.nan_to_num(columns["value"]) / np.where(has_data, result.table.hectares, 1)
    cards = {
        tr("Hectares with data"): hectares,
        tr("Mapped trees"): int(np.sum(result.trees.stands >= 0)) if forest.mapped else np.nan,
        tr("Canopy cover, %"): mean(parts.cover),
        tr("Quadratic mean DBH, cm"): quadratic_mean_dbh(stems, basal_area),
        tr("Volume, m³"): volume * hectares,
        tr("Value"): mean(value) * hectares + 0 * volume if forest.rules.prices else np.nan,
    }
    report.numbers({label: figure for label, figure in cards.items() if np.isfinite(figure)})
    if forest.mapped is None:
        return
    add_measures(report, mapped, adjusted, hectares)
    if adjusted is None:
        report.note(visible_only())
    else:
        report.paragraph(
            tr(
                "All stems are the mapped trees corrected by the field plots, and so include the "
                "trees under the canopy. An interval covers the chance in where the plots fell, "
                "but not the error of the equations. Dead trees are left out."
            )
        )
    if result.assumptions:
        report.heading(tr("What was assumed"), short=True)
        report.items(result.assumptions)


def add_measures(
    report: Report, mapped: Sequence[float], adjusted: Sequence[Estimate] | None, hectares: float
) -> None:
    """Add stems, basal area, volume and biomass per hectare, with carbon, intervals and totals."""
    titles = tr("Stems"), tr("Basal area, m²"), tr("Volume, m³"), tr("Biomass, t"), tr("Carbon, t")
    seen = best = np.append(mapped, CARBON_SHARE * mapped[-1])
    rows = [[tr("Mapped trees per hectare"), *seen]]
    if adjusted is not None:
        ends = np.vstack([adjusted, CARBON_SHARE * np.array(adjusted[-1])])
        best = ends[:, 0]
        rows.append([tr("All stems per hectare"), *best])
        rows.append([tr("95% interval"), *(interval(*each[1:]) for each in ends)])
    rows.append([tr("Total"), *(best * hectares)])
    if adjusted is not None and np.isfinite(ends[:, 1]).any():
        rows.append([tr("95% interval"), *(interval(*each[1:] * hectares) for each in ends)])
    report.table(["", *titles], rows, compact=True)


def interval(low: float, high: float) -> str:
    if np.isnan(low):
        return "–"
    first, last = (grouped(f"{end:,.{int(high < 100)}f}") for end in (low, high))
    return tr("{low} to {high}").format(low=first, high=last).replace(" ", "\N{NO-BREAK SPACE}")


def _crs_name(crs: str) -> str:
    if not crs:
        return tr("No CRS: lengths are in map units")
    reference = spatial_reference(crs)
    code = reference.GetAuthorityName(None), reference.GetAuthorityCode(None)
    return reference.GetName() + (f" ({code[0]}:{code[1]})" if all(code) else "")
