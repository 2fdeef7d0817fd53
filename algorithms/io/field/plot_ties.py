"""Which plot each stem names."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from ....core import CrownwiseError
from ....core.runtime.text import listed, tr
from ..inputs import Inputs
from .columns import LABEL, PLOT, STAND, Columns, folded
from .plots import FieldPlots


def named_plots(
    inputs: Inputs, stems: Columns, plots: FieldPlots, has_places: bool
) -> np.ndarray | None:
    """Return the index of the plot that each row names, or −1; None if positions have to tell."""
    column, listed_plots = stems.find(inputs, "STEM_PLOT_FIELD", PLOT), plots.columns
    key = listed_plots.find(inputs, "PLOT_FIELD")
    # The stems' positions are better evidence than a field that is merely called id.
    keys = listed_plots.named(PLOT) or ([] if has_places else listed_plots.named(LABEL))
    keys = keys if key is None else [key]
    # A name may be written once for many rows.
    if column is not None and not (
        has_places and 2 * stems.texts(column).count("") > len(stems.lines)
    ):
        for key in keys:
            for pairs in (
                [*within, (column, key)] for within in _within(stems, listed_plots, column)
            ):
                if (numbers := _tied(stems, listed_plots, pairs, has_places)) is not None:
                    _tell(inputs, stems, listed_plots, pairs, numbers)
                    return numbers
    if has_places:
        return None
    raise CrownwiseError(
        tr(
            "The stems of {stems} have no coordinates, and name no plot of {plots}, or more than "
            "one. Choose the fields that hold the plots' names with PLOT_FIELD and STEM_PLOT_FIELD."
        ).format(stems=stems.name, plots=listed_plots.name)
    )


def _within(stems: Columns, plots: Columns, column: int) -> list[list[tuple[int, int]]]:
    """Return no columns, and then each pair within which the plots may be numbered."""
    pairs = [(own, other) for own in stems.named(STAND) for other in plots.named(STAND)]
    titles = [folded(title) for title in plots.header]
    pairs += [
        (own, titles.index(title))
        for own, title in enumerate(map(folded, stems.header))
        if title in titles and own != column
    ]
    return [[], *([pair] for pair in pairs)]


def _tied(
    stems: Columns, plots: Columns, pairs: list[tuple[int, int]], has_places: bool
) -> np.ndarray | None:
    """Plot 7 may be written 07 or 7.0, unless that makes two plots one, as with 1.1 and 1.10."""
    own = [stems.cells[column] for column, _ in pairs]
    if not has_places:
        own = [
            list(accumulate(cells, lambda last, cell: cell if folded(cell) else last))
            for cells in own
        ]
    has_lost_zeros = any(isinstance(cell, float) for cell in own[-1])
    spellings: list[Callable[[Any], str]] = [_number_or_text, *[folded] * (not has_lost_zeros)]
    for spelt in spellings:
        names = _keys([plots.cells[column] for _, column in pairs], spelt)
        known = {name: number for number, name in enumerate(names)}
        numbers = np.array([known.get(n, -1) if n[-1] else -1 for n in _keys(own, spelt)])
        if len(known) == len(names) and (numbers >= 0).any():
            return numbers
    return None


def _keys(columns: Sequence[Sequence[Any]], spelt: Callable[[Any], str]) -> list[tuple[str, ...]]:
    return list(zip(*([spelt(cell) for cell in cells] for cells in columns)))


def _number_or_text(cell: Any) -> str:
    text = folded(cell)
    return repr(float(text.replace(",", "."))) if re.fullmatch(r"\d+([.,]\d*)?", text) else text


def _tell(
    inputs: Inputs,
    stems: Columns,
    plots: Columns,
    pairs: list[tuple[int, int]],
    numbers: np.ndarray,
) -> None:
    field = " + ".join(stems.header[column] for column, _ in pairs)
    key = " + ".join(plots.header[column] for _, column in pairs)
    message = tr("Stems belong to the plot whose {key} is their {field}.")
    inputs.progress.info(message.format(key=key, field=field))
    names = np.array(stems.texts(pairs[-1][0]), object)
    if unknown := sorted(set(names[numbers < 0]) - {""}):
        message = tr("{layer} names plots that {plots} lacks: {names}.")
        said = {"layer": stems.name, "plots": plots.name, "names": listed(unknown)}
        inputs.progress.warn(message.format(**said))
    for column in stems.named(STAND)[:1]:
        stands = np.array([folded(cell) for cell in stems.cells[column]], object)
        mixed = [
            n for n in np.unique(numbers[numbers >= 0]) if len({*stands[numbers == n]} - {""}) > 1
        ]
        if mixed:
            message = tr(
                "{layer}: the stems of one plot differ in {field} (rows {rows}). If plots are "
                "numbered within stands, give the plots that field too."
            )
            said = {"layer": stems.name, "field": stems.header[column]}
            inputs.progress.warn(message.format(rows=stems.rows(np.isin(numbers, mixed)), **said))
