"""The user's equations of volume and biomass, and prices."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from qgis.core import QgsExpression, QgsExpressionContext, QgsExpressionContextScope, QgsFeature

from ....core import CrownwiseError, Progress
from ....core.inventory import ClassEquations, Equations, Price
from ....core.inventory.equations.species import conifer_share, is_dead
from ....core.runtime.advice import about
from ....core.runtime.text import listed, tr
from ....core.trees import ALIVE, DEAD
from ...io.field.columns import CLASS, DBH, LEAST_DBH, SPECIES, Columns, Measure, folded
from ...io.field.tables import read_table
from ...io.inputs import Inputs
from ...io.layers.stem_table import is_summary
from ...io.writing.layer_sink import qgis_fields

_NAMES = {
    "dbh": 0,
    "dbh_cm": 0,
    "d": 0,
    "height": 1,
    "height_m": 1,
    "h": 1,
    "class": 2,
    "species": 2,
}
_ANY_CLASS = {"", "*", "all", "any", "other", "others", "default", "autre", "autres", ALIVE}
_VOLUME = Measure("volume vol v equation expression formula", "m stem")
_BIOMASS = Measure("biomass agb", "kg equation expression formula")
_FORM = Measure("form formfactor f ff formzahl", "factor")
_DENSITY = Measure("density wd", "wood basic t m g cm kg")
_KIND = Measure("type kind group conifer")
_PRICE = Measure("price value rate prix preis precio цена", "unit per m eur usd gbp cad chf sek")
_MOST_DBH = Measure("max maximum to upper below", f"{DBH.names} limit", DBH.units)
_POWER_LAW = "a * dbh ^ b * height ^ c"


@dataclass(frozen=True)
class Expression:
    """A QGIS expression as an equation. It sees a stem's sizes and class, and `constants`."""

    text: str
    progress: Progress
    constants: Mapping[str, float] = field(default_factory=dict)

    def checked(self, where: str) -> Expression:
        parsed = QgsExpression(self.text)
        used = {name.lower() for name in parsed.referencedColumns() | parsed.referencedVariables()}
        if unknown := sorted(used - {*_NAMES, *self.constants}):
            cause = tr("it may use dbh, height and class, but has no value for {names}")
            cause = cause.format(names=listed(unknown))
        elif parsed.hasParserError():
            cause = " ".join(parsed.parserErrorString().split())
        else:
            self(np.array([30.0]), np.array([20.0]), "")
            return self
        message = tr("{where}: '{text}' is no equation, as {cause}.")
        raise CrownwiseError(message.format(where=where, text=self.text, cause=cause))

    def __call__(self, dbh: np.ndarray, heights: np.ndarray, name: str) -> np.ndarray:
        parsed, context, scope = (
            QgsExpression(self.text),
            QgsExpressionContext(),
            QgsExpressionContextScope(),
        )
        names = {**dict.fromkeys(self.constants, 3), **_NAMES}
        as_fields = sorted({each.lower() for each in parsed.referencedColumns()})
        variables = list(parsed.referencedVariables())
        fields = qgis_fields({each: str if names[each] == 2 else float for each in as_fields})
        context.appendScope(scope)
        context.setFields(fields)
        parsed.prepare(context)
        feature, found = QgsFeature(fields), np.full(len(dbh), np.nan)
        for row in self.progress.each(range(len(dbh))):
            height = float(heights[row])
            own = float(dbh[row]), height if height > 0 else None, name or None
            values = [own[names[n]] if n in _NAMES else self.constants[n] for n in as_fields]
            feature.setAttributes(values)
            scope.setFeature(feature)
            for each in variables:
                key = each.lower()
                scope.setVariable(each, own[names[key]] if key in _NAMES else self.constants[key])
            value = parsed.evaluate(context)
            if isinstance(value, (int, float)):
                found[row] = value
            elif parsed.hasEvalError() or isinstance(value, str):
                cause = parsed.evalErrorString() or tr("it gives text")
                message = tr("'{text}' fails for a DBH of {dbh:.3g} cm: {cause}.")
                raise CrownwiseError(message.format(text=self.text, dbh=dbh[row], cause=cause))
        return np.where(np.isfinite(found), found, np.nan)


def read_equations(inputs: Inputs) -> Equations:
    """A row of EQUATIONS comes before VOLUME, and that before FORM_FACTOR."""
    text = inputs.text("VOLUME").strip()  # As an expression, QGIS drops an invalid one in silence.
    quiet = Progress(is_cancelled=inputs.progress.is_cancelled)
    by_class, needs_table = {}, False
    if inputs.given("EQUATIONS"):
        by_class, needs_table = _by_class(inputs, text, quiet)
    general = ClassEquations(
        Expression(text, quiet).checked("VOLUME") if text and not needs_table else None,
        form_factor=inputs.number("FORM_FACTOR"),
        wood_density=inputs.number("WOOD_DENSITY"),
    )
    return Equations(general, by_class)


