"""The toolbar of the map tools, with their keys and their entries in the menu."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

from qgis.gui import QgsGui, QgsMapTool
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QAction

from ..algorithms.resources import icon
from ..core.runtime.text import tr
from .dock import MENU
from .editing.teaching import teach_and_map
from .editing.tools import AddTool, DeleteTool, JoinTool, SplitTool
from .messages import Messages
from .runs import Runner
from .sampling.class_tool import ClassPicker, ClassTool
from .sampling.classify import classify
from .sampling.count import count
from .sampling.tool import SampleTool


class MapToolbar(QObject):
    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mainWindow())
        self._iface, self._messages = iface, Messages(iface)
        self.runner = Runner(iface, self)
        self._actions: list[QAction] = []
        self._tools: list[QgsMapTool] = []

    def install(self) -> None:
        iface = self._iface
        self._bar = iface.addToolBar(tr("Crownwise tools"))
        self._bar.setObjectName("CrownwiseTools")
        hint = tr("Drag across the pieces of one tree.")
        self._add_tool(JoinTool(iface), "Join", "Shift+J", tr("Join crowns"), hint)
        hint = tr("Drag a rough line between the two trees.")
        self._add_tool(SplitTool(iface), "Split", "Shift+S", tr("Split a crown"), hint)
        hint = tr("Click a false crown.")
        self._add_tool(DeleteTool(iface), "Delete", "Shift+D", tr("Delete a crown"), hint)
        hint = tr("Click a missed tree, or drag a box.")
        self._add_tool(AddTool(iface), "Add", "Shift+A", tr("Add a crown"), hint)
        hint = tr("Learns from the corrected crowns, keeps them, and maps the rest again.")
        self._add_button(teach_and_map, "Teach", "Shift+M", tr("Teach and map again"), hint)
        self._bar.addSeparator()
        hint = tr("Left-click trees, right-click the rest.")
        self._add_tool(SampleTool(iface), "Sample", "Shift+T", tr("Take samples"), hint)
        hint = tr("Counts the trees of the image in view, from its samples.")
        self._add_button(count, "Count", "Shift+C", tr("Count from the samples"), hint)
        self._bar.addSeparator()
        self._bar.addWidget(picker := ClassPicker())
        hint = tr("Type or choose a class, and click its crowns. Right-click for an unsure one.")
        labelling = ClassTool(iface, picker)
        self._add_tool(labelling, "Label", "Shift+L", tr("Label crowns"), hint)
        hint = tr("Gives every crown a class from those labelled, or else alive or dead.")
        start = partial(classify, labelling)
        self._add_button(start, "Classify", "Shift+K", tr("Classify from the labels"), hint)

    def uninstall(self) -> None:
        self.runner.close()
        for tool in self._tools:
            self._iface.mapCanvas().unsetMapTool(tool)
            sip.delete(tool)
        for action in self._actions:
            QgsGui.shortcutsManager().unregisterAction(action)
            self._iface.removePluginMenu(MENU, action)
        # At once, or a reloaded plugin would find two of each name.
        sip.delete(self._bar)
        sip.delete(self)

    def _add_tool(self, tool: QgsMapTool, name: str, key: str, title: str, hint: str) -> None:
        action = self._add_action(name, key, title, hint, partial(self._choose, tool, hint))
        action.setCheckable(True)
        tool.setAction(action)
        self._tools.append(tool)

    def _add_button(
        self, start: Callable[[Any, Runner], object], name: str, key: str, title: str, hint: str
    ) -> None:
        def press() -> None:
            with self._messages.of_errors():
                start(self._iface, self.runner)

        self._add_action(name, key, title, hint, press)

    def _add_action(
        self, name: str, key: str, title: str, hint: str, do: Callable[[], None]
    ) -> QAction:
        action = QAction(icon(name.lower()), title, self)
        action.setObjectName(f"Crownwise{name}")
        # Users can then change the key in Settings ▸ Keyboard Shortcuts.
        QgsGui.shortcutsManager().registerAction(action, key)
        keys = action.shortcut().toString()
        action.setToolTip(f"<b>{title}</b> {f'({keys})' if keys else ''}<br>{hint}")
        action.triggered.connect(lambda: do())
        self._iface.mainWindow().addAction(action)  # For its key, when the toolbar is hidden.
        self._iface.addPluginToMenu(MENU, action)
        self._bar.addAction(action)
        self._actions.append(action)
        return action

    def _choose(self, tool: QgsMapTool, hint: str) -> None:
        self._iface.mapCanvas().setMapTool(tool)
        tool.action().setChecked(True)
        self._messages.hint(hint)
