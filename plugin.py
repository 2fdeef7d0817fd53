"""What QGIS loads: wires the provider and the dock into the application."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .algorithms.provider import Provider
from .algorithms.translation import Translation


class CrownwisePlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.translation = Translation()
        self.provider: Provider | None = None
        self.dock: Any = None
        self._extras: list[Any] = []

    def initProcessing(self) -> None:
        if self.provider is None:
            self.translation.install()
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        # qgis_process has no use for these.
        from .gui.dock import BreakPointDock
        from .gui.manual import Manual
        from .gui.model_copy import OpenModelCopy

        self.initProcessing()
        self.dock = BreakPointDock(self.iface)
        self.dock.install()
        self._extras = [Manual(self.iface), OpenModelCopy()]
        for extra in self._extras:
            extra.install()

    def unload(self) -> None:
        while self._extras:
            self._extras.pop().uninstall()
        if self.dock is not None:
            self.dock.uninstall()
            self.dock = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
            self.translation.uninstall()
