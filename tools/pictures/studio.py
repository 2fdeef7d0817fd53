"""The sample data, and the runs on it that the pictures share."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsBilinearRasterResampler,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from shapely import wkb
from shapely.geometry.base import BaseGeometry

from crownwise.algorithms import styles
from crownwise.algorithms.io.run_record import copy_of
from crownwise.gui.runs import Run

Results = dict[str, Any]


class Studio:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._runs: dict[str, Results] = {}
        self._sample = folder / "sampledata"
        self.run("sampledata", OUTPUT=str(self._sample), LOAD=False)

    def path(self, name: str) -> str:
        return str(self._sample / name)

    def sample(self, name: str, style: styles.Style | None = None) -> Any:
        """Return a new layer of one of the sample's files."""
        if name.endswith(".tif"):
            layer = QgsRasterLayer(self.path(name), name)
            layer.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())
        else:
            layer = QgsVectorLayer(self.path(name), name)
        return restyled(layer, style) if style else layer

    def run(self, name: str, *layers: str, **parameters: Any) -> Results:
        """Run an algorithm, once. The outputs named in `layers` come back as QGIS loads them."""
        key = repr((name, layers, parameters))
        if key not in self._runs:
            run = Run(f"crownwise:{name}", parameters)
            for output in layers:
                suffix = run.algorithm.parameterDefinition(output).defaultFileExtension()
                path = str(self._folder / f"{len(self._runs)}_{layers.index(output)}.{suffix}")
                parameters[output] = QgsProcessingOutputLayerDefinition(path, QgsProject.instance())
            run.results, _ = run.algorithm.run(
                parameters, run.context, run.log, catchExceptions=False
            )
            taken = QgsProject.instance().takeMapLayer  # The map tools and the dock look there.
            self._runs[key] = run.results | {name: taken(run.load(name, name)) for name in layers}
        return self._runs[key]


def restyled(layer: Any, style: styles.Style) -> Any:
    copy = copy_of(layer)
    style(copy)
    return copy


def shapes(layer: QgsVectorLayer) -> list[BaseGeometry]:
    return [wkb.loads(bytes(feature.geometry().asWkb())) for feature in layer.getFeatures()]


def column(layer: QgsVectorLayer, field: str) -> np.ndarray:
    return np.array([feature[field] for feature in layer.getFeatures()])


def pixels(layer: QgsRasterLayer) -> np.ndarray:
    return gdal.Open(layer.source()).ReadAsArray()
