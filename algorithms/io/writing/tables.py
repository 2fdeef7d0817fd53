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
from .in_place import changing
from .room import with_shortage
from .sql import literal


def replace_table(draft: Path, place: Place, progress: Progress) -> None:
    """Write a table in one transaction, so that a failure or a cancel leaves the file as it was."""
    existed = place.path.exists()
    try:
        with changing(place.path):
            _copy_table(draft, place, progress)
    except CrownwiseError:
        if not existed and place.path.is_file():
            place.path.unlink()
        progress.check()
        raise


def _copy_table(draft: Path, place: Place, progress: Progress) -> None:
    """GDAL indexes a table after the transaction, when a failure can no longer undo it."""
    is_geopackage = place.path.suffix.lower() == ".gpkg"
    dataset = gdal.VectorTranslate(
        str(place.path),
        str(draft),
        options=["-gt", "unlimited"],
        accessMode="overwrite" if place.path.exists() else None,
        layerName=place.table,
        layerCreationOptions=["SPATIAL_INDEX=NO"] if is_geopackage else [],
        callback=lambda *_: not progress.is_cancelled(),
    )
    if dataset is None or not is_geopackage:
        return
    message = tr("{name} is whole, but its spatial index could not be written.")
    try:
        with gdal_failure_as(message.format(name=place)):
            if column := dataset.GetLayerByName(place.table).GetGeometryColumn():
                names = ", ".join(map(literal, (place.table, column)))
                dataset.ReleaseResultSet(dataset.ExecuteSQL(f"SELECT CreateSpatialIndex({names})"))
            dataset = None
    except CrownwiseError as error:
        progress.warn(with_shortage(str(error), place.path))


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
    with changing(place.path):
        failure = "" if target.commitChanges() else " ".join(target.commitErrors())
        del sink, target  # Some formats are written only as they close.
        if failure:
            message = tr("Features could not be written: {cause}")
            raise CrownwiseError(message.format(cause=failure))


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
