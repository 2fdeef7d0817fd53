"""A finished draft layer, copied to a table that shares its file or database with others."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsExpressionContext,
    QgsFeature,
    QgsFields,
    QgsProcessingContext,
    QgsRemappingProxyFeatureSink,
    QgsRemappingSinkDefinition,
    QgsVectorLayer,
)

from ...core import CrownwiseError
from ...core.text import tr
from .destinations import Place
from .gdal_calls import gdal_failure_as


def replace_table(draft: Path, place: Place) -> None:
    with gdal_failure_as(tr("{name} cannot be written.").format(name=place.path)):
        mode = "overwrite" if place.path.exists() else None
        gdal.VectorTranslate(str(place.path), str(draft), accessMode=mode, layerName=place.table)


def append_to_table(
    draft: Path, place: Place, mapping: QgsRemappingSinkDefinition, context: QgsProcessingContext
) -> None:
    target = QgsVectorLayer(str(place))
    if not target.isValid():
        raise CrownwiseError(tr("{path} is not a layer to append to.").format(path=place))
    source = QgsVectorLayer(str(draft))
    mapping.setSourceCrs(source.crs())
    mapping.setDestinationCrs(target.crs())
    mapping.setDestinationFields(target.fields())
    mapping.setDestinationWkbType(target.wkbType())
    sink = QgsRemappingProxyFeatureSink(mapping, target.dataProvider())
    # Without the source's fields, which QGIS 3.22 itself forgets, every mapped value is NULL.
    expressions = QgsExpressionContext(context.expressionContext())
    expressions.setFields(_own_fields(source))
    sink.setExpressionContext(expressions)
    sink.setTransformContext(context.transformContext())
    copy_features(draft, sink)


def copy_features(draft: Path, sink: Any) -> None:
    layer = QgsVectorLayer(str(draft))
    fields = _own_fields(layer)
    for drafted in layer.getFeatures():
        feature = QgsFeature(fields)
        feature.setGeometry(drafted.geometry())
        feature.setAttributes(drafted.attributes()[1:])
        if not sink.addFeature(feature):
            message = tr("Features could not be written: {cause}")
            raise CrownwiseError(message.format(cause=sink.lastError()))


def _own_fields(draft: QgsVectorLayer) -> QgsFields:
    """Return a draft's fields without the first, which is the key that its file added."""
    fields = QgsFields()
    for field in list(draft.fields())[1:]:
        fields.append(field)
    return fields
