"""The stems' DBH, heights and counts, in whatever unit and form they were written down."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

import numpy as np

from ....core.raster.survey import TALLEST_TREE
from ....core.runtime.text import tr
from ..inputs import Inputs
from ..layers.stem_table import words_of
from .columns import COUNT, DBH, GIRTH, HEIGHT, RADIUS, Columns, Measure

_DBH_UNITS, _GIRTH_OPTION = (None, 1.0, 0.1, 2.54, 1.0), 4
# Bounds on the thick stems, the 90th percentile, of a tally in centimetres.
_THINNEST, _THICKEST = 1.5, 150
# A stem is doubted over this many cm, if it is also so many times as thick as the thick ones.
_VETERAN, _TIMES_THE_THICK = 100, 2.5
# Bounds on height over DBH, in the same unit, for living stems of 10 cm or more.
_STOUTEST, _SLENDEREST = 5, 250
# These are as often a tree's number.
_COUNT_OR_NUMBER = Measure("n nb num number no stems trees", "of")
_PER_ACRE = 2.47105
_EXPANSION = Measure("expansion expf ef tph sph tpa", "factor tree ha unadj")
_PER_AREA = Measure("ha hectare acre ac", "n stems trees per")


def diameters(inputs: Inputs, columns: Columns) -> np.ndarray:
    """Return centimetres. The unit is the user's, or else the column's, or else the likelier."""
    progress, option = inputs.progress, inputs.choice("DBH_UNIT")
    column = columns.find(inputs, "DBH_FIELD", DBH)
    column = columns.find(inputs, "DBH_FIELD", GIRTH) if column is None else column
    if column is None:
        message = tr("{layer} has no field that is named as DBH is. Choose it with DBH_FIELD.")
        progress.warn(message.format(layer=columns.name))
        return np.full(len(columns.lines), np.nan)
    title = columns.header[column]
    is_girth = option == _GIRTH_OPTION or (GIRTH.is_named(title) and not DBH.is_named(title))
    unit = _DBH_UNITS[option] or DBH.unit_of(title)
    dbh = columns.measured(column, progress, DBH, unit or 1) / (math.pi if is_girth else 1)
    dbh[dbh == 0] = np.nan
    thick = np.nanpercentile(dbh, 90) if np.isfinite(dbh).any() else np.nan
    units = {1: tr("centimetres"), 0.1: tr("millimetres"), 2.54: tr("inches"), 100: tr("metres")}
    said = tr("DBH is taken from the field {field}, in {unit}.")
    if is_girth:
        said = tr("DBH is taken from the girth in the field {field}, in {unit}.")
    if thick < _THINNEST or thick > _THICKEST:
        doubt = tr(
            "In centimetres, a tenth of the stems would be over {thick:.3g}. Check DBH_UNIT."
        )
        guess = 1 if unit else 100 if thick < _THINNEST else 0.1
        said = said.format(field=title, unit=units[unit or guess])
        progress.warn(f"{said} {doubt.format(thick=thick)}")
        dbh *= guess
    else:
        progress.info(said.format(field=title, unit=units[unit or 1]))
    return dbh


def doubt_sizes(inputs: Inputs, columns: Columns, dbh: np.ndarray, heights: np.ndarray) -> None:
    """Warn of living stems that look mistyped. They are kept, as they may be right."""
    known, said = np.sort(dbh[dbh > 0]), {"layer": columns.name}
    thick = known[int(0.8 * (len(known) - 1))] if len(known) else np.nan
    if (odd := (dbh > _VETERAN) & (dbh > _TIMES_THE_THICK * thick)).any():
        message = tr("{layer}: a DBH of up to {dbh:,.0f} cm is kept, but doubted (rows {rows}).")
        inputs.progress.warn(message.format(dbh=dbh[odd].max(), rows=columns.rows(odd), **said))
    slenderness = 100 * heights / np.where((dbh >= 10) & ~odd, dbh, np.nan)
    if (odd := (slenderness < _STOUTEST) | (slenderness > _SLENDEREST)).any():
        message = tr("{layer}: height and DBH hardly fit each other, but are kept (rows {rows}).")
        inputs.progress.warn(message.format(rows=columns.rows(odd), **said))


def heights(inputs: Inputs, columns: Columns) -> np.ndarray:
    column = columns.find(inputs, "STEM_HEIGHT_FIELD", HEIGHT)
    if column is None:
        return np.full(len(columns.lines), np.nan)
    title = columns.header[column]
    found = columns.measured(column, inputs.progress, HEIGHT, HEIGHT.unit_of(title) or 1)
    if np.mean(too_tall := found > TALLEST_TREE) > 0.1 * np.mean(found > 0):
        message = tr(
            "The stems' {field} is not in metres, and is not used. Name it as in height_dm."
        )
        inputs.progress.warn(message.format(field=title))
        return np.full(len(found), np.nan)
    if too_tall.any():
        message = tr("{layer}: heights that no tree has are read as not measured (rows {rows}).")
        inputs.progress.warn(message.format(layer=columns.name, rows=columns.rows(too_tall)))
    inputs.progress.info(tr("The stems' heights are taken from {field}.").format(field=title))
    return np.where((found > 0) & ~too_tall, found, np.nan)


def count_column(inputs: Inputs, columns: Columns, plots: Sequence[Hashable]) -> int | None:
    """Return the column that says how many stems a row stands for. `plots` are the rows'."""
    named = columns.named(COUNT)
    if (column := columns.find(inputs, "COUNT_FIELD")) is not None or named:
        return named[0] if column is None else column
    for column in columns.named(_COUNT_OR_NUMBER):
        texts = columns.texts(column)
        if all(text.isdigit() or not text for text in texts) and not is_label(texts, plots, 0.9):
            # Repeated visits also repeat the trees' numbers, but as often each.
            repeats = np.unique([f"{p} {t}" for p, t in zip(plots, texts)], return_counts=True)[1]
            if np.mean(repeats == 2) < 0.8:
                return column
    return None


