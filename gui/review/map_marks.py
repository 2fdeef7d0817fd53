"""The map's side of a review: the outline of the group in view, zooming, and picking."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsMapTool, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ...algorithms import styles
from ..results import group_shape
from .state import Review

# A larger group is outlined by its hull, so that the step to it takes no longer.
_MOST_OUTLINED, _HULL_POINTS = 200, 2000
_ZOOM_MARGIN = 4
_POLYGONS = QgsWkbTypes.GeometryType.PolygonGeometry


class GroupOutline:
    """`band` goes round the group in view, and `own` tints the ISOL whose path it is on."""

    def __init__(self, canvas: QgsMapCanvas, review: Review) -> None:
        self._canvas, self._review = canvas, review
        self.own, self.band = QgsRubberBand(canvas, _POLYGONS), QgsRubberBand(canvas, _POLYGONS)
        tint = QColor(styles.YELLOW)
        for band, width, opacity in ((self.own, 1, 40), (self.band, 5, 30)):
            tint.setAlpha(opacity)
            band.setFillColor(tint)
            band.setStrokeColor(QColor(styles.YELLOW))
            band.setWidth(width)
        self.band.setSecondaryStrokeColor(QColor(0, 0, 0, 170))
        review.step_changed.connect(self.update)
        canvas.destinationCrsChanged.connect(self.update)

    def update(self) -> None:
        review = self._review
        for band, step in ((self.own, 0), (self.band, review.step)):
            band.reset(_POLYGONS)
            if len(review.path):
                band.setToGeometry(self._shape(int(review.path[step])), review.layer)

    def set_shown(self, shown: bool) -> None:
        """A band makes itself visible whenever it moves, but keeps its opacity."""
        for band in (self.own, self.band):
            band.setOpacity(float(shown))

    def zoom_to(self, node: int) -> None:
        result = self._review.result
        bounds = result.bounds[result.rows(node)]
        box = QgsRectangle(*bounds[:, :2].min(axis=0).tolist(), *bounds[:, 2:].max(axis=0).tolist())
        box = self._canvas.mapSettings().layerExtentToOutputExtent(self._review.layer, box)
        box.scale(_ZOOM_MARGIN)
        self._canvas.setExtent(box)
        self._canvas.refresh()

    def remove(self) -> None:
        self._review.step_changed.disconnect(self.update)
        self._canvas.destinationCrsChanged.disconnect(self.update)
        for band in (self.own, self.band):
            remove_item(self._canvas, band)

    def _shape(self, node: int) -> QgsGeometry:
        result = self._review.result
        rows = result.rows(node)
        if (count := rows.stop - rows.start) > _MOST_OUTLINED:
            boxes = result.bounds[rows][:: count // _HULL_POINTS + 1]
            corners = boxes[:, [0, 1, 0, 3, 2, 1, 2, 3]].reshape(-1, 2).tolist()
            return QgsGeometry.fromPolylineXY([QgsPointXY(*xy) for xy in corners]).convexHull()
        return group_shape(self._review.layer, result, node)


def remove_item(canvas: QgsMapCanvas, item: Any) -> None:
    if not sip.isdeleted(item):
        canvas.scene().removeItem(item)


def row_under(review: Review, shape: QgsGeometry, layer: QgsVectorLayer) -> int | None:
    """Return the row of the ISOL that has the most of a shape from another layer."""
    shape = QgsGeometry(shape)
    shape.transform(QgsCoordinateTransform(layer.crs(), review.layer.crs(), QgsProject.instance()))
    near = review.layer.getFeatures(QgsFeatureRequest(shape.boundingBox()).setNoAttributes())
    shares = sorted((-isol.geometry().intersection(shape).area(), isol.id()) for isol in near)
    rows = review.result.rows_of(np.array([fid for share, fid in shares if share < 0], np.int64))
    return int(rows[0]) if len(rows) else None


class PickTool(QgsMapTool):
    """Shows the ISOL under a click, whichever layer is active."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.review: Review | None = None
        self.setCursor(Qt.CursorShape.CrossCursor)

    def canvasReleaseEvent(self, event: Any) -> None:
        if self.review is None or event.button() != Qt.MouseButton.LeftButton:
            return
        layer, point = self.review.layer, event.mapPoint()
        radius = self.searchRadiusMU(self.canvas())
        box = QgsRectangle(point, point).buffered(radius)
        request = QgsFeatureRequest(self.toLayerCoordinates(layer, box)).setNoAttributes()
        request.setFlags(request.flags() | QgsFeatureRequest.Flag.ExactIntersect)
        click = QgsGeometry.fromPointXY(self.toLayerCoordinates(layer, point))
        near = [
            (feature.geometry().distance(click), feature.geometry().area(), feature.id())
            for feature in layer.getFeatures(request)
        ]
        rows = self.review.result.rows_of(np.array([fid for *_, fid in sorted(near)], np.int64))
        self.review.pick(int(rows[0]) if len(rows) else None)
