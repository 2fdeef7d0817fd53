"""Steps in a layer's edit buffer, and changes elsewhere that are undone and saved with them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, Callable

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFeatureSource,
    QgsProject,
    QgsVectorDataProvider,
    QgsVectorLayer,
)
from qgis.PyQt import QtGui, QtWidgets, sip
from qgis.PyQt.QtCore import QObject

from ...core import CrownwiseError
from ...core.runtime.text import tr

_CAN = QgsVectorDataProvider.Capability
_NEEDED = _CAN.AddFeatures, _CAN.DeleteFeatures, _CAN.ChangeGeometries, _CAN.ChangeAttributeValues
# Qt 6 has moved it.
_UndoCommand: Any = getattr(QtGui, "QUndoCommand", None) or QtWidgets.QUndoCommand
# In map units: text formats round a point that little.
_SAME_PLACE = 1e-7
_step_numbers = count(1)
_kept: list[Any] = []


def keep_alive(thing: Any) -> None:
    """Python would drop its half of an object that a layer owns, along with its overrides."""
    _kept[:] = [*(other for other in _kept if not sip.isdeleted(other)), thing]


def is_writable(layer: QgsVectorLayer) -> bool:
    able = layer.dataProvider().capabilities()
    return not layer.readOnly() and all(able & need for need in _NEEDED)


def read_only_error(layer: QgsVectorLayer) -> CrownwiseError:
    message = tr("{layer} is read-only. Export it to a GeoPackage, and work on the copy.")
    return CrownwiseError(message.format(layer=layer.name()))


def index_spatially(layer: QgsVectorLayer) -> None:
    """Without an index, as in a temporary layer, each gesture would read every feature."""
    if layer.hasSpatialIndex() == QgsFeatureSource.SpatialIndexPresence.SpatialIndexNotPresent:
        layer.dataProvider().createSpatialIndex()


def new_feature(layer: QgsVectorLayer, like: QgsFeature | None = None) -> QgsFeature:
    """Return a feature with another's geometry and values, but for the key that a file gives."""
    feature = QgsFeature(layer.fields())
    if like is not None:
        feature.setGeometry(like.geometry())
        for name, value in zip(like.fields().names(), like.attributes()):
            index = layer.fields().lookupField(name)
            if index >= 0 and index not in layer.primaryKeyAttributes():
                feature.setAttribute(index, value)
    return feature


@contextmanager
def undo_step(layer: QgsVectorLayer, name: str) -> Iterator[None]:
    """Make the edits within one step of Undo, or none of them if one fails."""
    if not (layer.isEditable() or layer.startEditing()):
        raise read_only_error(layer)
    layer.beginEditCommand(name)
    try:
        yield
    except BaseException:
        layer.destroyEditCommand()
        raise
    layer.endEditCommand()
    layer.triggerRepaint()


class SideEffect(_UndoCommand):
    """Something outside the buffer that is part of the open step, once pushed on its stack."""

    def __init__(self, do: Callable[[], None], undo: Callable[[], None]) -> None:
        super().__init__()
        self._do, self._undo = do, undo
        keep_alive(self)

    def redo(self) -> None:
        self._do()

    def undo(self) -> None:
        self._undo()


class LinkedPoints(QObject):
    """A layer of points whose edits are undone, saved and rolled back with those of a leader."""

    def __init__(self, leader: QgsVectorLayer, points: QgsVectorLayer) -> None:
        super().__init__(leader)
        self.setObjectName(points.id())
        self._opened_here = False
        keep_alive(self)
        index_spatially(points)
        leader.afterCommitChanges.connect(self._save)
        leader.editingStopped.connect(self._close)

    @classmethod
    def of(cls, leader: QgsVectorLayer, points: QgsVectorLayer) -> LinkedPoints:
        return leader.findChild(cls, points.id()) or cls(leader, points)

    @property
    def layer(self) -> QgsVectorLayer | None:
        return QgsProject.instance().mapLayer(self.objectName())

    def replace(self, old: Sequence[QgsFeature], new: Sequence[QgsFeature]) -> None:
        """Call this within a step of the leader."""
        steps: list[str] = []

        def do() -> None:
            steps.append(self._swap(old, new))

        def undo() -> None:
            layer, step = self.layer, steps.pop()
            if layer is not None and step and step == layer.undoStack().undoText():
                layer.undoStack().undo()
                layer.triggerRepaint()
            else:  # The points have been saved or edited since.
                self._swap(new, old)

        self.parent().undoStack().push(SideEffect(do, undo))

    def _swap(self, old: Sequence[QgsFeature], new: Sequence[QgsFeature]) -> str:
        """Return the name of the step that this adds to the points' own stack, if it can."""
        layer = self.layer
        if layer is None:
            return ""
        self._opened_here |= not layer.isEditable() and layer.startEditing()
        if not layer.isEditable():
            return ""
        step = f"{self.parent().name()} ({next(_step_numbers)})"
        with undo_step(layer, step):
            for feature in old:
                place = feature.geometry().boundingBox().buffered(_SAME_PLACE)
                there = layer.getFeatures(QgsFeatureRequest(place).setLimit(1))
                layer.deleteFeatures([found.id() for found in there])
            layer.addFeatures([new_feature(layer, feature) for feature in new])
        return step

    def _save(self) -> None:
        if (layer := self.layer) is not None and layer.isModified():
            layer.commitChanges(False)

    def _close(self) -> None:
        if (layer := self.layer) is not None and self._opened_here:
            layer.commitChanges()
        self._opened_here = False
