"""Keeps track of which result the analyst is looking at, as layers come, go and change."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from .crowns import is_crowns, isols_of
from .layers import is_isols, isol_layers, table_of


class Finder(QObject):
    """`found` follows any change of `isols` or `table`; `lost` comes before either is deleted.

    `crowns` is the layer of crowns that led to them, or whose ISOLs are not in the project.
    `crown_selected` follows a selection in it.
    """

    listed = pyqtSignal()
    found = pyqtSignal()
    lost = pyqtSignal()
    crown_selected = pyqtSignal()

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self.layers: list[QgsVectorLayer] = []
        self.isols: QgsVectorLayer | None = None
        self.table: QgsVectorLayer | None = None
        self.crowns: QgsVectorLayer | None = None
        self._project, self._active, self._stale = QgsProject.instance(), True, True
        active, self._has_selected = iface.activeLayer(), False
        self._wanted = active.id() if is_isols(active) or is_crowns(active) else None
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
        if layer_id != self._wanted:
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
        crown_layers = [layer for layer in self._project.mapLayers().values() if is_crowns(layer)]
        wanted = next((one for one in self.layers + crown_layers if one.id() == self._wanted), None)
        if wanted is None:
            wanted, self._wanted = self._likeliest(crown_layers), None
        crowns = wanted if wanted in crown_layers else None
        isols = wanted if crowns is None else isols_of(crowns, self.layers)
        table = None if isols is None else table_of(isols, self._project)
        changed = self._stale or isols is not self.isols or table is not self.table
        changed |= isols is None and crowns is not self.crowns
        self.isols, self.table, self.crowns, self._stale = isols, table, crowns, False
        if wanted is not None and isols is not None:
            self._wanted = wanted.id()
        self._watch(crown_layers)
        self.listed.emit()
        if changed:
            self.found.emit()
        if self._has_selected:
            self._has_selected = False
            self.crown_selected.emit()

    def _likeliest(self, crown_layers: list[QgsVectorLayer]) -> QgsVectorLayer | None:
        if self.layers:
            return max(self.layers, key=lambda layer: table_of(layer, self._project) is not None)
        return max(crown_layers, key=QgsVectorLayer.selectedFeatureCount, default=None)

    def _watch(self, crown_layers: list[QgsVectorLayer]) -> None:
        _disconnect(self._layer_links)
        for layer in (*self.layers, *crown_layers):
            self._layer_links += [
                layer.selectionChanged.connect(partial(self._selected, layer.id())),
                layer.nameChanged.connect(self._described),
                layer.customPropertyChanged.connect(self._described),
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
            if is_crowns(self._project.mapLayer(layer_id)):
                self._has_selected = True
                self._soon.start()

    def _activated(self, layer: Any) -> None:
        if is_isols(layer) or is_crowns(layer):
            self.choose(layer.id())

    def _added(self, layers: list[Any]) -> None:
        for layer in filter(is_isols, layers):
            self.choose(layer.id())
        self._soon.start()

    def _described(self, *_: object) -> None:
        """A run's layer gets its name and its record just after it is added."""
        self._stale |= self.table is None
        self._soon.start()

    def _changed(self) -> None:
        self._stale = True
        self._soon.start()

    def _removing(self, removed: list[Any]) -> None:
        ids = {layer if isinstance(layer, str) else layer.id() for layer in removed}
        self.layers = [layer for layer in self.layers if layer.id() not in ids]
        if self.crowns is not None and self.crowns.id() in ids:
            self.crowns, self._stale = None, self._stale or self.isols is None
            self._wanted = None if self.isols is None else self.isols.id()
        if any(layer is not None and layer.id() in ids for layer in (self.isols, self.table)):
            self.lost.emit()
            self.isols, self.table, self._stale = None, None, True
        self._soon.start()


def _disconnect(links: list[Any]) -> None:
    while links:
        QObject.disconnect(links.pop())
