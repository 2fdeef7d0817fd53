"""What stands are called."""

from __future__ import annotations

from typing import Any

from ....core.runtime.text import tr
from ..inputs import Inputs
from ..layers.features import Features
from .columns import LABEL, STAND, Columns, text_of

_ROW_NUMBERS = "fid", "objectid", "ogc_fid"


def stand_names(inputs: Inputs, stands: Features) -> list[str]:
    """Without STAND_FIELD, take a field of text or of whole numbers that differs for every stand.

    One that is named as stands are comes first, and then text before numbers.
    """
    columns = Columns.of(stands)
    column = columns.find(inputs, "STAND_FIELD")
    if column is None:
        ranks = {
            n: (not STAND.is_named(title), not isinstance(cells[0], str), not LABEL.is_named(title))
            for n, (title, cells) in enumerate(zip(columns.header, columns.cells))
            if title.lower() not in _ROW_NUMBERS and _are_names(list(cells))
        }
        # The whole number of a lone stand may as well be its age.
        ranks = {n: rank for n, rank in ranks.items() if len(stands) > 1 or not all(rank)}
        if not ranks:
            return [str(number) for number in range(1, len(stands) + 1)]
        column = min(ranks, key=ranks.__getitem__)
        message = tr("The stands' names are taken from the field {field}.")
        inputs.progress.info(message.format(field=columns.header[column]))
    return [text or f"#{number}" for number, text in enumerate(columns.texts(column), 1)]


def _are_names(cells: list[Any]) -> bool:
    is_text = all(isinstance(cell, str) for cell in cells)
    is_whole = all(isinstance(cell, (int, float)) and text_of(cell).isdigit() for cell in cells)
    return (is_text or is_whole) and len(set(cells)) == len(cells)
