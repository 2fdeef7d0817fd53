"""Tables with a row for each species or other class."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ....core import CrownwiseError
from ....core.runtime.text import tr
from ....core.trees import ALIVE
from ...io.field.columns import CLASS, SPECIES, Columns, Measure, folded
from ...io.field.tables import read_table
from ...io.inputs import Inputs
from ...io.layers.stem_table import is_summary

_ANY_CLASS = {"", "*", "all", "any", "other", "others", "default", "autre", "autres", ALIVE}


def read_class_table(
    inputs: Inputs, parameter: str, needed: Sequence[Measure], advice: str
) -> tuple[Columns, list[str]]:
    """Return a table with any of the `needed` columns, and each row's class, or "" for any."""

    def is_header(row: Sequence[str]) -> bool:
        # A title, or a header that was split at the wrong separator, may hold the words too.
        is_plain = all(len(cell.split()) <= 3 and not re.search(r"[;,\t|]", cell) for cell in row)
        return is_plain and any(each.is_named(cell) for each in needed for cell in row)

    columns, table, _ = read_table(inputs, parameter, is_header, advice)
    columns = columns.part([n for n, row in enumerate(table.rows) if not is_summary(row)])
    named = columns.named(SPECIES) + columns.named(CLASS)
    names = columns.texts(named[0]) if named else [""] * len(columns.lines)
    return columns, ["" if folded(name) in _ANY_CLASS else name for name in names]


def refuse_repeats(columns: Columns, keys: Sequence[object]) -> None:
    if (again := np.array([key in keys[:row] for row, key in enumerate(keys)], bool)).any():
        message = tr("{layer} has more than one row for a class (rows {rows}). Keep one of each.")
        raise CrownwiseError(message.format(layer=columns.name, rows=columns.rows(again)))
