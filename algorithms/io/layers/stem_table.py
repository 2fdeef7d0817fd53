"""Stem positions in a table, as people and their spreadsheets save it."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ....core import CrownwiseError
from ....core.text import tr

Rows = Sequence[Sequence[str]]

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_MOST_TITLE_ROWS = 50
_DEGREE_WORDS = {"lon", "long", "lng", "longitude", "lat", "latitude"}
_X_WORDS = {"x", "xcoord", "utmx", "easting", "east", "lon", "long", "lng", "longitude"}
_Y_WORDS = {"y", "ycoord", "utmy", "northing", "north", "lat", "latitude"}
_BLANKS = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none"}
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "somme", "moyenne"}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?")


@dataclass(frozen=True)
class StemTable:
    """`lines` numbers the rows as a spreadsheet does. A row with no position has None."""

    header: list[str]
    rows: list[list[str]]
    lines: list[int]
    positions: list[tuple[float, float] | None]
    in_degrees: bool


def text_rows(path: Path) -> Rows:
    """Return a text file's cells, split at the separator that yields coordinate columns."""
    text = _decoded(path.read_bytes())

    def split(separator: str, most: int | None = None) -> Rows:
        lines = io.StringIO(text, newline=None)
        return list(islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), most))

    try:
        heads = {separator: split(separator, _MOST_TITLE_ROWS) for separator in ";\t,| "}
        fitting = (s for s, rows in heads.items() if _header_row(rows) is not None)
        return split(next(fitting, max(";\t,|", key=text.count)))
    except csv.Error as error:
        message = tr("{name} cannot be read as a table: {cause}.")
        raise CrownwiseError(message.format(name=path.name, cause=error)) from None


def stem_table(name: str, rows: Rows) -> StemTable:
    top = _header_row(rows)
    if top is None:
        raise CrownwiseError(
            tr(
                "{name} has no geometry and no columns of coordinates; it starts with: {start}. "
                "Name two columns x and y, or longitude and latitude."
            ).format(name=name, start=" | ".join(rows[0] if rows else [])[:100])
        )
    header = [cell.strip() for cell in rows[top]]
    columns = [_column(name, header, words) for words in (_X_WORDS, _Y_WORDS)]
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
    mark = _decimal_mark([row[column] for row in body for column in columns])
    positions: list[tuple[float, float] | None] = []
    for line, row in zip(lines, body):
        x, y = (_number(row[column], mark, name, line) for column in columns)
        is_summary = row[0].lower().rstrip(": ") in _SUMMARIES
        positions.append(None if x is None or y is None or is_summary else (x, y))
    in_degrees = all(_DEGREE_WORDS & _words(header[column]) for column in columns)
    return StemTable(header, body, lines, positions, in_degrees)


def _decoded(data: bytes) -> str:
    """Coordinates read the same in every legacy code page, so the commonest stands for all."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if data[:200].count(0) > len(data[:200]) / 4:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig").rstrip("\x1a\0")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace").rstrip("\x1a\0")


def _words(title: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", title))
    return set(re.findall(r"[^\W\d_]+", spaced.lower()))


def _header_row(rows: Rows) -> int | None:
    """Return the last of the first rows to name an x and a y column, before any number."""
    found = None
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        words = [_words(cell) for cell in row]
        if found is not None and any(re.fullmatch(r"[-\d., ]*\d", cell.strip()) for cell in row):
            break
        axes = {(bool(w & _X_WORDS), bool(w & _Y_WORDS)) for w in words}
        if {(True, False), (False, True)} <= axes:
            found = index
    return found


def _column(name: str, header: list[str], words: set[str]) -> int:
    """Prefer a bare name such as "x" to "plot_x", and map coordinates to degrees."""
    ranks = {
        index: (len(_words(title) - {"m"}) > 1, bool(_words(title) & _DEGREE_WORDS))
        for index, title in enumerate(header)
        if _words(title) & words
    }
    best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
    if len(best) > 1:
        message = tr("In {name}, any of {columns} could be the coordinate. Name one pair x and y.")
        raise CrownwiseError(message.format(name=name, columns=", ".join(header[i] for i in best)))
    return best[0]


def _decimal_mark(cells: list[str]) -> str:
    """Return the comma or the point if the other one separates thousands, or else nothing."""
    for cell in cells:
        if "," in cell and "." in cell:
            return max(",.", key=cell.rindex)
        if re.fullmatch(r"-?\d{1,3}([.,])\d{3}(\1\d{3})+", cell):
            return "." if "," in cell else ","
    return ""


def _number(cell: str, mark: str, name: str, line: int) -> float | None:
    text = re.sub(r"[\s'’]", "", unicodedata.normalize("NFKC", cell)).replace("−", "-").lower()
    if text in _BLANKS:
        return None
    if mark:
        text = re.sub(rf"[{',' if mark == '.' else '.'}](?=\d{{3}}(\D|$))", "", text)
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text):
        message = tr("Row {line} of {name} has '{value}' for a coordinate. Make it a plain number.")
        raise CrownwiseError(message.format(line=line, name=name, value=cell))
    return float(text)
