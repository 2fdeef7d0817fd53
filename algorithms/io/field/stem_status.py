"""The stems' species, and whether they are alive, dead or gone."""

from __future__ import annotations

import re

import numpy as np

from ....core.inventory.equations.species import is_dead
from ....core.runtime.advice import about
from ....core.runtime.text import listed, tr
from ..inputs import Inputs
from ..layers.stem_table import words_of
from .columns import CLASS, SPECIES, Columns, Measure, folded

_DEAD_FLAG = Measure("dead snag mort mortality tot", "is tree standing")
_LIVE_FLAG = Measure("alive live living vivant", "is tree")
_STATUS = Measure(
    "status statuscd state condition vitality état etat zustand estado состояние",
    "tree stem plant code cd",
)
_LIVE_OR_DEAD = Measure("live alive dead", "or l d")
_REMARKS = Measure("remark remarks note notes comment comments")
_YES, _NO = (
    {"1", "y", "yes", "true", "t", "x", "oui", "ja"},
    {"0", "n", "no", "false", "f", "non", "nein"},
)
_LIVING = {
    "live",
    "alive",
    "living",
    "healthy",
    "ok",
    "vivant",
    "lebend",
    "vivo",
    "живое",
    "l",
    "a",
}
_GONE = {"stump", "cut", "felled", "harvested", "removed", "fallen", "downed", "souche", "пень"}
# STATUSCD of the US Forest Inventory and Analysis.
_FIA = {"0": "removed", "1": "live", "2": "dead", "3": "removed"}


def classes(inputs: Inputs, columns: Columns) -> list[str] | None:
    """Return each stem's class: by STEM_CLASS_FIELD, a field named as CLASS_FIELD, or species."""
    column = columns.find(inputs, "STEM_CLASS_FIELD")
    if column is None:
        shared = inputs.text("CLASS_FIELD").strip().lower()
        same = [n for n, title in enumerate(columns.header) if shared and title.lower() == shared]
        column = next(iter(same + columns.named(SPECIES) + columns.named(CLASS)), None)
    if column is None:
        return None
    message = tr("The stems' classes are taken from the field {field}.")
    inputs.progress.info(message.format(field=columns.header[column]))
    return columns.texts(column)


def fates(
    inputs: Inputs, columns: Columns, names: list[str] | None
) -> tuple[np.ndarray, np.ndarray]:
    """Return which stems stand dead, and which are gone. `names` are their classes."""
    codes = {folded(code) for code in re.split("[,;]", inputs.text("DEAD_CODES"))} - {""}
    chosen = columns.find(inputs, "STATUS_FIELD")
    named = (columns.named(each) for each in (_STATUS, _DEAD_FLAG, _LIVE_FLAG, _LIVE_OR_DEAD))
    stated = [chosen] if chosen is not None else sorted(set().union(*named))
    dead, gone = np.zeros((2, len(columns.lines)), bool)
    for column in stated:
        title, cells = columns.header[column], [folded(cell) for cell in columns.cells[column]]
        meanings = {cell: _meaning(title, cell, codes) for cell in set(cells)}
        found = np.array([meanings[cell] for cell in cells])
        dead, gone = dead | (found == "dead"), gone | (found == "gone")
        if (unknown := sorted(c for c, meaning in meanings.items() if not meaning)) and len(
            meanings
        ) > 1:
            message = tr(
                "{layer}: stems whose {field} is {codes} count as alive. Name the codes of dead "
                "stems if that is wrong."
            ).format(layer=columns.name, field=title, codes=listed(unknown))
            inputs.progress.warn(about("dead_codes", message))
    others = columns.named(CLASS) + columns.named(SPECIES) + columns.named(_REMARKS)
    for texts in (names or [], *(columns.texts(n) for n in others if chosen is None)):
        said = {text for text in set(texts) if is_dead(text) and len(text.split()) <= 3}
        dead[[row for row, text in enumerate(texts) if text in said]] = True
    return dead & ~gone, gone


def _meaning(title: str, cell: str, dead_codes: set[str]) -> str:
    """Return "dead", "gone" or "live", or nothing for a code that is not known."""
    cell = cell if dead_codes or title.lower() != "statuscd" else _FIA.get(cell, cell)
    words = words_of(cell)
    if words & _GONE:
        return "gone"
    if dead_codes:
        return "dead" if cell in dead_codes or is_dead(cell) else "live"
    if cell in _YES | _NO and _DEAD_FLAG.is_named(title) != _LIVE_FLAG.is_named(title):
        return "dead" if (cell in _YES) == _DEAD_FLAG.is_named(title) else "live"
    if not cell or words & _LIVING - {"a", "l"} or cell in _LIVING:
        return "live"
    return "dead" if is_dead(cell) or cell == "d" else ""
