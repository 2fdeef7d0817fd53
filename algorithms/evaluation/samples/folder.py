"""The folder that sample scenes are written to."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem

from ....core import CrownwiseError, Progress
from ....core.raster.scene import Window
from ....core.runtime.text import tr
from ...io.crs import crs_text
from ...io.frame import Frame
from ...io.outputs import Outputs
from ...io.stored import MOST_BYTES, read_stored
from ...io.writing.layer_sink import Fields, Geometries, file_sink
from ...io.writing.raster_sink import RasterSink
from ...styles import Style

SAMPLE_CRS = "EPSG:32610"
_ORIGIN = 500_000.0, 5_400_000.0
_RECORD_NAME, _RECORD_HEADER = ".crownwise-samples", "Crownwise sample checksums, version 1"
# Merely opening a GeoPackage changes the counters in its header.
_SQLITE_HEADER_BYTES = 100


def sample_frame(pixel_size: float, south: float = 0) -> Frame:
    """Return a pixel frame whose corner lies so many metres south of the first scene's corner."""
    crs = crs_text(QgsCoordinateReferenceSystem(SAMPLE_CRS))
    return Frame(crs, (_ORIGIN[0], pixel_size, 0, _ORIGIN[1] - south, 0, -pixel_size))


class SampleFolder:
    """Names are relative, as in "crowns/rgb.tif". Only untouched samples are ever replaced."""

    def __init__(self, root: Path, outputs: Outputs, progress: Progress, *, loads: bool) -> None:
        self.progress = progress
        self._root = root
        self._outputs = outputs
        self._loads = loads
        self._drafts: dict[str, Path] = {}
        self._known = _read_record(root / _RECORD_NAME)

    def file(self, name: str) -> Path:
        """Return the path at which to write a file."""
        self.progress.check()
        path = self._root / name
        if path.exists() and (
            path.stat().st_size > MOST_BYTES or _checksum(path) not in self._known
        ):
            raise CrownwiseError(
                tr(
                    "{path} exists and is not an untouched sample, so nothing was written. "
                    "Choose another folder, or move the file."
                ).format(path=path)
            )
        self._drafts[name] = self._outputs.stage(str(path))
        return self._drafts[name]

    def raster(self, name: str, values: np.ndarray, frame: Frame, infrared: int = 0) -> None:
        """Write (rows, columns) or (bands, rows, columns) values. `infrared` is a band's number."""
        bands = values.reshape(-1, *values.shape[-2:])
        shape = bands.shape[1], bands.shape[2]
        sink = RasterSink(self.file(name), frame, shape, values.dtype.type, None, len(bands))
        if infrared:  # GDAL makes a fourth band of bytes the transparency.
            sink.dataset.GetRasterBand(infrared).SetColorInterpretation(gdal.GCI_Undefined)
            sink.dataset.GetRasterBand(infrared).SetDescription("near infrared")
        sink.write(Window(0, 0, *shape), bands)
        sink.close()

    def layer(
        self,
        name: str,
        fields: Fields,
        kind: Any,
        frame: Frame,
        geometries: Geometries,
        columns: Mapping[str, Any],
    ) -> None:
        sink = file_sink(self.file(name), fields, kind, frame)
        sink.add(geometries, columns)
        sink.close()

    def load(self, name: str, title: str, style: Style | None = None) -> None:
        """Have QGIS add a file to the project."""
        if self._loads:
            self._outputs.load(str(self._root / name), title, style)

    def close(self) -> None:
        """Record what was written, so that a later run knows which files it may replace."""
        lines = [_RECORD_HEADER, *map(_checksum, self._drafts.values())]
        self._outputs.stage(str(self._root / _RECORD_NAME)).write_text("\n".join(lines) + "\n")


def _read_record(path: Path) -> set[str]:
    lines = read_stored(path).decode("ascii", "replace").splitlines() if path.is_file() else []
    if lines and lines[0] != _RECORD_HEADER:
        message = tr("{path} holds samples from a newer Crownwise. Choose another folder.")
        raise CrownwiseError(message.format(path=path.parent))
    return set(lines[1:])


def _checksum(path: Path) -> str:
    start = _SQLITE_HEADER_BYTES if path.suffix == ".gpkg" else 0
    return hashlib.sha256(path.read_bytes()[start:]).hexdigest()
