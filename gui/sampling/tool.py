"""The map tool: the left button for a tree, and the right one for anything else."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import Qt

from ...core import CrownwiseError
from ...core.text import tr
from ..editing.buffer import LinkedPoints, is_writable, undo_step
from ..editing.rasters import rasters_at
from ..messages import Messages
from .samples import (
    OTHER,
    TREE,
    find_samples,
    holds_points,
    is_tree,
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
        takes_back = sample is not None and is_tree(sample) == (kind == TREE)
        with undo_step(layer, tr("Remove a sample") if takes_back else tr("Add a sample")):
            if sample is not None:
                layer.deleteFeature(sample.id())
            if not takes_back:
                place = self._clicked_away(layer, place) if kind == OTHER else place
                layer.addFeature(new_sample(layer, self.toLayerCoordinates(layer, place), kind))

    def _clicked_away(self, samples: QgsVectorLayer, place: Any) -> Any:
        """Remove any counted tree at a click, and return the very place that misled the count."""
        for layer in QgsProject.instance().layerTreeRoot().checkedLayers():
            is_count = holds_points(layer, "tree_id", "confidence")
            if is_count and (point := self._nearest(layer, place)) is not None:
                if is_writable(layer):
                    LinkedPoints.of(samples, layer).replace([point], [])
                return self.toMapCoordinates(layer, point.geometry().centroid().asPoint())
        return place

    def _nearest(self, layer: QgsVectorLayer, place: Any) -> QgsFeature | None:
        reach = _REACH_PIXELS * self.canvas().mapUnitsPerPixel()
        box = self.toLayerCoordinates(layer, QgsRectangle(place, place).buffered(reach))
        return min(
            layer.getFeatures(QgsFeatureRequest(box)),
            key=lambda point: point.geometry().centroid().asPoint().distance(box.center()),
            default=None,
        )
