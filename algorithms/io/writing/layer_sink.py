"""A vector layer written in batches of columns."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, Union

import numpy as np
from qgis.core import Qgis, QgsField, QgsFields, QgsWkbTypes
from qgis.PyQt.QtCore import QMetaType, QVariant
from shapely.geometry.base import BaseGeometry

from ....core.geometry.tracing import Outlines
from ....core.runtime.progress import SILENT, Progress
from ..crs import qgis_crs
from ..frame import Frame
from ..layers.geometries import from_wkb, multipolygon, qt_transform
from ..layers.wkb import Batch, Encoded, encode_outlines, encode_points, encode_segments
from .geopackage import GeoPackageWriter, UnsuitedError
from .room import writing
from .text_fields import BYTES, JSON, LISTS, TIME, TextWriter, with_text
from .vector_file import VectorFile
from .writers import WatchedWriter, Writer

Fields = Mapping[str, Union[type, QgsField]]
"""Field names with `int`, `float`, `str`, or a field to copy."""
Geometries = Union[Outlines, np.ndarray, Sequence[BaseGeometry], None]

POINT = QgsWkbTypes.Type.Point
LINE = QgsWkbTypes.Type.LineString
POLYGON = QgsWkbTypes.Type.MultiPolygon
NO_GEOMETRY = QgsWkbTypes.Type.NoGeometry

# A wider column of a Shapefile reads back as real numbers.
_SHAPEFILE_INTEGER_DIGITS = 18
# QGIS would ask for one more than a Shapefile holds, and GDAL would warn.
_SHAPEFILE_TEXT_LENGTH = 254
# Cancelling is noticed between batches, also with the slowest formats.
_BATCH_SIZE = 4096
# The types of field that a format lacks, where it has more than most.
_LACKING = {".gpkg": (*LISTS, JSON, TIME), ".geojson": (JSON, BYTES)}
# Text that a spreadsheet would take for a formula, by the file's suffix. A plain number is safe.
_FORMULAS = {".csv": re.compile(r"(?![-+][\d.,]+\Z)[-+=@\t\r]"), ".ods": re.compile("of:=")}


class LayerSink:
    """Takes geometries in the coordinates of `frame`, and writes them in map coordinates."""

    def __init__(
        self,
        writer: Writer,
        names: Sequence[str],
        frame: Frame,
        progress: Progress = SILENT,
        *,
        suffix: str = "",
    ) -> None:
        self._writer = writer
        self._names = names
        self._frame = frame
        self._progress = progress
        self._suffix = suffix
        self.count = 0

    def add(
        self, geometries: Geometries, columns: Mapping[str, Any], frame: Frame | None = None
    ) -> None:
        """Add outlines, (n, 2) points, (n, 2, 2) lines, shapely geometries, or None for a table.

        A column is a sequence, or one value for every row. NaN and None become NULL, as does a
        field with no column. Geometries that are in another `frame` than the sink's name it.
        """
        shapes = None if geometries is None else self._placed(geometries, frame or self._frame)
        sizes = [len(column) for column in columns.values() if _is_sequence(column)]
        count = sizes[0] if shapes is None else len(shapes.wkb)
        batch = Batch([self._values(columns.get(name), count) for name in self._names], shapes)
        for start in range(0, count, _BATCH_SIZE):
            self._progress.check()
            self._writer.write(batch.part(slice(start, start + _BATCH_SIZE)))
        self.count += count

    def close(self) -> None:
        self._writer.close()

    def abandon(self) -> None:
        self._writer.abandon()

    def _placed(
        self, geometries: Outlines | np.ndarray | Sequence[BaseGeometry], frame: Frame
    ) -> Encoded:
        if isinstance(geometries, Outlines):
            return encode_outlines(geometries, frame)
        if isinstance(geometries, np.ndarray):
            xy = frame.points_to_map(geometries).reshape(geometries.shape)
            return encode_segments(xy) if xy.ndim == 3 else encode_points(xy.reshape(-1, 2))
        to_map = qt_transform(frame.matrix)
        encoded = Encoded.missing(len(geometries))
        for index, geometry in enumerate(geometries):
            self._progress.check()
            shape = from_wkb(geometry.wkb)
            shape.transform(to_map)
            shape = shape if shape.wkbType() == POINT else multipolygon(shape)
            if not shape.isEmpty():
                box = shape.boundingBox()
                encoded.wkb[index] = bytes(shape.asWkb())
                encoded.boxes[index] = (
                    box.xMinimum(),
                    box.xMaximum(),
                    box.yMinimum(),
                    box.yMaximum(),
                )
        return encoded

    def _values(self, column: Any, count: int) -> list[Any]:
        if not _is_sequence(column):
            return [self._value(column)] * count
        if len(column) != count:
            raise ValueError(f"a column has {len(column)} values for {count} features")
        if isinstance(column, np.ndarray) and column.dtype.kind in "biuf":
            if column.dtype.kind != "f":
                return column.astype(np.int64).tolist()
            missing = np.isnan(column)
            return (np.where(missing, np.array(None), column) if missing.any() else column).tolist()
        return [self._value(value) for value in column]

    def _value(self, value: Any) -> Any:
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, str):
            return _as_text(value, self._suffix)
        return None if value != value else value


def qgis_fields(fields: Fields, integer_digits: int = 0, text_length: int = 0) -> QgsFields:
    if Qgis.QGIS_VERSION_INT >= 33800:
        kinds = QMetaType.Type
        types = {int: kinds.LongLong, float: kinds.Double, str: kinds.QString}
    else:
        types = {int: QVariant.LongLong, float: QVariant.Double, str: QVariant.String}  # noqa: QGS402
    result = QgsFields()
    for name, kind in fields.items():
        field = QgsField(kind) if isinstance(kind, QgsField) else QgsField(name, types[kind])
        field.setName(name)
        if field.type() == types[int] and not field.length():
            field.setLength(integer_digits)
        if field.type() == types[str] and not field.length():
            field.setLength(text_length)
        result.append(field)
    return result


def file_sink(
    path: Path, fields: Fields, kind: Any, frame: Frame, progress: Progress = SILENT
) -> LayerSink:
    """Return a sink that writes a new file in the format that its suffix names."""
    suffix = path.suffix.lower()
    titled = {_as_text(name, suffix): field for name, field in fields.items()}
    writer = file_writer(titled, kind, frame, path, progress)
    return LayerSink(writer, list(fields), frame, progress, suffix=suffix)


def file_writer(
    fields: Fields, kind: Any, frame: Frame, path: Path, progress: Progress = SILENT
) -> Writer:
    suffix = path.suffix.lower()
    lacking = _LACKING.get(suffix, (*LISTS, JSON, TIME, BYTES))
    fields, positions = with_text(fields, lacking)
    widths = (_SHAPEFILE_INTEGER_DIGITS, _SHAPEFILE_TEXT_LENGTH) if suffix == ".shp" else ()
    create = partial(VectorFile, path, qgis_fields(fields, *widths), kind, qgis_crs(frame.crs))
    with ExitStack() as on_failure:
        with writing(path):
            writer: Writer = create(progress)
            if suffix == ".gpkg":
                writer.close()
                try:
                    writer = GeoPackageWriter(path, list(fields))
                except UnsuitedError:
                    path.unlink()
                    writer = create(progress)
            writer = WatchedWriter(writer, path)
            on_failure.callback(writer.abandon)
        on_failure.pop_all()
    return TextWriter(writer, positions)


def _as_text(text: str, suffix: str) -> str:
    return f"'{text}" if suffix in _FORMULAS and _FORMULAS[suffix].match(text) else text


def _is_sequence(column: Any) -> bool:
    return isinstance(column, (np.ndarray, list, tuple, range))
