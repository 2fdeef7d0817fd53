"""The user's table of prices."""

from __future__ import annotations

import re

import numpy as np

from ....core import CrownwiseError
from ....core.inventory import Price
from ....core.inventory.equations.species import is_dead
from ....core.runtime.advice import about
from ....core.runtime.text import tr
from ....core.trees import DEAD
from ...io.field.columns import DBH, LEAST_DBH, Columns, Measure, folded
from ...io.inputs import Inputs
from .class_tables import read_class_table, refuse_repeats

_PRICE = Measure("price value rate prix preis precio цена", "unit per m eur usd gbp cad chf sek")
_MOST_DBH = Measure("max maximum to upper below", f"{DBH.names} limit", DBH.units)
_CURRENCY = re.compile(r"[$€£¥]|/m[3³]|\b(EUR|USD|GBP|CAD|CHF|SEK)\b")


def read_prices(inputs: Inputs) -> list[Price]:
    if not inputs.given("PRICES"):
        return []
    advice = tr("Name a column price, and others class and min_dbh if the price depends on them.")
    columns, names = read_class_table(inputs, "PRICES", [_PRICE], advice)
    column = columns.named(_PRICE)[0]
    cells = [_CURRENCY.sub("", text) for text in columns.texts(column)]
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
    refuse_repeats(columns, [(folded(price.name), price.least) for price in prices])
    if not np.isfinite(amounts).any():
        raise CrownwiseError(
            about("prices", tr("{layer} has no prices.").format(layer=columns.name))
        )
    if (blank := np.isnan(amounts)).any():
        message = tr("{layer}: rows with no price are left out (rows {rows}).")
        inputs.progress.warn(message.format(layer=columns.name, rows=columns.rows(blank)))
    return [price for price in prices if np.isfinite(price.price)]
