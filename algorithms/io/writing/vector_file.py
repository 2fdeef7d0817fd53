"""A new file in any vector format that QGIS writes, with what each format needs."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsFields,
    QgsVectorFileWriter,
    QgsWkbTypes,
)

from ....core import CrownwiseError, Progress
from ....core.runtime.text import tr
from ..gdal_calls import gdal_failure_as
from ..layers.wkb import Batch
from .memory_file import CRASHING_FORMATS, MemoryFile
from .writers import QgisWriter

_POINT, _NO_GEOMETRY = QgsWkbTypes.Type.Point, QgsWkbTypes.Type.NoGeometry
_SPREADSHEETS = "ODS", "XLSX"
# These report each feature that they lose, or cannot be read back. The rest are counted again.
_UNCOUNTED = "GPKG", "ESRI Shapefile", "CSV", "GeoJSON", "PGDUMP"


class VectorFile:
    """A `Writer` whose `close` raises unless the file holds every feature that it was given."""

    def __init__(
        self,
        path: Path,
        fields: QgsFields,
        kind: Any,
        crs: QgsCoordinateReferenceSystem,
        progress: Progress,
    ) -> None:
        self._path, self._count = path, 0
        options = _options(path, fields, kind)
        self._driver = options.driverName
        self._warn_of_losses(kind, progress)
        transforms, reproject = QgsCoordinateTransformContext(), None
        if self._driver == "GPX":
            if not crs.isValid():
                raise CrownwiseError(self._failure(tr("the input has no CRS")))
            degrees = QgsCoordinateReferenceSystem("EPSG:4326")
            crs, reproject = degrees, QgsCoordinateTransform(crs, degrees, transforms)
        if self._driver == "ESRI Shapefile" and kind == _NO_GEOMETRY:
            kind = _POINT  # Or there would be a .dbf only, and no file of the name asked for.
        if self._driver == "DXF":
            fields = QgsFields()
        self._memory = MemoryFile(path) if self._driver in CRASHING_FORMATS else None
        name = self._memory.name if self._memory else str(path)
        sink = QgsVectorFileWriter.create(name, fields, kind, crs, transforms, options)
        if sink.hasError() != QgsVectorFileWriter.WriterError.NoError:
            cause = sink.errorMessage()
            # A traceback would keep it until its folder is gone, and closing it then can crash.
            del sink
            raise CrownwiseError(self._failure(cause))
        self._writer = QgisWriter(sink, reproject)

    def write(self, batch: Batch) -> None:
        self._writer.write(Batch([], batch.shapes) if self._driver == "DXF" else batch)
        self._count += len(batch)

    def close(self) -> None:
        with gdal_failure_as(tr("{name} cannot be written.").format(name=self._path.name)):
            self._writer.close()
        if self._memory:
            self._memory.save()
        if not self._path.exists():
            self._restore_name()
        if self._count and self._driver not in _UNCOUNTED and self._stored() < self._count:
            raise CrownwiseError(self._failure(tr("this format loses features; use .gpkg")))

    def abandon(self) -> None:
        self._writer.abandon()
        if self._memory:
            self._memory.discard()

    def _restore_name(self) -> None:
        """QGIS knows one suffix for each format, and so writes a.json as a.json.geojson."""
        written = [p for p in self._path.parent.iterdir() if p.stem == self._path.name]
        if len(written) != 1:
            raise CrownwiseError(self._failure(tr("this format made no such file; use .gpkg")))
        written[0].replace(self._path)

    def _stored(self) -> int:
        with gdal_failure_as(self._failure(tr("it cannot be read back"))):
            dataset = gdal.OpenEx(str(self._path), gdal.OF_VECTOR)
            layers = range(0 if dataset is None else dataset.GetLayerCount())
            return sum(1 for number in layers for _ in dataset.GetLayer(number))

    def _warn_of_losses(self, kind: Any, progress: Progress) -> None:
        if self._driver == "DXF":
            if kind == _NO_GEOMETRY:
                raise CrownwiseError(self._failure(tr("a drawing cannot hold a table")))
            message = tr("{name} gets the shapes alone, as a drawing has no fields.")
            progress.warn(message.format(name=self._path.name))
        elif self._driver in _SPREADSHEETS and kind != _NO_GEOMETRY:
            message = tr("{name} gets the fields alone. A .csv file holds the shapes too.")
            progress.warn(message.format(name=self._path.name))

    def _failure(self, cause: str) -> str:
        message = tr("{path} cannot be written: {cause}.")
        return message.format(path=self._path.name, cause=cause.rstrip(". \n"))


def _options(path: Path, fields: QgsFields, kind: Any) -> QgsVectorFileWriter.SaveVectorOptions:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = driver = QgsVectorFileWriter.driverForExtension(path.suffix)
    if not driver:
        message = tr("{name} is not a vector format that can be written; use .gpkg.")
        raise CrownwiseError(message.format(name=path.name))
    options.fileEncoding = "UTF-8"
    defaults = QgsVectorFileWriter.defaultLayerOptions(driver)
    options.layerOptions = [o for o in defaults if o != "SRID="]  # It would discard the CRS.
    if driver == "CSV" and kind != _NO_GEOMETRY:
        options.layerOptions = ["GEOMETRY=AS_XY" if kind == _POINT else "GEOMETRY=AS_WKT"]
    elif driver == "GPKG":
        column = "geom"
        while column in map(str.lower, fields.names()):
            column += "_"
        options.layerOptions = [f"GEOMETRY_NAME={column}"]
    elif driver == "GPX":
        options.datasourceOptions = ["GPX_USE_EXTENSIONS=YES"]
    return options