def read_prices(inputs: Inputs) -> list[Price]:
    if not inputs.given("PRICES"):
        return []
    advice = tr("Name a column price, and others class and min_dbh if the price depends on them.")
    columns, names = _class_table(inputs, "PRICES", [_PRICE], advice)
    column = columns.named(_PRICE)[0]
    cells = [
        re.sub(r"[$€£¥]|/m[3³]|\b(EUR|USD|GBP|CAD|CHF|SEK)\b", "", text)
        for text in columns.texts(column)
    ]
    amounts = Columns(columns.name, [columns.header[column]], [cells], columns.lines).numbers(0)

    def limits(named: list[int], blank: float) -> np.ndarray:
        if not named:
            return np.full(len(names), blank)
        unit = DBH.unit_of(columns.header[named[0]]) or 1
        return np.nan_to_num(columns.numbers(named[0], DBH, unit), nan=blank, posinf=np.inf)

    least, most = limits(columns.named(LEAST_DBH), 0), limits(columns.named(_MOST_DBH), np.inf)
    if (plain := columns.named(DBH)) and not columns.named(LEAST_DBH):
        least, most = columns.ranges(plain[0], DBH)
    rows = zip(names, amounts.tolist(), least.tolist(), most.tolist())
    prices = [Price(DEAD if is_dead(name) else name, *rest) for name, *rest in rows]
    _refuse_repeats(columns, [(folded(price.name), price.least) for price in prices])
    if not np.isfinite(amounts).any():
        raise CrownwiseError(
            about("prices", tr("{layer} has no prices.").format(layer=columns.name))
        )
    if (blank := np.isnan(amounts)).any():
        message = tr("{layer}: rows with no price are left out (rows {rows}).")
        inputs.progress.warn(message.format(layer=columns.name, rows=columns.rows(blank)))
    return [price for price in prices if np.isfinite(price.price)]


def _class_table(
    inputs: Inputs, parameter: str, needed: list[Measure], advice: str
) -> tuple[Columns, list[str]]:
    """Return a table, and each row's class, which is "" for any."""

    def is_header(row: Sequence[str]) -> bool:
        has_class = any(SPECIES.is_named(cell) or CLASS.is_named(cell) for cell in row)
        count = sum(any(each.is_named(cell) for each in needed) for cell in row)
        is_alone = all(len(cell.split()) <= 3 for cell in row) and not re.search(
            r"[;,\t|]", "".join(row)
        )
        return bool(count and is_alone) or (has_class and len(row) > 1 and len(needed) > 1)

    columns, table, _ = read_table(inputs, parameter, is_header, advice)
    columns = columns.part([n for n, row in enumerate(table.rows) if not is_summary(row)])
    named = columns.named(SPECIES) + columns.named(CLASS)
    names = columns.texts(named[0]) if named else [""] * len(columns.lines)
    return columns, ["" if folded(name) in _ANY_CLASS else name for name in names]


def _by_class(
    inputs: Inputs, general: str, progress: Progress
) -> tuple[dict[str, ClassEquations], bool]:
    """Return the table's rows, and whether the `general` expression takes coefficients from it."""
    advice = tr("Name a column species, and others volume, form_factor, or a, b and c.")
    kinds = _VOLUME, _BIOMASS, _FORM, _DENSITY, _KIND
    columns, names = _class_table(inputs, "EQUATIONS", list(kinds), advice)
    _refuse_repeats(columns, [folded(name) for name in names])
    volume, mass, form, density, kind = (
        next(
            (
                n
                for n in columns.named(each)
                if each is not _VOLUME or not _BIOMASS.is_named(columns.header[n])
            ),
            None,
        )
        for each in kinds
    )
    numbers = {}
    for column, title in enumerate(columns.header):
        with suppress(CrownwiseError):
            numbers[title.lower()] = columns.numbers(column)
    wanted = {name.lower() for name in QgsExpression(general).referencedColumns()} - {*_NAMES}
    titles = {title.lower(): column for column, title in enumerate(columns.header)}
    shared = general if wanted else _POWER_LAW if volume is None and {*"abc"} <= {*titles} else ""
    if shared == _POWER_LAW:
        numbers |= {name: columns.numbers(titles[name]) for name in "abc"}
        message = tr("The volume of the classes in {layer} is {text}.")
        inputs.progress.info(message.format(layer=columns.name, text=shared))
    if not shared and {volume, mass, form, density, kind} == {None}:
        message = tr("{layer} holds no equation.").format(layer=columns.name)
        raise CrownwiseError(f"{message} {advice}")

    def texts(column: int | None) -> list[str]:
        return [""] * len(names) if column is None else columns.texts(column)

    def equation(text: str, row: int) -> Expression | None:
        own = {name: float(v[row]) for name, v in numbers.items() if np.isfinite(v[row])}
        where = tr("Row {line} of {name}").format(line=columns.lines[row], name=columns.name)
        text = (
            re.sub(r"^\s*\w*\s*=", "", text)
            if not re.match(r"\s*(class|species)\b", text)
            else text
        )
        return Expression(text, progress, own).checked(where) if text else None

    forms, densities = (
        np.full(len(names), np.nan) if c is None else columns.numbers(c) for c in (form, density)
    )
    densities = np.where(densities > 10, densities / 1000, densities)  # From kg/m³.
    flags = {"1": 1.0, "yes": 1.0, "true": 1.0, "0": 0.0, "no": 0.0, "false": 0.0}
    is_flag = kind is not None and folded(columns.header[kind]) == "conifer"
    rows = {
        name: ClassEquations(
            equation(texts(volume)[row] or ("" if forms[row] > 0 and not wanted else shared), row),
            equation(texts(mass)[row], row),
            *(forms[row], densities[row]),
            flags.get(folded(text), np.nan) if is_flag else conifer_share(text),
        )
        for row, (name, text) in enumerate(zip(names, texts(kind)))
    }
    return rows, bool(wanted)


def _refuse_repeats(columns: Columns, keys: list) -> None:
    if (again := np.array([key in keys[:row] for row, key in enumerate(keys)], bool)).any():
        message = tr("{layer} has more than one row for a class (rows {rows}). Keep one of each.")
        raise CrownwiseError(message.format(layer=columns.name, rows=columns.rows(again)))
