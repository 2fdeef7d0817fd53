"""The dock itself, and its place in the window, the toolbar and the menu."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QFrame, QScrollArea

from ...algorithms.resources import icon
from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..plots import pyqtgraph
from .installer import Installer
from .panel import Panel

MENU = "&Crownwise"
_COLUMNS, _LINES = 80, 42


class BreakPointDock(QgsDockWidget):
    """Its contents, and with them pyqtgraph, are loaded when it is first opened."""

    def __init__(self, iface: Any) -> None:
        super().__init__(tr("Break points"), iface.mainWindow())
        self.setObjectName("CrownwiseBreakPoints")
        self._iface, self._installed = iface, False
        self.panel: Panel | None = None
        self.action = QAction(icon("dock"), tr("Break points"), self)
        self.action.setObjectName("CrownwiseBreakPointsAction")
        self.action.setToolTip(tr("Break points: see why an ISOL was merged or left alone"))
        self.action.setCheckable(True)
        self.action.triggered.connect(self.setUserVisible)
        self.visibilityChanged.connect(self.action.setChecked)

    def install(self) -> None:
        self._iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self)
        self.hide()  # QGIS shows a dock that it is given.
        self._installed = True
        self._iface.addToolBarIcon(self.action)
        self._iface.addPluginToMenu(MENU, self.action)

    def uninstall(self) -> None:
        if isinstance(page := self.widget(), Installer):
            page.stop()
        if self.panel is not None:
            self.panel.stop()
            self.panel = None
        self._iface.removePluginMenu(MENU, self.action)
        self._iface.removeToolBarIcon(self.action)
        self._iface.removeDockWidget(self)
        # At once, or a reloaded plugin would find two docks of one name.
        sip.delete(self)

    def setVisible(self, visible: bool) -> None:
        is_new = visible and self._installed and self.widget() is None
        if is_new:
            self._fill()
        if self.panel is not None:
            self.panel.set_active(visible)
        super().setVisible(visible)
        if is_new and self.panel is not None:
            self._make_room()

    def _make_room(self) -> None:
        """QGIS would give it the size of the empty notice, in which the plots do not fit."""
        window, font = self._iface.mainWindow(), self.fontMetrics()
        window.layout().activate()
        others = [
            dock
            for dock in window.findChildren(QDockWidget)
            if dock is not self and dock.isVisible() and not dock.isFloating()
            if window.dockWidgetArea(dock) == window.dockWidgetArea(self)
        ]
        is_cramped = self.height() < _LINES * font.lineSpacing()
        if others and is_cramped and not (self.isFloating() or window.tabifiedDockWidgets(self)):
            window.tabifyDockWidget(max(others, key=QDockWidget.height), self)
            QTimer.singleShot(0, self.raise_)
        width = min(_COLUMNS * font.averageCharWidth(), window.width() * 2 // 5)
        if self.width() < width:
            window.resizeDocks([self], [width], Qt.Orientation.Horizontal)

    def _fill_again(self) -> None:
        self.widget().deleteLater()
        self._fill()
        if self.panel is not None:
            self.panel.set_active(self.isVisible())
            self._make_room()

    def _fill(self) -> None:
        try:
            pyqtgraph()
        except CrownwiseError as error:
            installer = Installer(error)
            installer.installed.connect(self._fill_again)
            self.setWidget(installer)
        else:
            self.panel = Panel(self._iface)
            # Or among other docks, its least height would push the window off the screen.
            scrolled = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
            scrolled.setWidget(self.panel)
            self.setWidget(scrolled)
