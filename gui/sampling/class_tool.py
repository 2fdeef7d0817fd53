"""The map tool that gives crowns the chosen class, and offers the least sure ones."""

from __future__ import annotations

from collections import Counter
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox
from shapely.geometry import Point

from ...algorithms import styles
from ...core import CrownwiseError
from ...core.runtime.text import listed, tr
from ...core.trees.names import class_key, class_name
from ..editing.buffer import undo_step
from ..editing.corrections import under
from ..editing.crown_layer import CrownLayer, value_of
from ..editing.gestures import rubber_band
from .class_samples import FIELD, chosen_crowns, class_samples_for, colour_samples, sampled_classes
from .samples import new_sample
from .tool import SampleTool


class ClassPicker(QComboBox):
    """The class that a click gives: chosen from the list, or typed."""

    def __init__(self) -> None:
        super().__init__(editable=True, objectName="CrownwiseClass", minimumContentsLength=14)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setToolTip(tr("The class that a click gives a crown. Type a new one, or choose."))
        self.lineEdit().setPlaceholderText(tr("Class"))

    def chosen(self) -> str:
        """Return the class as it was first spelt."""
        if not (typed := class_name(self.currentText())):
            raise CrownwiseError(tr("Type a class in the box on the toolbar first."))
        return self._known().get(class_key(typed), typed)

    def offer(self, names: list[str]) -> None:
        typed = self.currentText()
        self.addItems([name for name in names if class_key(name) not in self._known()])
        self.setEditText(typed)

    def _known(self) -> dict[str, str]:
        return {class_key(name): name for name in map(self.itemText, range(self.count()))}


class ClassTool(SampleTool):
    """The left button gives a crown the class, and the right one goes to the next offered."""

    def __init__(self, iface: Any, picker: ClassPicker) -> None:
        super().__init__(iface)
        self._picker, self._offered, self._crs = picker, list[QgsGeometry](), None
        self._band: Any = None

    def offer(self, crowns: list[QgsGeometry], layer: QgsVectorLayer) -> None:
        """Outline some crowns of a layer, and bring the first into view if none is."""
        self.canvas().setMapTool(self)
        self._offered, self._crs = crowns, layer.crs()
        view = self.canvas().extent()
        self._show(goes_there=not any(shape.intersects(view) for shape in self._on_map()))

    def deactivate(self) -> None:
        self._erase()
        super().deactivate()

    def activate(self) -> None:
        super().activate()
        self._show(goes_there=False)

    def canvasReleaseEvent(self, event: Any) -> None:
        with self._messages.of_errors():
            if event.button() == Qt.MouseButton.LeftButton:
                self._label(event.mapPoint())
            elif event.button() == Qt.MouseButton.RightButton:
                self._go_on()

    def _label(self, place: QgsPointXY) -> None:
        """A click on a crown that has the class already takes it back."""
        crowns = chosen_crowns(self._iface)
        samples = class_samples_for(crowns)
        self._picker.offer([*colour_samples(samples)])
        name, click = self._picker.chosen(), Point(*self.toLayerCoordinates(crowns, place))
        if not (clicked := under(CrownLayer.of(crowns), click)):
            raise CrownwiseError(tr("There is no crown here. Add it first, or click another."))
        outline = clicked[0].feature.geometry()
        outline.transform(_between(crowns.crs(), samples.crs()))
        near = samples.getFeatures(QgsFeatureRequest(outline.boundingBox()))
        earlier = [sample for sample in near if outline.intersects(sample.geometry())]
        takes_back = {class_key(value_of(sample, FIELD)) for sample in earlier} == {class_key(name)}
        self._iface.setActiveLayer(samples)  # Undo works on the active layer.
        with undo_step(samples, tr("Remove a sample") if takes_back else tr("Add a sample")):
            samples.deleteFeatures([sample.id() for sample in earlier])
            if not takes_back:  # Well inside, so that it stays there when the outline is redrawn.
                middle = outline.poleOfInaccessibility(outline.area() ** 0.5 / 20)[0].asPoint()
                samples.addFeature(new_sample(samples, middle, name, FIELD))
        self._picker.offer([*colour_samples(samples)])
        counts = [f"{name} {count}" for name, count in Counter(sampled_classes(samples)).items()]
        self._messages.hint(tr("Samples: {counts}.").format(counts=listed(counts, 20) or 0))
        left = [old for old, new in zip(self._offered, self._on_map()) if not new.contains(place)]
        if len(left) < len(self._offered):
            self._offered = left
            self._show(goes_there=True)

    def _go_on(self) -> None:
        if not self._offered:
            raise CrownwiseError(tr("Classify the crowns to be offered the least sure ones."))
        if self._on_map()[0].boundingBox().contains(self.canvas().center()):
            self._offered.append(self._offered.pop(0))
        self._show(goes_there=True)

    def _show(self, *, goes_there: bool) -> None:
        self._erase()
        if not (shapes := self._on_map()):
            return
        kind = QgsWkbTypes.GeometryType.PolygonGeometry
        self._band = rubber_band(self.canvas(), kind, styles.WHITE, 0)
        self._band.setWidth(4)
        self._band.setToGeometry(QgsGeometry.collectGeometry(shapes), None)
        if goes_there:
            self.canvas().setCenter(shapes[0].boundingBox().center())
            self.canvas().refresh()

    def _erase(self) -> None:
        if self._band is not None:
            self.canvas().scene().removeItem(self._band)
            self._band = None

    def _on_map(self) -> list[QgsGeometry]:
        shapes = [QgsGeometry(shape) for shape in self._offered]
        for shape in shapes:
            shape.transform(_between(self._crs, self.canvas().mapSettings().destinationCrs()))
        return shapes


def _between(source: Any, target: Any) -> QgsCoordinateTransform:
    return QgsCoordinateTransform(source, target, QgsProject.instance())
