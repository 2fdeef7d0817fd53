"""Writing many rows to SQLite."""

from __future__ import annotations

import sqlite3
from collections.abc import Sequence
from typing import Any

_MOST_VALUES = 8192 if sqlite3.sqlite_version_info >= (3, 32) else 999


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def insert(database: sqlite3.Connection, table: str, columns: Sequence[Sequence[Any]]) -> None:
    """Add rows, given as one sequence for each of the table's columns.

    A statement takes hundreds of rows. `executemany` would queue for Python's lock after each.
    """
    width, count = len(columns), len(columns[0])
    values: list[Any] = [None] * (width * count)
    for position, column in enumerate(columns):
        values[position::width] = column
    row = f"({','.join('?' * width)})"
    statement, start = f"INSERT INTO {quoted(table)} VALUES ", 0  # nosec B608
    while start < count:
        # Powers of two, so that a few compiled statements serve every batch.
        size = 1 << (min(count - start, max(_MOST_VALUES // width, 1)).bit_length() - 1)
        database.execute(
            statement + ",".join([row] * size), values[start * width : (start + size) * width]
        )
        start += size
