"""The map tool: the left button for a tree, and the right one for anything else."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import Qt

from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..editing.buffer import LinkedPoints, is_writable, undo_step
from ..editing.rasters import rasters_at
from ..messages import Messages
from .samples import (
    FALSE_POINT,
    OTHER,
    TREE,
    class_of,
    find_samples,
    holds_points,
    make_samples,
    new_sample,
    tally,
)

_CLASSES = {Qt.MouseButton.LeftButton: TREE, Qt.MouseButton.RightButton: OTHER}
_REACH_PIXELS = 6


class SampleTool(QgsMapTool):
    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mapCanvas())
        self._iface, self._messages = iface, Messages(iface)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def canvasReleaseEvent(self, event: Any) -> None:
        if kind := _CLASSES.get(event.button()):
            with self._messages.of_errors():
                layer = self._samples_at(event.mapPoint())
                self._click(layer, event.mapPoint(), kind)
                trees, others = tally(layer)
                message = tr("Samples: {trees} of trees and {others} of anything else.")
                self._messages.hint(message.format(trees=trees, others=others))

    def _samples_at(self, place: Any) -> QgsVectorLayer:
        crs = self.canvas().mapSettings().destinationCrs()
        for image in rasters_at(place, crs, hidden_too=False):
            layer = find_samples(image, self._iface.activeLayer())
            layer = make_samples(image) if layer is None else layer
            self._iface.setActiveLayer(layer)  # Undo works on the active layer.
            return layer
        raise CrownwiseError(tr("Click on the image to count. It has to be a file, and shown."))

    def _click(self, layer: QgsVectorLayer, place: Any, kind: str) -> None:
        """A click on a sample takes it back, or with the other button changes its class."""
        sample = self._nearest(layer, place)
        counted = self._counted(place) if kind == OTHER else None
        is_alike = sample is not None and (class_of(sample) == TREE) == (kind == TREE)
        takes_back = is_alike and counted is None
        with undo_step(layer, tr("Remove a sample") if takes_back else tr("Add a sample")):
            if sample is not None:
                layer.deleteFeature(sample.id())
            if counted is not None:
                place, kind = self._click_away(*counted, layer), FALSE_POINT
            if not takes_back:
                layer.addFeature(new_sample(layer, self.toLayerCoordinates(layer, place), kind))

    def _counted(self, place: Any) -> tuple[QgsVectorLayer, QgsFeature] | None:
        for layer in QgsProject.instance().layerTreeRoot().checkedLayers():
            is_count = holds_points(layer, "tree_id", "confidence")
            if is_count and (point := self._nearest(layer, place)) is not None:
                return layer, point
        return None

    def _click_away(self, trees: QgsVectorLayer, point: QgsFeature, samples: QgsVectorLayer) -> Any:
        """Remove a counted tree, and return the very place that misled the count."""
        if is_writable(trees):
            LinkedPoints.of(samples, trees).replace([point], [])
        return self.toMapCoordinates(trees, point.geometry().centroid().asPoint())

    def _nearest(self, layer: QgsVectorLayer, place: Any) -> QgsFeature | None:
        reach = _REACH_PIXELS * self.canvas().mapUnitsPerPixel()
        box = self.toLayerCoordinates(layer, QgsRectangle(place, place).buffered(reach))
        return min(
            layer.getFeatures(QgsFeatureRequest(box)),
            key=lambda point: point.geometry().centroid().asPoint().distance(box.center()),
            default=None,
        )
