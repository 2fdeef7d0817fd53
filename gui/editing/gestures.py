"""A click or a drag on the map, drawn as it is made and handed over when it ends."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from qgis.core import QgsCsException, QgsGeometry, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtGui import QColor
from qgis.utils import OverrideCursor
from shapely.geometry import LineString, Point, Polygon

from ...algorithms import styles
from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..messages import Messages
from .crown_layer import Crown, CrownLayer, holds_crowns
from .rasters import Rasters
from .tops import find_tops

_KINDS = QgsWkbTypes.GeometryType
_CLICK_PIXELS = 5
_HIGHLIGHT_MILLISECONDS = 40


def active_crowns(iface: Any) -> QgsVectorLayer:
    """Return the active layer, or else make the only shown layer of mapped crowns active."""
    if holds_crowns(layer := iface.activeLayer()):
        return layer
    shown = filter(holds_crowns, QgsProject.instance().layerTreeRoot().checkedLayers())
    mapped = [layer for layer in shown if layer.fields().lookupField("crown_id") >= 0]
    if len(mapped) != 1:
        raise CrownwiseError(tr("Choose a layer of crowns in the Layers panel first."))
    iface.setActiveLayer(mapped[0])  # Undo works on the active layer.
    return mapped[0]


def rubber_band(canvas: QgsMapCanvas, kind: Any, colour: str, opacity: float) -> QgsRubberBand:
    band, fill = QgsRubberBand(canvas, kind), QColor(colour)
    fill.setAlphaF(opacity)
    band.setStrokeColor(QColor(colour))
    band.setSecondaryStrokeColor(QColor(0, 0, 0, 150))
    band.setFillColor(fill)
    band.setWidth(2)
    return band


class Gesture:
    """The places that the mouse has passed, as shapes in the coordinates of a layer."""

    def __init__(self, tool: QgsMapTool, layer: QgsVectorLayer, event: Any) -> None:
        self._tool, self.layer_id, self._start = tool, layer.id(), QPoint(event.pos())
        self.places, self.is_drag, self.with_shift = [event.mapPoint()], False, False

    @property
    def layer(self) -> QgsVectorLayer | None:
        return QgsProject.instance().mapLayer(self.layer_id)

    def reach(self, event: Any) -> None:
        self.places.append(event.mapPoint())
        self.is_drag |= (event.pos() - self._start).manhattanLength() > _CLICK_PIXELS
        self.with_shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)

    def click(self) -> Point:
        return Point(self._in_layer(self.places[:1])[0])

    def stroke(self) -> LineString:
        return LineString(self._in_layer(self.places))

    def corners(self) -> list[Any]:
        """Return the box between the ends, upright on the screen even if the map is turned."""
        screen = self._tool.canvas().getCoordinateTransform()
        (x, y), (u, v) = (screen.transform(self.places[end]) for end in (0, -1))
        return [screen.toMapCoordinatesF(*xy) for xy in ((x, y), (u, y), (u, v), (x, v), (x, y))]

    def box(self) -> Polygon:
        return Polygon(self._in_layer(self.corners()))

    def tolerance(self) -> float:
        """Return a few pixels of the screen, in the layer's units."""
        ends = [self._tool.toMapCoordinates(self._start + QPoint(x, 0)) for x in (0, _CLICK_PIXELS)]
        return LineString(self._in_layer(ends)).length

    def _in_layer(self, places: Sequence[Any]) -> list[tuple[float, float]]:
        return [tuple(self._tool.toLayerCoordinates(self.layer, place)) for place in places]


class GestureTool(QgsMapTool):
    """A subclass says which crowns a gesture is `aimed_at`, and what it does to them."""

    COLOUR = styles.CYAN

    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mapCanvas())
        self._iface, self._messages, self.rasters = iface, Messages(iface), Rasters()
        self._gesture: Gesture | None = None
        self._bands: list[QgsRubberBand] = []
        self._timer = QTimer(self, singleShot=True, interval=_HIGHLIGHT_MILLISECONDS)
        self._timer.timeout.connect(self._highlight)
        self.canvas().destinationCrsChanged.connect(self._drop)
        # While a button is down, the canvas does not pass keys to its tool.
        self.canvas().keyPressed.connect(self._drop_on_escape)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def aimed_at(self, crowns: CrownLayer, gesture: Gesture) -> list[Crown]:
        return []

    def trace(self, gesture: Gesture) -> list[Any]:
        """Return the line on the map that shows a gesture."""
        return gesture.places

    def apply(self, crowns: CrownLayer, gesture: Gesture) -> str:
        raise NotImplementedError

    def activate(self) -> None:
        super().activate()
        # Indexing a large layer takes seconds, which are better spent now than in a gesture.
        with self._messages.of_errors(), OverrideCursor(Qt.CursorShape.WaitCursor):
            find_tops(CrownLayer.of(active_crowns(self._iface)).layer)

    def deactivate(self) -> None:
        self._drop()
        self.rasters.close()
        super().deactivate()

    def canvasPressEvent(self, event: Any) -> None:
        self._drop()
        if event.button() == Qt.MouseButton.LeftButton:
            with self._messages.of_errors():
                self._gesture = Gesture(
                    self, CrownLayer.of(active_crowns(self._iface)).layer, event
                )
                self._bands = [
                    rubber_band(self.canvas(), _KINDS.PolygonGeometry, self.COLOUR, 0.25),
                    rubber_band(self.canvas(), _KINDS.LineGeometry, styles.WHITE, 1),
                ]
                self._timer.start()

    def canvasMoveEvent(self, event: Any) -> None:
        if self._gesture is not None:
            self._gesture.reach(event)
            self._bands[1].setToGeometry(
                QgsGeometry.fromPolylineXY(self.trace(self._gesture)), None
            )
            if not self._timer.isActive():
                self._timer.start()

    def canvasReleaseEvent(self, event: Any) -> None:
        gesture = self._gesture
        if gesture is None or event.button() != Qt.MouseButton.LeftButton:
            return
        self._drop()
        gesture.reach(event)
        with self._messages.of_errors():
            if gesture.layer is None:
                raise CrownwiseError(tr("The layer was removed, so nothing was changed."))
            self._messages.hint(self.apply(CrownLayer.of(gesture.layer), gesture))
            self._messages.clear()

    def _drop_on_escape(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._drop()

    def _highlight(self) -> None:
        if self._gesture is not None and (layer := self._gesture.layer) is not None:
            with suppress(CrownwiseError, QgsCsException):  # The release will say so.
                crowns = self.aimed_at(CrownLayer.of(layer), self._gesture)
                shapes = [crown.feature.geometry() for crown in crowns]
                self._bands[0].setToGeometry(QgsGeometry.collectGeometry(shapes), layer)

    def _drop(self) -> None:
        self._gesture = None
        while self._bands:
            self.canvas().scene().removeItem(self._bands.pop())
