"""Keeps track of which result the analyst is looking at, as layers come, go and change."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from .layers import is_isols, isol_layers, table_of


class Finder(QObject):
    """`found` follows any change of `isols` or `table`; `lost` comes before either is deleted."""

    listed = pyqtSignal()
    found = pyqtSignal()
    lost = pyqtSignal()

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self.layers: list[QgsVectorLayer] = []
        self.isols: QgsVectorLayer | None = None
        self.table: QgsVectorLayer | None = None
        self._project, self._active, self._stale = QgsProject.instance(), True, True
        self._wanted = iface.activeLayer().id() if is_isols(iface.activeLayer()) else None
        self._layer_links: list[Any] = []
        # Layers come and go in bursts, as when a project opens; one look follows them all.
        self._soon = QTimer(self)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(self.look)
        self._links = [
            self._project.layersAdded.connect(self._added),
            self._project.layersWillBeRemoved.connect(self._removing),
            iface.currentLayerChanged.connect(self._activated),
        ]

    @property
    def is_pending(self) -> bool:
        return self._soon.isActive()

    def choose(self, layer_id: str, *_: object) -> None:
        if self.isols is None or layer_id != self.isols.id():
            self._wanted = layer_id
            self._soon.start()

    def set_active(self, active: bool) -> None:
        self._active = active
        self._soon.start()

    def stop(self) -> None:
        self._soon.stop()
        _disconnect(self._links)
        _disconnect(self._layer_links)

    def look(self) -> None:
        if not self._active:
            return
        self.layers = isol_layers(self._project)
        isols = next((layer for layer in self.layers if layer.id() == self._wanted), None)
        if isols is None and self.layers:
            isols = max(self.layers, key=lambda layer: table_of(layer, self._project) is not None)
        table = None if isols is None else table_of(isols, self._project)
        changed = self._stale or isols is not self.isols or table is not self.table
        self.isols, self.table, self._stale = isols, table, False
        self._wanted = None if isols is None else isols.id()
        self._watch()
        self.listed.emit()
        if changed:
            self.found.emit()

    def _watch(self) -> None:
        _disconnect(self._layer_links)
        for layer in self.layers:
            self._layer_links += [
                layer.selectionChanged.connect(partial(self._selected, layer.id())),
                layer.nameChanged.connect(self.listed),
            ]
        for layer in (self.isols, self.table):
            if layer is not None:
                signals = (
                    layer.dataChanged,
                    layer.subsetStringChanged,
                    layer.editingStopped,
                    layer.crsChanged,
                )
                self._layer_links += [signal.connect(self._changed) for signal in signals]

    def _selected(self, layer_id: str, added: list[int], *_: object) -> None:
        if added:
            self.choose(layer_id)

    def _activated(self, layer: Any) -> None:
        if is_isols(layer):
            self.choose(layer.id())

    def _added(self, layers: list[Any]) -> None:
        for layer in layers:
            self._activated(layer)
        self._soon.start()

    def _changed(self) -> None:
        self._stale = True
        self._soon.start()

    def _removing(self, removed: list[Any]) -> None:
        ids = {layer if isinstance(layer, str) else layer.id() for layer in removed}
        self.layers = [layer for layer in self.layers if layer.id() not in ids]
        if any(layer is not None and layer.id() in ids for layer in (self.isols, self.table)):
            self.lost.emit()
            self.isols, self.table, self._stale = None, None, True
        self._soon.start()


def _disconnect(links: list[Any]) -> None:
    while links:
        QObject.disconnect(links.pop())
