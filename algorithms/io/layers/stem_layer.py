"""A table with columns of coordinates, as a layer of points."""

from __future__ import annotations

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
from ....core.text import tr
from ..writing.destinations import layer_place
from ..writing.layer_sink import POINT, qgis_fields
from .features import listed
from .stem_table import TEXT_SUFFIXES, Rows, stem_table, text_rows


def text_file(value: Any) -> Path | None:
    """Return a parameter's value if it is the path of a text table, which QGIS may not open."""
    is_text = isinstance(value, str) and value.lower().endswith(TEXT_SUFFIXES)
    return Path(value) if is_text and Path(value).is_file() else None


def stem_layer(
    definition: Any, value: Any, source: Any, context: QgsProcessingContext, progress: Progress
) -> QgsVectorLayer:
    """Return the points of a parameter whose `source` has no geometry, or is None."""
    path = text_file(value) or _whole_text_file(definition, value, context)
    name = path.name if path else source.sourceName()
    table = stem_table(name, text_rows(path) if path else _layer_rows(source))
    crs = QgsCoordinateReferenceSystem("EPSG:4326" if table.in_degrees else "")
    if source is not None and source.sourceCrs().isValid():
        crs = source.sourceCrs()
    titles = [
        title if title and table.header.index(title) == index else f"field_{index + 1}"
        for index, title in enumerate(table.header)
    ]
    fields = qgis_fields(dict.fromkeys(titles, str))
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields, POINT, crs)
    layer.setCrs(crs)
    features = []
    for row, position in zip(table.rows, table.positions):
        progress.check()
        if position:
            features.append(QgsFeature(fields))
            features[-1].setAttributes(row)
            features[-1].setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*position)))
    layer.dataProvider().addFeatures(features)
    layer.updateExtents()
    if blank := [line for line, position in zip(table.lines, table.positions) if not position]:
        message = tr("{layer}: rows with no coordinates were left out (rows {lines}).")
        progress.warn(message.format(layer=name, lines=listed(blank)))
    return layer


def _whole_text_file(definition: Any, value: Any, context: QgsProcessingContext) -> Path | None:
    """Return the text file behind a layer, unless a selection or a filter hides part of it."""
    if hasattr(value, "selectedFeaturesOnly"):
        if value.selectedFeaturesOnly or value.featureLimit >= 0:
            return None
        value = value.source
    layer = QgsProcessingParameters.parameterAsVectorLayer(definition, value, context)
    place = None if layer is None or layer.subsetString() else layer_place(layer)
    return text_file(str(place.path)) if place else None


def _layer_rows(source: Any) -> Rows:
    def cell(value: Any) -> str:
        return "" if value is None or hasattr(value, "isNull") else str(value)

    features = source.getFeatures()
    return [source.fields().names(), *([cell(v) for v in f.attributes()] for f in features)]
