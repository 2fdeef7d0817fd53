"""Tables that hold several visits to the same plots."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

import numpy as np

from ....core.runtime.text import tr
from .columns import VISIT, Columns


def visit_times(columns: Columns) -> tuple[str, np.ndarray]:
    """Return the name of the column that tells visits apart, and each row's year or number.

    The days of one year are one visit. A row that does not say has NaN.
    """
    for column in columns.named(VISIT):
        times = np.array([_time(text) for text in columns.texts(column)], float)
        if len(np.unique(times[np.isfinite(times)])) > 1:
            return columns.header[column], times
    return "", np.full(len(columns.lines), np.nan)


def are_earlier(times: np.ndarray, keys: Sequence[Hashable]) -> np.ndarray:
    """Mark the rows for which one with the same key has a later time."""
    last: dict[Hashable, float] = {}
    for key, time in zip(keys, np.nan_to_num(times, nan=-np.inf).tolist()):
        last[key] = max(time, last.get(key, time))
    return times < np.array([last[key] for key in keys])


def earlier_visits(layer: str, field: str, rows: str) -> str:
    message = tr("{layer}: only the last {field} is used, and rows {rows} are left out.")
    return message.format(layer=layer, field=field, rows=rows)


def _time(text: str) -> float:
    if year := re.search(r"(?<!\d)(?:19|20)\d\d(?=\D|$|[01]\d[0-3]\d$)", text):
        return float(year[0])
    if short := re.fullmatch(r"\d\d?([./-])\w{1,4}\1(\d\d)", text):
        return float(short[2]) + (2000 if int(short[2]) < 70 else 1900)
    if not (number := re.fullmatch(r"\D*(\d+)(?:\.0*)?", text)):
        return np.nan
    is_day_of_a_spreadsheet = 20_000 < int(number[1]) < 80_000
    return 1900 + int(number[1]) // 365.25 if is_day_of_a_spreadsheet else float(number[1])
