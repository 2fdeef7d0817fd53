"""For tests and benchmarks: the window of `desktop.py` with the map tools, and a mouse for them."""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import Any

from qgis.core import QgsPointXY, QgsProject, QgsRectangle
from qgis.gui import QgsMessageBar
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtWidgets import QAction, QApplication

from crownwise.gui.map_toolbar import MapToolbar
from crownwise.tools.desktop import Desktop

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
NO_KEY, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
Place = Sequence[float]


class MapDesk(Desktop):
    """Places are in the coordinates of the map."""

    def __init__(self) -> None:
        super().__init__()
        self._bar, self._active_id = QgsMessageBar(), ""
        self.statusBar()
        self.canvas.setRenderFlag(False)
        self.toolbar = MapToolbar(self)
        self.toolbar.install()
        QApplication.processEvents()

    def messageBar(self) -> QgsMessageBar:
        return self._bar

    @property
    def message(self) -> str:
        item = self._bar.currentItem()
        return "" if item is None else item.text()

    def add(self, *layers: Any) -> None:
        """Add layers, each above the last, and make the last one active."""
        for layer in layers:
            QgsProject.instance().addMapLayer(layer, False)
            QgsProject.instance().layerTreeRoot().insertLayer(0, layer)
        self.setActiveLayer(layers[-1])

    def look_at(self, extent: QgsRectangle, crs: Any) -> None:
        self.canvas.setDestinationCrs(crs)
        self.canvas.setExtent(extent)

    def choose(self, name: str) -> QAction:
        action = self.findChild(QAction, f"Crownwise{name}")
        action.trigger()
        return action

    def press(self, place: Place, button: Any = LEFT, keys: Any = NO_KEY) -> None:
        self._send(QEvent.Type.MouseButtonPress, place, button, button, keys)

    def move_to(self, place: Place, keys: Any = NO_KEY) -> None:
        self._send(QEvent.Type.MouseMove, place, Qt.MouseButton.NoButton, LEFT, keys)

    def release(self, place: Place, button: Any = LEFT, keys: Any = NO_KEY) -> None:
        self._send(QEvent.Type.MouseButtonRelease, place, button, Qt.MouseButton.NoButton, keys)

    def click(self, place: Place, button: Any = LEFT, keys: Any = NO_KEY) -> None:
        self.press(place, button, keys)
        self.release(place, button, keys)

    def drag(self, *places: Place, keys: Any = NO_KEY) -> None:
        self.press(places[0], keys=keys)
        for place in places[1:]:
            self.move_to(place, keys)
        self.release(places[-1], keys=keys)

    def wait(self) -> None:
        """Wait for the runs that a button has started."""
        deadline = time.monotonic() + 300
        while self.toolbar.runner.is_busy:
            if time.monotonic() > deadline:
                raise TimeoutError("the run has not ended")
            QApplication.processEvents()
            time.sleep(0.005)

    def _send(self, kind: Any, place: Place, button: Any, held: Any, keys: Any) -> None:
        pixel = self.canvas.getCoordinateTransform().transform(QgsPointXY(*place))
        event = QMouseEvent(kind, QPointF(pixel.x(), pixel.y()), button, held, keys)
        QApplication.sendEvent(self.canvas.viewport(), event)
