"""For tests and benchmarks: a window with a real map canvas, and what the dock needs of iface."""

import time
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtCore import QEvent, pyqtSignal
from qgis.PyQt.QtWidgets import QAction, QApplication, QMainWindow


class Desktop(QMainWindow):
    currentLayerChanged = pyqtSignal(object)  # noqa: N815

    def __init__(self) -> None:
        super().__init__()
        self.canvas, self.tools = QgsMapCanvas(), self.addToolBar("Plugins")
        self.dock: Any = None
        self._bar, self._active_id = QgsMessageBar(), ""
        self.setCentralWidget(self.canvas)
        self.resize(1200, 800)
        self.show()

    def mainWindow(self) -> QMainWindow:
        return self

    def mapCanvas(self) -> QgsMapCanvas:
        return self.canvas

    def messageBar(self) -> QgsMessageBar:
        return self._bar

    def activeLayer(self) -> Any:
        return QgsProject.instance().mapLayer(self._active_id)

    def setActiveLayer(self, layer: Any) -> None:
        self._active_id = layer.id()
        self.currentLayerChanged.emit(layer)

    def addDockWidget(self, area: Any, dock: Any) -> None:
        super().addDockWidget(area, dock)
        dock.show()

    def addToolBarIcon(self, action: QAction) -> None:
        self.tools.addAction(action)

    def removeToolBarIcon(self, action: QAction) -> None:
        self.tools.removeAction(action)

    def addPluginToMenu(self, _: str, action: QAction) -> None:
        self.menuBar().addAction(action)

    def removePluginMenu(self, _: str, action: QAction) -> None:
        self.menuBar().removeAction(action)

    def open(self, result: Any) -> Any:
        """Add a result's two layers, as by hand, and return the dock's page for them."""
        self.canvas.setDestinationCrs(result.isols.crs())
        self.canvas.setExtent(result.isols.extent())
        QgsProject.instance().addMapLayer(result.isols)
        QgsProject.instance().addMapLayer(result.table)
        return self.settle()

    def settle(self) -> Any:
        """Wait for the dock's background work, and return its page."""
        deadline = time.monotonic() + 300
        while True:
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if not (self.dock.panel.is_busy or self.canvas.isDrawing()):
                return self.dock.panel.page
            if time.monotonic() > deadline:
                raise TimeoutError("the dock is still busy")
            time.sleep(0.005)
