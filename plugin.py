"""What QGIS loads: wires the provider, the dock and the map tools into the application."""

from __future__ import annotations

import traceback
from importlib import import_module
from typing import Any, Callable

from qgis.core import Qgis, QgsApplication, QgsMessageLog

from .algorithms.provider import Provider
from .algorithms.translation import Translation
from .core.runtime.text import tr


class CrownwisePlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.translation = Translation()
        self.provider: Provider | None = None
        self.dock: Any = None
        self._pieces: list[Any] = []

    def initProcessing(self) -> None:
        if self.provider is None:
            self.translation.install()
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self.dock = self._install("dock", lambda module: module.BreakPointDock(self.iface))
        self._install("map_toolbar", lambda module: module.MapToolbar(self.iface))
        self._install("manual", lambda module: module.Manual(self.iface))
        self._install("model_copy", lambda module: module.OpenModelCopy())

    def unload(self) -> None:
        while self._pieces:
            self._pieces.pop().uninstall()
        self.dock = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
            self.translation.uninstall()

    def _install(self, module: str, make: Callable[[Any], Any]) -> Any:
        """Add the piece of the desktop that a module of gui makes, or log why this QGIS cannot.

        QGIS would drop the whole plugin, algorithms and all, for one error here.
        """
        try:
            piece = make(import_module(f".gui.{module}", __package__))
            piece.install()
        except Exception:
            message = tr("The part '{name}' does not work in this QGIS, and is left out.")
            text = f"{message.format(name=module)}\n{traceback.format_exc()}"
            QgsMessageLog.logMessage(text, "Crownwise", Qgis.MessageLevel.Warning)
            return None
        self._pieces.append(piece)
        return piece
