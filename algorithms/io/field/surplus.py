"""Rows that would count a stem again: earlier visits, repeats, and sums with no label."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from ....core import Progress
from ....core.runtime.text import tr
from .columns import Columns, Measure, folded
from .stem_rows import totals_left_out
from .stem_sizes import is_label
from .visits import are_earlier, earlier_visits, visit_times

_TREE = Measure(
    "tree treeid treeno stem stemid tag arbre baum individual individualid id no nr num number n",
    "code",
)
# Labels that tell trees apart are this often the first of their kind, even if all rows are doubled.
_LEAST_DISTINCT = 0.45
_FEWEST_SUMMED, _FEWEST_SIZES_IN_A_COPY = 3, 4


def surplus_rows(
    columns: Columns,
    plots: np.ndarray,
    xy: np.ndarray,
    dbh: np.ndarray,
    count_column: int | None,
    progress: Progress,
) -> np.ndarray:
    """Mark them, and warn. `plots` has a number for each row's plot, and −1 for none."""
    tags = [columns.texts(c) for c in columns.named(_TREE) if c != count_column]
    labels: list[Hashable] = list(zip(*tags)) if tags else [()] * len(plots)
    title, times = visit_times(columns)
    visits = list(zip(plots.tolist(), np.nan_to_num(times).tolist()))
    has_labels = bool(tags) and is_label(labels, visits, _LEAST_DISTINCT)
    places = [tuple(place) for place in np.nan_to_num(xy).round(3).tolist()]
    has_places = np.isfinite(xy).any() and is_label(places, visits, _LEAST_DISTINCT)

    own = labels if has_labels else places if has_places else None
    surplus = (
        _earlier(columns, title, times, plots, own, progress) if title else np.zeros(len(dbh), bool)
    )
    if (sums := _sums(plots, np.where(np.isfinite(xy[:, 0]), np.nan, dbh)) & ~surplus).any():
        progress.warn(totals_left_out(columns, sums))
    compared = [n for n, name in enumerate(columns.header) if name.lower() != "fid"]
    rows = list(zip(plots.tolist(), places, *(map(folded, columns.cells[n]) for n in compared)))
    repeated = _seen_before(rows) if own else _second_copies(rows, plots)
    if (repeated := repeated & (dbh > 0) & ~surplus).any():
        message = tr("{layer}: rows that repeat another are left out (rows {rows}).")
        progress.warn(message.format(layer=columns.name, rows=columns.rows(repeated)))
    surplus |= sums | repeated
    if has_labels:
        kept = np.flatnonzero(~surplus & [any(label) for label in zip(*tags)] & (plots >= 0))
        if len(twice := kept[_seen_before([(plots[row], labels[row]) for row in kept])]):
            message = tr(
                "{layer}: some trees have the number of another in their plot, and count as "
                "stems of their own (rows {rows})."
            )
            progress.warn(message.format(layer=columns.name, rows=columns.rows(twice)))
    return surplus


def _earlier(
    columns: Columns,
    title: str,
    times: np.ndarray,
    plots: np.ndarray,
    labels: list | None,
    progress: Progress,
) -> np.ndarray:
    """A plot whose years share no tree was measured in parts, or the year is that of planting."""
    keys = list(zip(plots.tolist(), labels or [()] * len(plots)))
    earlier = np.where(plots < 0, are_earlier(times, keys), are_earlier(times, plots.tolist()))
    if labels is not None:
        in_parts = earlier & ~np.isin(plots, plots[are_earlier(times, keys)])
        if in_parts.any():
            message = tr(
                "{layer}: some plots have other trees in an earlier {field}. They count too; "
                "delete them if they are an earlier visit (rows {rows})."
            )
            progress.warn(
                message.format(layer=columns.name, field=title, rows=columns.rows(in_parts))
            )
        earlier &= ~in_parts
    if earlier.any():
        progress.warn(earlier_visits(columns.name, title, columns.rows(earlier)))
    return earlier


def _sums(plots: np.ndarray, dbh: np.ndarray) -> np.ndarray:
    """Mark a plot's last row if it is the sum of the others, and far thicker than any of them."""
    found = np.zeros(len(dbh), bool)
    for plot in np.unique(plots):
        own = np.flatnonzero((plots == plot) & (dbh > 0))
        if len(own) > _FEWEST_SUMMED and dbh[own[-1]] > 2.5 * dbh[own[:-1]].max():
            found[own[-1]] = np.isclose(dbh[own[-1]], dbh[own[:-1]].sum(), rtol=0.001)
    return found


def _seen_before(rows: list) -> np.ndarray:
    first: dict[Hashable, int] = {}
    return np.array([first.setdefault(row, n) != n for n, row in enumerate(rows)], bool)


def _second_copies(rows: list, plots: np.ndarray) -> np.ndarray:
    """With nothing to tell trees apart, equal rows are usual, but a plot pasted twice is not."""
    found = np.zeros(len(rows), bool)
    for plot in np.unique(plots):
        own = np.flatnonzero(plots == plot)
        first, second = ([rows[row] for row in half] for half in np.array_split(own, 2))
        found[own[len(first) :]] = first == second and len(set(first)) >= _FEWEST_SIZES_IN_A_COPY
    return found
