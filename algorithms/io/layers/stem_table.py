"""Stems in a table, as people and their spreadsheets save it."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Callable

from ....core import CrownwiseError
from ....core.runtime.text import tr

Rows = Sequence[Sequence[str]]
HeaderTest = Callable[[Sequence[str]], bool]
"""Tells whether a row names the columns that are needed."""

_MOST_TITLE_ROWS = 50
_DEGREE_WORDS = {"lon", "long", "lng", "longitude", "lat", "latitude"}
_X_WORDS = {"x", "xcoord", "utmx", "easting", "east", "lon", "long", "lng", "longitude"}
_Y_WORDS = {"y", "ycoord", "utmy", "northing", "north", "lat", "latitude"}
_BLANKS = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none"}
_SUMMARY = re.compile(
    r"((grand|plot|stand|sub|sous)\W*|\w{0,8}\W?\d+\W+)?"
    r"(totals?|totaux|sum|mean|average|somme|moyenne|summe|gesamt|итого)"
    r"(\W+(of |for )?(plot|stand|\w{0,8}\W?\d+))?\W*"
)
_MEANS = "mean", "average", "moyenne"
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?")


@dataclass(frozen=True)
class StemTable:
    """The rows under a header. `lines` numbers them as a spreadsheet does."""

    name: str
    header: list[str]
    rows: list[list[str]]
    lines: list[int]

    @property
    def in_degrees(self) -> bool:
        return all(_DEGREE_WORDS & words_of(self.header[column]) for column in self._axes())

    def positions(self) -> list[tuple[float, float] | None]:
        """Return each row's x and y, or None if it has none or is a row of totals."""
        columns = self._axes()
        mark = decimal_mark([row[column] for row in self.rows for column in columns])
        positions: list[tuple[float, float] | None] = []
        for line, row in zip(self.lines, self.rows):
            x, y = (number_in(row[c], mark, self.name, line, tr("a coordinate")) for c in columns)
            positions.append(None if x is None or y is None or is_summary(row) else (x, y))
        return positions

    def _axes(self) -> list[int]:
        return [_column(self.name, self.header, words) for words in (_X_WORDS, _Y_WORDS)]


def names_coordinates(row: Sequence[str]) -> bool:
    axes = {(bool(w & _X_WORDS), bool(w & _Y_WORDS)) for w in map(words_of, row)}
    return {(True, False), (False, True)} <= axes


def is_summary(row: Sequence[str]) -> bool:
    """Tell a row with a label such as "Total", "Subtotal" or "Plot 3 total" in its first cells."""
    found = (_SUMMARY.fullmatch(cell.lower()) for cell in row[:4])
    # Further in, "average" may as well be a tree's quality.
    return any(label and (n < 2 or label[3] not in _MEANS) for n, label in enumerate(found))


def text_rows(name: str, text: str, is_header: HeaderTest) -> Rows:
    """Return a text's cells, split at the separator that yields a header."""

    def split(separator: str, most: int | None = None) -> Rows:
        lines = io.StringIO(text, newline=None)
        return list(islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), most))

    try:
        heads = {separator: split(separator, _MOST_TITLE_ROWS) for separator in ";\t,| "}
        fitting = (s for s, rows in heads.items() if header_row(rows, is_header) is not None)
        return split(next(fitting, max(";\t,|", key=text.count)))
    except csv.Error as error:
        message = tr("{name} cannot be read as a table: {cause}.")
        raise CrownwiseError(message.format(name=name, cause=error)) from None


def stem_table(name: str, rows: Rows, is_header: HeaderTest, advice: str) -> StemTable:
    """`advice` ends the error for a table with no such header."""
    top = header_row(rows, is_header)
    if top is None:
        message = tr(
            "{name} has no geometry and no columns of coordinates; it starts with: {start}."
        )
        start = " | ".join(rows[0] if rows else [])[:100]
        raise CrownwiseError(f"{message.format(name=name, start=start)} {advice}")
    header = [cell.strip() for cell in rows[top]]
    body, lines = [], []
    for line, row in enumerate(rows[top + 1 :], top + 2):
        cells = [cell.strip() for cell in row]
        if any(cells[len(header) :]):
            raise CrownwiseError(
                tr(
                    "Row {line} of {name} has more cells than the header. If numbers have "
                    "decimal commas, save the file with semicolons between its columns."
                ).format(line=line, name=name)
            )
        if any(cells) and cells != header and not cells[0].startswith("# "):
            body.append((cells + [""] * len(header))[: len(header)])
            lines.append(line)
    return StemTable(name, header, body, lines)


def words_of(title: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", title))
    return set(re.findall(r"[^\W\d_]+", spaced.lower()))


def header_row(rows: Rows, is_header: HeaderTest) -> int | None:
    """Return the last of the first rows to be a header, before any number."""
    found = None
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        if found is not None and any(re.fullmatch(r"[-\d., ]*\d", cell.strip()) for cell in row):
            break
        if is_header(row):
            found = index
    return found


def _column(name: str, header: list[str], words: set[str]) -> int:
    """Prefer a bare name such as "x" to "plot_x", and map coordinates to degrees."""
    ranks = {
        index: (len(words_of(title) - {"m"}) > 1, bool(words_of(title) & _DEGREE_WORDS))
        for index, title in enumerate(header)
        if words_of(title) & words
    }
    best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
    if len(best) > 1:
        message = tr("In {name}, any of {columns} could be the coordinate. Name one pair x and y.")
        raise CrownwiseError(message.format(name=name, columns=", ".join(header[i] for i in best)))
    return best[0]


def decimal_mark(cells: list[str]) -> str:
    """Return the comma or the point if the other one separates thousands, or else nothing."""
    for cell in cells:
        if "," in cell and "." in cell:
            return max(",.", key=cell.rindex)
        if re.fullmatch(r"-?\d{1,3}([.,])\d{3}(\1\d{3})+", cell):
            return "." if "," in cell else ","
    return ""


def number_in(cell: str, mark: str, name: str, line: int, what: str) -> float | None:
    """Return None for a blank. `what` says in an error what the cell should hold."""
    text = re.sub(r"[\s'’]", "", unicodedata.normalize("NFKC", cell)).replace("−", "-").lower()
    if text in _BLANKS:
        return None
    if mark:
        text = re.sub(rf"[{',' if mark == '.' else '.'}](?=\d{{3}}(\D|$))", "", text)
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text):
        message = tr("Row {line} of {name} has '{value}' for {what}. Make it a plain number.")
        raise CrownwiseError(message.format(line=line, name=name, value=cell, what=what))
    return float(text)
