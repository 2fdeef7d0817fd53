"""What stands are called."""

from __future__ import annotations

from typing import Any

from ....core.runtime.text import tr
from ..inputs import Inputs
from ..layers.features import Features
from ..layers.stem_table import words_of
from .columns import LABEL, STAND, Columns, text_of

_NO_NAMES = {"fid", "objectid", "age", "year", "area", "ha", "height", "conifer", "conifers", "pct"}


def stand_names(inputs: Inputs, stands: Features) -> list[str]:
    """Without STAND_FIELD, take a field of text or of whole numbers that differs for every stand.

    One that is named as stands are comes first, and then text before numbers.
    """
    columns = Columns.of(stands)
    column = columns.find(inputs, "STAND_FIELD")
    if column is None:
        fields = enumerate(zip(columns.header, columns.cells))
        ranks = {n: rank for n, (title, cells) in fields if (rank := _rank(title, list(cells)))}
        if not ranks:
            return [str(number) for number in range(1, len(stands) + 1)]
        column = min(ranks, key=ranks.__getitem__)
        message = tr("The stands' names are taken from the field {field}.")
        inputs.progress.info(message.format(field=columns.header[column]))
    return [text or f"#{number}" for number, text in enumerate(columns.texts(column), 1)]


def _rank(title: str, cells: list[Any]) -> int:
    """Return 1 for the likeliest field of names, more for others, and 0 for none."""
    texts = [text_of(cell) for cell in cells]
    if len(set(texts)) < len(texts) or None in cells:
        return 0
    if all(isinstance(cell, str) for cell in cells):
        return 1 if STAND.is_named(title) or LABEL.is_named(title) else 3
    if not all(text.isdigit() for text in texts) or words_of(title) & _NO_NAMES:
        return 0
    if STAND.is_named(title):
        return 2
    if texts == [str(number) for number in range(1, len(texts) + 1)]:
        return 0
    return 4 if LABEL.is_named(title) else 5 if len(texts) > 1 else 0
