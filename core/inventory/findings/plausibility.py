"""Figures that hardly any forest has, which tell of a wrong unit, code or setting."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...runtime.advice import about
from ...runtime.text import listed, tr
from ..equations.allometry import basal_areas
from ..field.sample import FieldSample
from ..field.tally import Tally
from ..stands import TreeList
from ..stock.table import best_figures

if TYPE_CHECKING:
    from ..inventory import Inventory

# Stems, m², m³ and tonnes per hectare. Only thickets and the giant conifer forests have more.
_MOST_A_HECTARE = 15_000, 100, 2000, 1200
_MOST_ON_A_PLOT = 150
# In metres, for the median crown.
_NARROWEST_CROWNS, _WIDEST_CROWNS = 0.3, 25
# A cone has 0.33 and a cylinder 1, and an equation may leave out the top or add the branches.
_LEAST_FORM, _GREATEST_FORM = 0.15, 1.2
# The published curve is seldom out by half: inches taken for cm are 0.39, and girth is 3.14.
_LIKE_INCHES, _LIKE_GIRTH = 0.5, 2.3
# The field's figures as multiples of the map's. Feet are 3.28, and inches give 0.155 of the area.
_LIKE_FEET, _FEWEST_STEMS, _MOST_STEMS, _LEAST_AREA, _MOST_AREA = 2.0, 0.6, 10, 0.3, 6
_FEWEST_COMPARED, _MOST_COMPARED = 5, 50_000


def implausible_stands(result: Inventory, names: np.ndarray) -> list[str]:
    trees, table, found = result.trees, result.table, []
    figures = np.fmax(best_figures(table, None), best_figures(table, result.adjustment))
    units = tr("stems"), tr("m² of basal area"), tr("m³"), tr("t of biomass")
    message = tr(
        "Hardly any forest has {value:,.0f} {unit} per hectare. Check the units and the inputs of "
        "these stands: {names}."
    )
    for values, most, unit in zip(figures, _MOST_A_HECTARE, units):
        if (over := values > most).any():
            found.append(
                message.format(value=values[over].max(), unit=unit, names=listed(names[over]))
            )
    width = _median(trees.diameters)
    if width < _NARROWEST_CROWNS or width > _WIDEST_CROWNS:
        message = tr("The median crown is {width:.3g} m wide. Are sizes in degrees or in feet?")
        found.append(message.format(width=width))
    forms = _form_factors(trees)
    if result.adjustment is not None:
        forms += _form_factors(result.adjustment.tally)
    if odd := [form for form in forms if not _LEAST_FORM <= form <= _GREATEST_FORM]:
        message = tr(
            "The volumes imply a form factor of {form:.3g}, where about 0.5 is usual. An equation "
            "has to give m³ from DBH in cm and height in metres."
        )
        found.append(message.format(form=odd[0]))
    return found


def implausible_field(result: Inventory, field: FieldSample, plots: np.ndarray) -> list[str]:
    """`plots` are the plots' names."""
    found, matches = list[str](), result.calibration
    ratio = _median(field.stems.dbh[matches.stems] / matches.published, _FEWEST_COMPARED)
    if ratio < _LIKE_INCHES:
        message = tr("Field DBH is {share:.0%} of what the crowns suggest. Is it in inches?")
        found.append(about("dbh_unit", message.format(share=ratio)))
    elif ratio > _LIKE_GIRTH:
        message = tr("Field DBH is {ratio:.1f} times what the crowns suggest. Is it girth?")
        found.append(about("dbh_unit", message.format(ratio=ratio)))
    heights, mapped = (h[h > 0] for h in (field.stems.heights, result.trees.heights))
    if min(len(heights), len(mapped)) >= _FEWEST_COMPARED:
        tall, canopy = np.percentile(heights, 90), np.percentile(mapped, 95)
        if tall > _LIKE_FEET * canopy:
            message = tr(
                "The field stems reach {field:.0f} m, and the mapped trees {mapped:.0f} m. If the "
                "stems' heights are in feet, name their column as in height_ft."
            )
            found.append(message.format(field=tall, mapped=canopy))
    if (adjustment := result.adjustment) is None:
        return found
    used, areas = adjustment.is_used, adjustment.field["basal_area"]
    if (dense := used & (areas > _MOST_ON_A_PLOT)).any():
        message = tr(
            "Plots with up to {area:,.0f} m² of basal area per hectare: {names}. Check their DBH "
            "and their size."
        )
        found.append(message.format(area=areas[dense].max(), names=listed(plots[dense])))
    stems = _ratio(adjustment.field["stems"], adjustment.mapped.density, used)
    if stems < _FEWEST_STEMS or stems > _MOST_STEMS:
        message = tr(
            "The plots have {ratio:.2g} stems for each mapped tree. Check the plots' size, and "
            "whether they are concentric, relascope plots or tallied by class."
        )
        found.append(message.format(ratio=stems))
    area = _ratio(areas, adjustment.mapped.basal_area, used)
    if area < _LEAST_AREA or area > _MOST_AREA:
        message = tr(
            "The plots have {ratio:.2g} times the mapped basal area. Check their size, and "
            "whether DBH is in inches or is girth."
        )
        found.append(about("dbh_unit", message.format(ratio=area)))
    return found


def _form_factors(stems: TreeList | Tally) -> list[float]:
    """Return each class's volume over that of cylinders of its stems' DBH and height."""
    rows = np.arange(0, len(stems.dbh), len(stems.dbh) // _MOST_COMPARED + 1)
    rows = rows[np.isfinite(stems.volume[rows] + stems.dbh[rows] + stems.heights[rows])]
    cylinders = basal_areas(stems.dbh[rows]) * stems.heights[rows]
    volume, whole = (np.bincount(stems.classes[rows], v) for v in (stems.volume[rows], cylinders))
    return (volume[whole > 0] / whole[whole > 0]).tolist()


def _median(values: np.ndarray, fewest: int = 1) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) >= fewest else np.nan


def _ratio(field: np.ndarray, mapped: np.ndarray, used: np.ndarray) -> float:
    both = used & np.isfinite(field + mapped)
    return field[both].sum() / mapped[both].sum() if mapped[both].any() else np.nan
