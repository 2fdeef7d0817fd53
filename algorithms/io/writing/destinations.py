"""Where an output is to go, and whether something would be lost there."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsDataSourceUri,
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameters,
    QgsProperty,
    QgsProviderRegistry,
)
from qgis.PyQt.QtCore import QThread

from ....core import CrownwiseError
from ....core.runtime.text import tr

_PROVIDER_PREFIX = re.compile(r"\w{2,}:")


@dataclass(frozen=True)
class Place:
    """A file, or one table in it."""

    path: Path
    table: str = ""

    def __str__(self) -> str:
        return f"{self.path}|layername={self.table}" if self.table else str(self.path)

    def overlaps(self, other: Place) -> bool:
        tables = {self.table.lower(), other.table.lower()}
        return self.path.resolve() == other.path.resolve() and ("" in tables or len(tables) == 1)


@dataclass(frozen=True)
class Destination:
    """`place` is None for a temporary output or a database server, which QGIS looks after."""

    text: str
    place: Place | None
    appends: bool


def read_destination(definition: Any, value: Any, context: QgsProcessingContext) -> Destination:
    appends = False
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value, appends = value.sink, value.useRemapping()
    if isinstance(value, QgsProperty):
        value = value.valueAsString(context.expressionContext())[0]
    text = str(value) if isinstance(value, (str, Path)) else ""
    if text.startswith("ogr:"):
        uri = QgsDataSourceUri(text[4:])
        path, table = uri.database() or text[4:], uri.table()
    elif not text or text == QgsProcessing.TEMPORARY_OUTPUT or _PROVIDER_PREFIX.match(text):
        return Destination(text, None, appends)
    else:
        path, _, table = text.partition("|layername=")
    file = Path(path)
    if not file.suffix and definition.type() != "folderDestination":
        file = Path(f"{file}.{definition.defaultFileExtension()}")
    if not table and definition.type() == "sink" and _holds_several_layers(file):
        table = file.stem
    return Destination(text, Place(file, table), appends)


def redirected(value: Any, text: str) -> Any:
    """Return an output parameter's value with another destination, and the same wish to load."""
    if not isinstance(value, QgsProcessingOutputLayerDefinition):
        return text
    copy = QgsProcessingOutputLayerDefinition(value)
    copy.sink = QgsProperty.fromValue(text)
    return copy


def layer_place(layer: QgsMapLayer) -> Place | None:
    """This asks the file and not the layer's provider, so any thread may call it."""
    parts = _source_parts(layer)
    if not parts.get("path"):
        return None
    path, table = Path(parts["path"]), parts.get("layerName")
    if not table and layer.providerType() == "ogr" and (dataset := _geopackage(path)):
        stored = dataset.GetLayer(parts.get("layerId") or 0)
        table = "" if stored is None else stored.GetName()
    return Place(path, table or "")


def source_place(
    definition: Any, parameters: dict[str, Any], context: QgsProcessingContext
) -> Place | None:
    """Return the file that an input parameter reads, if any."""
    value = parameters.get(definition.name())
    if value is None:
        return None
    if definition.type() == "file":
        return Place(Path(QgsProcessingParameters.parameterAsFile(definition, value, context)))
    layer = source_layer(definition, parameters, context)
    return None if layer is None else layer_place(layer)


def source_layer(
    definition: Any, parameters: dict[str, Any], context: QgsProcessingContext
) -> QgsMapLayer | None:
    """Return the layer that an input parameter reads, if any."""
    value = parameters.get(definition.name())
    if value is not None and definition.type() == "raster":
        return QgsProcessingParameters.parameterAsRasterLayer(definition, parameters, context)
    if value is not None and definition.type() in ("source", "vector"):
        source = value.source if hasattr(value, "selectedFeaturesOnly") else value
        return QgsProcessingParameters.parameterAsVectorLayer(definition, source, context)
    return None


def refuse_overlaps(sources: dict[str, Place | None], outputs: dict[str, Destination]) -> None:
    taken = {name: place for name, place in sources.items() if place}
    for name, destination in outputs.items():
        if destination.place is None or destination.appends:
            continue
        for other, place in taken.items():
            if place.overlaps(destination.place):
                message = tr("{output} would overwrite {other}, as both are {path}.")
                raise CrownwiseError(message.format(output=name, other=other, path=place.path))
        taken[name] = destination.place


def reload_layers(places: Sequence[Place], context: QgsProcessingContext) -> None:
    """Reload the layers of these files; until then, QGIS also hides new tables in them."""
    files = {place.path.resolve() for place in places}
    stores = [
        store for store in (context.project(), context.temporaryLayerStore()) if store is not None
    ]
    for layer in (layer for store in stores for layer in store.mapLayers().values()):
        # A model's steps end on its own thread, which must not touch the project's layers.
        path = layer.thread() == QThread.currentThread() and _source_parts(layer).get("path")
        if path and Path(path).resolve() in files and not layer.isEditable():
            layer.reload()
            layer.triggerRepaint()


def _source_parts(layer: QgsMapLayer) -> dict[str, Any]:
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())


def _geopackage(path: Path) -> gdal.Dataset | None:
    if path.suffix.lower() != ".gpkg" or not path.is_file():
        return None
    try:
        return gdal.OpenEx(str(path), gdal.OF_RASTER | gdal.OF_VECTOR)
    except RuntimeError:
        return None


def _holds_several_layers(path: Path) -> bool:
    dataset = _geopackage(path)
    return dataset is not None and bool(
        dataset.GetLayerCount() > 1 or dataset.RasterCount or dataset.GetSubDatasets()
    )
