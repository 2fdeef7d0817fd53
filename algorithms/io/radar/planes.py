"""One plane of a polarimetric matrix: a band that GDAL reads, or a bare file of floats."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Union

import numpy as np
from osgeo import gdal

from ....core import CrownwiseError
from ....core.raster.scene import Window
from ....core.runtime.text import tr
from ..gdal_calls import open_dataset, reading
from ..rasters.bands import is_fill
from .files import has_header, read_config

_BARE_TYPE = np.dtype("<f4")


@dataclass(frozen=True)
class BandPlane:
    path: Path
    dataset: gdal.Dataset
    number: int = 1

    @property
    def shape(self) -> tuple[int, int]:
        return self.dataset.RasterYSize, self.dataset.RasterXSize

    def read(self, window: Window) -> np.ndarray:
        """Return float32 values, NaN where missing."""
        band = self.dataset.GetRasterBand(self.number)
        box = window.left, window.top, *window.shape[::-1]
        values = np.empty(window.shape, np.float32)
        with reading(self.path.name):
            band.ReadAsArray(*box, buf_obj=values)
            shown = band.GetMaskBand().ReadAsArray(*box)
        # SNAP declares 0 as nodata, yet one element of a good matrix may well be 0.
        zero_is_nodata = band.GetMaskFlags() == gdal.GMF_NODATA and band.GetNoDataValue() == 0
        if not zero_is_nodata:
            values[shown == 0] = np.nan
        values[is_fill(values, has_offset=bool(band.GetOffset()))] = np.nan
        return values * np.float32(band.GetScale() or 1) + (band.GetOffset() or 0)


@dataclass(frozen=True)
class BarePlane:
    path: Path
    shape: tuple[int, int]

    def read(self, window: Window) -> np.ndarray:
        rows, columns = window.shape[0], self.shape[1]
        offset = window.top * columns * _BARE_TYPE.itemsize
        values = np.fromfile(self.path, _BARE_TYPE, rows * columns, offset=offset)
        values = values.reshape(rows, columns)[:, window.left : window.right]
        return np.where(is_fill(values), np.float32(np.nan), values)


Plane = Union[BandPlane, BarePlane]


def open_plane(path: Path, shape: tuple[int, int] | None = None) -> Plane:
    """Open a file of one plane. With no header it has `shape`, or else that of config.txt."""
    if path.suffix.lower() == ".bin" and not has_header(path):
        bare = BarePlane(path, shape or _configured_shape(path))
        _check_length(bare, _BARE_TYPE.itemsize, exactly=True)
        return bare
    plane = BandPlane(path, open_dataset(str(path)))
    check_whole(plane)
    return plane


def check_whole(plane: BandPlane) -> None:
    """GDAL reads the missing end of an ENVI file as zeros, and says nothing."""
    if plane.dataset.GetDriver().ShortName == "ENVI":
        band_bytes = gdal.GetDataTypeSize(plane.dataset.GetRasterBand(1).DataType) // 8
        offset = int(plane.dataset.GetMetadataItem("header_offset", "ENVI") or 0)
        _check_length(plane, band_bytes * plane.dataset.RasterCount, offset)


def _configured_shape(path: Path) -> tuple[int, int]:
    config = read_config(path.parent)
    rows, columns = config.get("Nrow", ""), config.get("Ncol", "")
    if not (rows.isdecimal() and columns.isdecimal()):
        message = tr(
            "The size of {path} is unknown. Put its .hdr file beside it, or a "
            "config.txt with Nrow and Ncol."
        )
        raise CrownwiseError(message.format(path=path))
    return int(rows), int(columns)


def _check_length(plane: Plane, pixel_bytes: int, offset: int = 0, exactly: bool = False) -> None:
    rows, columns = plane.shape
    needed, found = offset + rows * columns * pixel_bytes, plane.path.stat().st_size
    if found < needed or (exactly and found != needed):
        message = tr(
            "{path} has {found:,} bytes, but {columns} × {rows} pixels take {needed:,}. "
            "Copy or export it again."
        )
        raise CrownwiseError(
            message.format(path=plane.path, found=found, needed=needed, rows=rows, columns=columns)
        )
