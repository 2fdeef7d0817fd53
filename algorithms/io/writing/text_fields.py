"""Lists, JSON, times and bytes as text, for the outputs that have no such fields."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping
from typing import Any

from qgis.core import QgsField
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QMetaType, Qt, QTime

from ..layers.wkb import Batch
from .writers import Writer

LISTS = QMetaType.Type.QVariantList, QMetaType.Type.QStringList
JSON, TIME, BYTES = QMetaType.Type.QVariantMap, QMetaType.Type.QTime, QMetaType.Type.QByteArray


def with_text(
    fields: Mapping[str, Any], lacking: Collection[Any]
) -> tuple[dict[str, Any], list[int]]:
    """Return the fields with text for the `lacking` types, and the positions of those."""
    codes = {_code(kind) for kind in lacking}
    changed = [n for n, f in fields.items() if isinstance(f, QgsField) and _code(f.type()) in codes]
    positions = [position for position, name in enumerate(fields) if name in changed]
    return {**fields, **dict.fromkeys(changed, str)}, positions


class TextWriter:
    """Hands batches on with text in the columns at `positions`."""

    def __init__(self, writer: Writer, positions: Collection[int]) -> None:
        self._writer, self._positions = writer, positions

    def write(self, batch: Batch) -> None:
        columns = [
            [_text(value) for value in column] if position in self._positions else column
            for position, column in enumerate(batch.columns)
        ]
        self._writer.write(Batch(columns, batch.shapes))

    def close(self) -> None:
        self._writer.close()

    def abandon(self) -> None:
        self._writer.abandon()


def _code(kind: Any) -> int:
    """A field's type is a QVariant.Type in Qt 5 and a QMetaType.Type in Qt 6, numbered alike."""
    return int(getattr(kind, "value", kind))


def _text(value: Any) -> str | None:
    if isinstance(value, (list, dict, bool, int, float)):
        return json.dumps(value, ensure_ascii=False, default=_text)
    if isinstance(value, (QDate, QDateTime, QTime)):
        has_fraction = isinstance(value, QTime) and value.msec()
        return value.toString(
            Qt.DateFormat.ISODateWithMs if has_fraction else Qt.DateFormat.ISODate
        )
    if isinstance(value, (QByteArray, bytes)):
        return bytes(value).hex()
    return value if isinstance(value, str) else None
