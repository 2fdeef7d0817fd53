"""Where a layer's batches go: to any sink of QGIS, or to a temporary layer of any size."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any, Callable, Protocol

from qgis.core import (
    QgsCoordinateTransform,
    QgsDataProvider,
    QgsFeature,
    QgsFeatureSink,
    QgsProcessingUtils,
    QgsVectorLayer,
)

from ....core import CrownwiseError, Progress
from ....core.runtime.text import tr
from ..gdal_calls import gdal_failure_as
from ..layers.geometries import from_wkb
from ..layers.wkb import Batch
from .room import writing

MOST_IN_MEMORY = 50_000


class Writer(Protocol):
    def write(self, batch: Batch) -> None: ...

    def close(self) -> None: ...

    def abandon(self) -> None: ...


class QgisWriter:
    def __init__(
        self, sink: QgsFeatureSink, reproject: QgsCoordinateTransform | None = None
    ) -> None:
        self._sink: Any = sink
        self._reproject = reproject

    def write(self, batch: Batch) -> None:
        features = [QgsFeature() for _ in range(len(batch))]
        for feature, row in zip(features, zip(*batch.columns)):
            feature.setAttributes(list(row))
        for feature, wkb in zip(features, batch.shapes.wkb if batch.shapes else ()):
            if wkb:
                shape = from_wkb(wkb)
                if self._reproject is not None:
                    shape.transform(self._reproject)
                feature.setGeometry(shape)
        added = self._sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert)
        # A layer's provider answers with a pair, which is true even if it failed.
        if not (added[0] if isinstance(added, tuple) else added):
            message = tr("Features could not be written: {cause}")
            raise CrownwiseError(message.format(cause=self._sink.lastError()))

    def close(self) -> None:
        """QGIS finishes a file when its writer is deleted."""
        self._sink = None

    abandon = close


class WatchedWriter:
    """Raises as soon as the disk refuses what a writer puts in the file at `path`."""

    def __init__(self, writer: Writer, path: Path) -> None:
        self._writer, self._path = writer, path

    def write(self, batch: Batch) -> None:
        with writing(self._path):
            self._writer.write(batch)

    def close(self) -> None:
        with writing(self._path):
            self._writer.close()

    def abandon(self) -> None:
        with suppress(CrownwiseError), gdal_failure_as(""):
            self._writer.abandon()


class TemporaryWriter:
    """Fills a memory layer, or if it grows large, a temporary GeoPackage that takes its place.

    The layer keeps its id, so models and scripts get a layer either way.
    """

    def __init__(
        self, layer: QgsVectorLayer, open_file: Callable[[Path], Writer], progress: Progress
    ) -> None:
        self._layer, self._open_file, self._progress = layer, open_file, progress
        self._held: list[Batch] = []
        self._count = 0
        self._file: Writer | None = None
        self._unfinished: Path | None = None

    def write(self, batch: Batch) -> None:
        self._held.append(batch)
        self._count += len(batch)
        if self._file is None and self._count > MOST_IN_MEMORY:
            self._unfinished = Path(QgsProcessingUtils.generateTempFilename("layer.gpkg"))
            self._file = self._open_file(self._unfinished)
            message = tr("{name} is large, so it is kept in {path} until QGIS closes.")
            self._progress.info(message.format(name=self._layer.name(), path=self._unfinished))
        if self._file is not None:
            self._release(self._file)

    def close(self) -> None:
        if self._file is None:
            self._release(QgisWriter(self._layer.dataProvider()))
            self._layer.updateExtents()
            return
        self._file.close()
        options = QgsDataProvider.ProviderOptions()
        self._layer.setDataSource(str(self._unfinished), self._layer.name(), "ogr", options)
        self._unfinished = None

    def abandon(self) -> None:
        if self._file is not None:
            self._file.abandon()
        if self._unfinished is not None:
            self._unfinished.unlink(missing_ok=True)

    def _release(self, writer: Writer) -> None:
        held, self._held = self._held, []
        for batch in held:
            self._progress.check()
            writer.write(batch)
