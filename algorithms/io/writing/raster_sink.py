"""A raster written one window at a time."""

from __future__ import annotations

import shutil
from contextlib import suppress
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array
from qgis.core import QgsRasterFileWriter

from ....core import CrownwiseError
from ....core.raster.scene import Window
from ....core.runtime.text import tr
from ..frame import Frame
from ..gdal_calls import gdal_failure_as
from .memory_file import CRASHING_FORMATS, MemoryFile
from .room import require_whole, writing

_GEOTIFF_OPTIONS = ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", "BIGTIFF=IF_SAFER"]
_FLUSH_BYTES = 128 * 2**20
_CHECKED_ROWS = 32


class RasterSink:
    """`dataset` is open for metadata, band names and colour tables until `close`."""

    def __init__(
        self,
        path: Path,
        frame: Frame,
        shape: tuple[int, int],
        dtype: type,
        nodata: float | None,
        n_bands: int = 1,
    ) -> None:
        self._path = path
        self._failure = tr("{name} cannot be written.").format(name=path.name)
        self._format = QgsRasterFileWriter.driverForExtension(path.suffix)
        if self._format in ("", "VRT"):
            raise CrownwiseError(
                tr("{name} is not a raster format that can be written; use .tif.").format(
                    name=path.name
                )
            )
        # Most other formats cannot be written in pieces, so they are copied from a GeoTIFF.
        self._geotiff = path if self._format == "GTiff" else path.with_name(f"{path.name}.tif")
        self._unflushed = 0
        with writing(path):
            self.dataset = gdal.GetDriverByName("GTiff").Create(
                str(self._geotiff),
                shape[1],
                shape[0],
                n_bands,
                gdal_array.NumericTypeCodeToGDALTypeCode(np.dtype(dtype)),
                _GEOTIFF_OPTIONS,
            )
        self.dataset.SetGeoTransform(frame.transform)
        if frame.crs:
            self.dataset.SetProjection(frame.crs)
        if nodata is not None:
            for number in range(1, n_bands + 1):
                self.dataset.GetRasterBand(number).SetNoDataValue(nodata)
        if self._geotiff != path:
            self._try_format()

    def write(self, window: Window, values: np.ndarray) -> None:
        """Write (rows, columns) or (bands, rows, columns) values."""
        with writing(self._path):
            for number, plane in enumerate(values.reshape(-1, *window.shape), 1):
                self.dataset.GetRasterBand(number).WriteArray(plane, window.left, window.top)
            self._unflushed += values.nbytes
            if self._unflushed > _FLUSH_BYTES:
                self.dataset.FlushCache()
                self._unflushed = 0

    def close(self) -> None:
        with writing(self._path):
            self.dataset.FlushCache()
        if self._geotiff != self._path:
            self._convert(self.dataset, self._path)
        with writing(self._path):
            self.dataset = None
        if self._geotiff != self._path:
            require_whole(self._path.name, [self._geotiff])
            self._geotiff.unlink()
            Path(f"{self._geotiff}.aux.xml").unlink(missing_ok=True)

    def abandon(self) -> None:
        with suppress(CrownwiseError), gdal_failure_as(""):
            self.dataset = None

    def _try_format(self) -> None:
        """Convert one corner now, so that a format that cannot serve fails before the work."""
        folder = self._path.with_name(f"{self._path.name}.trial")
        folder.mkdir()
        corner = [0, 0, min(self.dataset.RasterXSize, 64), min(self.dataset.RasterYSize, 64)]
        try:
            trial = gdal.Translate("", self.dataset, format="MEM", srcWin=corner)
            trial.GetRasterBand(1).Fill(1)
            self._convert(trial, folder / self._path.name)
        except CrownwiseError:
            self.abandon()
            raise
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def _convert(self, dataset: gdal.Dataset, path: Path) -> None:
        """Some formats resample the values or turn them into colours, and say nothing."""
        with writing(path):
            with gdal_failure_as(self._failure):
                _translate(dataset, path, self._format)
                is_whole = _holds_the_values(gdal.Open(str(path)), dataset)
            if not is_whole:
                message = tr("This format changes the values; use .tif.")
                raise CrownwiseError(f"{self._failure} {message}")


def _translate(dataset: gdal.Dataset, path: Path, driver: str) -> None:
    memory = MemoryFile(path) if driver in CRASHING_FORMATS else None
    gdal.Translate(memory.name if memory else str(path), dataset, format=driver, strict=True)
    if memory:
        memory.save()


def _holds_the_values(copy: gdal.Dataset | None, original: gdal.Dataset) -> bool:
    columns, rows = size = original.RasterXSize, original.RasterYSize
    if copy is None or (copy.RasterXSize, copy.RasterYSize) != size:
        return False
    old, new = original.GetRasterBand(1), copy.GetRasterBand(1)
    for row in (*range(0, rows, rows // _CHECKED_ROWS + 1), rows - 1):
        shown, before, after = (
            band.ReadAsArray(0, row, columns, 1) for band in (old.GetMaskBand(), old, new)
        )
        if after is None or not np.isclose(after, before, equal_nan=True)[shown > 0].all():
            return False
    return bool(copy.RasterCount >= original.RasterCount)
