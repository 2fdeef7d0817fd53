"""The dock's keys, which work wherever the last click was: on the map, a plot or the list."""

from __future__ import annotations

from typing import Any, Callable

from qgis.gui import QgsMapCanvas, QgsMapTool
from qgis.PyQt.QtCore import QEvent, QObject, Qt
from qgis.PyQt.QtWidgets import QWidget

from ..review import Review

_EVENTS = QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress
_PLAIN = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.KeypadModifier


class Keys(QObject):
    """An event filter, as Qt fires neither of two shortcuts on one key, and QGIS has its own.

    The map keeps its keys unless the page is in sight with a group outlined, and no tool edits.
    """

    def __init__(self, page: QWidget, review: Review, canvas: QgsMapCanvas) -> None:
        super().__init__(page)
        self._page, self._review, self._canvas = page, review, canvas
        self.commands: dict[Any, Callable[[], Any]] = {
            Qt.Key.Key_Left: lambda: review.go_to(review.step - 1),
            Qt.Key.Key_Right: lambda: review.go_to(review.step + 1),
            Qt.Key.Key_Home: lambda: review.go_to(0),
            Qt.Key.Key_End: lambda: review.go_to(len(review.path)),
        }
        page.installEventFilter(self)
        canvas.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        if event.type() not in _EVENTS or event.modifiers() not in _PLAIN:
            return False
        command = self.commands.get(event.key())
        if command is None or (watched is self._canvas and not self._takes_from_map()):
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            command()
        return True

    def remove(self) -> None:
        self._canvas.removeEventFilter(self)
        self.commands = {}

    def _takes_from_map(self) -> bool:
        tool = self._canvas.mapTool()
        edits = tool is not None and bool(tool.flags() & QgsMapTool.Flag.EditTool)
        return not (edits or self._review.node is None or self._page.visibleRegion().isEmpty())
