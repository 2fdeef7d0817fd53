"""A table with columns of coordinates, as a layer of points."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingParameters,
    QgsVectorLayer,
)

from ....core import Progress
from ....core.runtime.text import listed, tr
from ..writing.destinations import layer_place
from ..writing.layer_sink import POINT, qgis_fields
from .stem_table import (
    HeaderTest,
    Rows,
    StemTable,
    header_row,
    names_coordinates,
    stem_table,
    text_rows,
)
from .text_encoding import read_text
from .workbooks import WORKBOOK_SUFFIXES, sheets

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


def text_file(value: Any) -> Path | None:
    """Return a parameter's value if it is the path of a text table, which QGIS may not open."""
    is_text = isinstance(value, str) and value.lower().endswith(_TEXT_SUFFIXES)
    return Path(value) if is_text and Path(value).is_file() else None


def table_rows(
    definition: Any,
    value: Any,
    source: Any,
    context: QgsProcessingContext,
    progress: Progress,
    is_header: HeaderTest,
) -> tuple[str, Rows]:
    """Return the name and the cells of a parameter whose `source` has no geometry, or is None."""
    layer = None if text_file(value) else _whole_layer(definition, value, context)
    place, address = (None, "") if layer is None else (layer_place(layer), layer.source())
    if path := text_file(value) or (place and text_file(str(place.path))):
        # A delimited text layer keeps the encoding that was chosen for it in its address.
        chosen = re.search(r"[?&]encoding=([\w-]+)", address)
        text = read_text(path, chosen[1] if chosen else "", progress)
        return path.name, text_rows(path.name, text, is_header)
    if place and place.path.suffix.lower() in WORKBOOK_SUFFIXES and place.path.is_file():
        found = sheets(place.path, place.table)
        fitting = [name for name, rows in found.items() if header_row(rows, is_header) is not None]
        if len(fitting) > 1:
            message = tr("Only the sheet {sheet} of {name} is read, and not {others}.")
            others = listed(fitting[1:])
            progress.warn(message.format(sheet=fitting[0], name=place.path.name, others=others))
        return place.path.name, found[fitting[0]] if fitting else next(iter(found.values()), [])
    return source.sourceName(), _layer_rows(source)


def table_crs(table: StemTable, source: Any) -> QgsCoordinateReferenceSystem:
    if source is not None and source.sourceCrs().isValid():
        return source.sourceCrs()
    return QgsCoordinateReferenceSystem("EPSG:4326" if table.in_degrees else "")


def stem_layer(
    definition: Any, value: Any, source: Any, context: QgsProcessingContext, progress: Progress
) -> QgsVectorLayer:
    """Return the points of a parameter whose `source` has no geometry, or is None."""
    name, rows = table_rows(definition, value, source, context, progress, names_coordinates)
    advice = tr("Name two columns x and y, or longitude and latitude.")
    table = stem_table(name, rows, names_coordinates, advice)
    positions, crs = table.positions(), table_crs(table, source)
    titles = [
        title if title and table.header.index(title) == index else f"field_{index + 1}"
        for index, title in enumerate(table.header)
    ]
    fields = qgis_fields(dict.fromkeys(titles, str))
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields, POINT, crs)
    layer.setCrs(crs)
    features = []
    for row, position in zip(table.rows, positions):
        progress.check()
        if position:
            features.append(QgsFeature(fields))
            features[-1].setAttributes(row)
            features[-1].setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*position)))
    layer.dataProvider().addFeatures(features)
    layer.updateExtents()
    if blank := [line for line, position in zip(table.lines, positions) if not position]:
        message = tr("{layer}: rows with no coordinates were left out (rows {lines}).")
        progress.warn(message.format(layer=name, lines=listed(blank)))
    return layer


def _whole_layer(definition: Any, value: Any, context: QgsProcessingContext) -> Any:
    """Return a parameter's layer, unless a selection or a filter hides part of it."""
    if hasattr(value, "selectedFeaturesOnly"):
        if value.selectedFeaturesOnly or value.featureLimit >= 0:
            return None
        if getattr(value, "filterExpression", ""):
            return None
        value = value.source
    layer = QgsProcessingParameters.parameterAsVectorLayer(definition, value, context)
    return None if layer is None or "subset=" in layer.source() else layer


def _layer_rows(source: Any) -> Rows:
    def cell(value: Any) -> str:
        return "" if value is None or hasattr(value, "isNull") else str(value)

    features = source.getFeatures()
    return [source.fields().names(), *([cell(v) for v in f.attributes()] for f in features)]
