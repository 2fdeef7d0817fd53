"""How the plots were cruised: in concentric circles, with a relascope, or whole."""

from __future__ import annotations

import re

import numpy as np

from ....core import CrownwiseError
from ....core.inventory import PlotDesign
from ....core.runtime.advice import about
from ....core.runtime.text import listed, tr
from ..inputs import Inputs
from .columns import DBH, LEAST_DBH, Columns, Measure
from .plots import RELASCOPE_RADIUS, FieldPlots

_BAF = Measure("baf", "factor plot m ha ft ac")
# Metric factors run from 0.5 to about 9, and those in ft²/acre from 5 or 10 up.
_LEAST_IMPERIAL_BAF, _SQUARE_FEET_AN_ACRE = 10, 0.229568
# In metres: the circle in which the map is set against a relascope plot.
_LEAST_RADIUS, _GREATEST_RADIUS = 8, 25


def circles_of(inputs: Inputs) -> list[tuple[float, float]]:
    """Return the least DBH and the radius of each circle in CIRCLES, as in 7:5.64 20:12.62."""
    text, number = inputs.text("CIRCLES").strip(), r"(\d+(?:[.,]\d+)??)"
    pair = rf"{number}\s*(?:cm)?\s*[:=]\s*{number}\s*m?(?=$|[\s;]|,\s|,\d+(?:\.\d+)?\s*[:=])"
    found = sorted(
        (float(a.replace(",", ".")), float(b.replace(",", "."))) for a, b in re.findall(pair, text)
    )
    if re.sub(pair, "", text).strip(" ,;") or not (np.diff([(-1, 0), *found], axis=0) > 0).all():
        message = tr(
            "'{text}' does not describe concentric circles. Give each one's least DBH in cm and "
            "radius in metres, as in 7:5.64 20:12.62. Thicker stems have wider circles."
        )
        raise CrownwiseError(about("circles", message.format(text=text)))
    return found


def default_radius(inputs: Inputs, stems: Columns, dbh: np.ndarray) -> float:
    """Return the widest circle, or for a relascope that of the median stem; else 0."""
    if circles := circles_of(inputs):
        return circles[-1][1]
    factors = _factors(stems)
    baf = inputs.number("BAF") or (np.nanmedian(factors) if (factors > 0).any() else 0)
    if not (baf and (dbh > 0).any()):
        return RELASCOPE_RADIUS if baf else 0
    radius = PlotDesign(baf=baf).radii(np.nanmedian(dbh))
    return float(np.clip(radius, _LEAST_RADIUS, _GREATEST_RADIUS).round(1))


def plot_designs(
    inputs: Inputs, plots: FieldPlots, stems: Columns, numbers: np.ndarray | None
) -> list[PlotDesign]:
    """A parameter holds for all plots. Without one, each plot's row or its stems' rows may tell."""
    factors = np.full(len(plots), inputs.number("BAF"))
    if (circles := circles_of(inputs)) and factors.any():
        raise CrownwiseError(tr("Set either BAF or CIRCLES, and not both."))
    if not (circles or factors.any()):
        factors = np.nan_to_num(_factors(plots.columns))
        if not factors.any() and numbers is not None:
            np.fmax.at(factors, numbers[numbers >= 0], _factors(stems)[numbers >= 0])
    rings = [circles] * len(plots) if circles else _rings(inputs, plots)
    if factors.any():
        values = listed([f"{factor:.3g}" for factor in np.unique(factors[factors > 0])])
        message = tr(
            "The plots are relascope plots with a factor of {baf} m²/ha. The map is measured "
            "within {radius:.3g} m of each."
        )
        radius = np.median(plots.hectares * 10_000 / np.pi) ** 0.5
        inputs.progress.info(message.format(baf=values, radius=radius))
    if factors.max() >= _LEAST_IMPERIAL_BAF:
        message = tr(
            "A basal area factor of {baf:g} is taken as m²/ha. If it is in ft²/acre, multiply it "
            "by 0.2296, or name its column baf_ft."
        )
        inputs.progress.warn(message.format(baf=factors.max()))
    for own in sorted({tuple(own) for own in rings if own}):
        message = tr("Stems from {dbh:g} cm are tallied within {radius:g} m.")
        inputs.progress.info(" ".join(message.format(dbh=d, radius=r) for d, r in own))
    return [PlotDesign(() if baf else own, baf) for own, baf in zip(rings, factors.tolist())]


def _factors(columns: Columns) -> np.ndarray:
    if not (named := columns.named(_BAF)):
        return np.full(len(columns.lines), np.nan)
    is_imperial = re.search("ft|ac(?!t)", columns.header[named[0]].lower())
    return columns.lengths(named[0], _BAF, _SQUARE_FEET_AN_ACRE if is_imperial else 1)


def _rings(inputs: Inputs, plots: FieldPlots) -> list[list[tuple[float, float]]]:
    """Plots may have a row for each circle, with its least DBH."""
    rows, is_nested = plots.all_rows, np.array([len(own) > 1 for own in plots.rings])
    if not is_nested.any():
        return [[]] * len(plots)
    if not (named := rows.named(LEAST_DBH)):
        message = tr(
            "Plots with several radii, of which only the widest is used: {names}. If they are "
            "concentric, describe their circles."
        )
        names = listed(np.array(plots.names)[is_nested])
        inputs.progress.warn(about("circles", message.format(names=names)))
        return [[]] * len(plots)
    least = np.nan_to_num(rows.numbers(named[0], DBH, DBH.unit_of(rows.header[named[0]]) or 1))
    return [sorted((float(least[row]), float(r)) for r, row in own.items()) for own in plots.rings]
