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

from ....core import CrownwiseError, Progress
from ....core.runtime.text import tr
from ..gdal_calls import gdal_failure_as
from .destinations import Place


def replace_table(draft: Path, place: Place, progress: Progress) -> None:
    """Write a table in one transaction, so that cancelling leaves the file as it was."""
    existed = place.path.exists()
    try:
        with gdal_failure_as(tr("{name} cannot be written.").format(name=place.path)):
            gdal.VectorTranslate(
                str(place.path),
                str(draft),
                options=["-gt", "unlimited"],
                accessMode="overwrite" if existed else None,
                layerName=place.table,
                callback=lambda *_: not progress.is_cancelled(),
            )
    except CrownwiseError:
        if not existed and place.path.is_file():
            place.path.unlink()
        progress.check()
        raise


def append_to_table(
    draft: Path,
    place: Place,
    mapping: QgsRemappingSinkDefinition,
    context: QgsProcessingContext,
    progress: Progress,
) -> None:
    target = QgsVectorLayer(str(place))
    if not target.isValid():
        raise CrownwiseError(tr("{path} is not a layer to append to.").format(path=place))
    source = QgsVectorLayer(str(draft))
    mapping.setSourceCrs(source.crs())
    mapping.setDestinationCrs(target.crs())
    mapping.setDestinationFields(target.fields())
    mapping.setDestinationWkbType(target.wkbType())
    # In the layer's edit buffer, rows reach the table together or not at all.
    if not target.startEditing():
        raise CrownwiseError(tr("{path} is not a layer to append to.").format(path=place))
    sink = QgsRemappingProxyFeatureSink(mapping, target)
    # Without the source's fields, which QGIS 3.22 itself forgets, every mapped value is NULL.
    expressions = QgsExpressionContext(context.expressionContext())
    expressions.setFields(_own_fields(source))
    sink.setExpressionContext(expressions)
    sink.setTransformContext(context.transformContext())
    copy_features(draft, sink, progress)
    if not target.commitChanges():
        message = tr("Features could not be written: {cause}")
        raise CrownwiseError(message.format(cause=" ".join(target.commitErrors())))


def copy_features(draft: Path, sink: Any, progress: Progress) -> None:
    layer = QgsVectorLayer(str(draft))
    fields = _own_fields(layer)
    for drafted in layer.getFeatures():
        progress.check()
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