def is_label(values: Sequence[Hashable], plots: Sequence[Hashable], share: float) -> bool:
    """Tell whether at least a share of the values are the first of their kind in their plot."""
    return len(set(zip(plots, values))) >= share * len(values)


def counts(inputs: Inputs, columns: Columns, column: int | None, dbh: np.ndarray) -> np.ndarray:
    """Return the stems that each row stands for."""
    if column is None:
        return np.ones(len(columns.lines))
    found = columns.measured(column, inputs.progress)
    message = tr("Each row of {layer} stands for as many stems as its {field}.")
    inputs.progress.info(message.format(layer=columns.name, field=columns.header[column]))
    # Where single stems are written as 1, a blank is a class in which there was none.
    blank = 0 if (found == 1).any() else 1
    if (unsaid := np.isnan(found) & (dbh > 0)).any():
        message = tr("{layer}: rows with no {field} count as {count} (rows {rows}).")
        said = {"layer": columns.name, "field": columns.header[column], "count": blank}
        inputs.progress.warn(message.format(rows=columns.rows(unsaid), **said))
    return np.where(np.isnan(found), blank * (dbh > 0), found)


def per_hectare(inputs: Inputs, columns: Columns) -> np.ndarray:
    """Return the stems per hectare that each stem stands for, if a column says so, or else NaN."""
    factors = columns.named(_EXPANSION)
    factors += [c for c in columns.named(_PER_AREA) if len(words_of(columns.header[c])) > 1]
    radii = [c for c in columns.named(RADIUS) if len(columns.header[c]) > 1]
    if not (factors or radii):
        return np.full(len(columns.lines), np.nan)
    column = (factors or radii)[0]
    title = columns.header[column]
    message = tr("The stems per hectare that each stem stands for follow from its {field}.")
    inputs.progress.info(message.format(field=title))
    if not factors:
        return 10_000 / np.pi / columns.lengths(column, RADIUS) ** 2
    is_acre = Measure("tpa acre ac", "n stems trees per unadj").is_named(title)
    return columns.lengths(column, _EXPANSION, _PER_ACRE if is_acre else 1)
