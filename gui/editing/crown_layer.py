"""Any layer of crowns: reading those at a place, and writing a correction as one step."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import shapely.wkb
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QObject
from shapely.geometry.base import BaseGeometry

from ...algorithms import styles
from ...algorithms.io.layers.geometries import flat, from_wkb, multipolygon
from ...algorithms.io.layers.layer_crs import metric_frame
from ...algorithms.io.writing.layer_sink import qgis_fields
from ...core import CrownwiseError
from ...core.runtime.text import tr
from .buffer import (
    SideEffect,
    index_spatially,
    is_writable,
    keep_alive,
    new_feature,
    read_only_error,
)

REVIEW, KEPT = "review", "kept"
_ID_FIELDS = "crown_id", "tree_id", "treeID", "id"
_DELETED = "crownwise/deleted"


class Crown(NamedTuple):
    """A feature, and its valid shape in the layer's coordinates."""

    feature: QgsFeature
    shape: BaseGeometry

    def value(self, field: str) -> Any:
        return value_of(self.feature, field)


def value_of(feature: QgsFeature, field: str) -> Any:
    """Return None for NULL, and for a field that the feature lacks."""
    index = feature.fields().lookupField(field)
    value = feature[index] if index >= 0 else None
    return None if getattr(value, "isNull", bool)() else value


def number_of(feature: QgsFeature, field: str) -> float | None:
    value = value_of(feature, field)
    return value if isinstance(value, (int, float)) and value == value else None


def set_values(feature: QgsFeature, values: dict[str, Any]) -> None:
    """Set those of the fields that the feature has, and that can hold the value."""
    fields = feature.fields()
    for name, value in values.items():
        index = fields.lookupField(name)
        if index >= 0 and not (isinstance(value, str) and fields.at(index).isNumeric()):
            feature.setAttribute(index, value)


def holds_crowns(layer: Any) -> bool:
    """Any polygons do, except ISOLs: their hierarchy would no longer fit them."""
    return (
        isinstance(layer, QgsVectorLayer)
        and layer.isValid()
        and layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry
        and not {"isol_id", "node_id"} <= set(layer.fields().names())
    )


def read_crowns(layer: QgsVectorLayer, request: QgsFeatureRequest) -> list[Crown]:
    features = (feature for feature in layer.getFeatures(request) if feature.hasGeometry())
    shapes = ((feature, multipolygon(flat(feature.geometry()))) for feature in features)
    return [Crown(f, shapely.wkb.loads(bytes(s.asWkb()))) for f, s in shapes if s.area() > 0]


def deleted_crowns(layer: QgsVectorLayer) -> list[str]:
    """Return the WKT of where crowns were deleted, which the project keeps for teaching."""
    return [line for line in str(layer.customProperty(_DELETED, "")).splitlines() if line]


def store_deleted(layer: QgsVectorLayer, boxes: Sequence[str]) -> None:
    layer.setCustomProperty(_DELETED, "\n".join(boxes))


class CrownLayer(QObject):
    """What is learnt once of a layer, so that a gesture's time does not grow with its size."""

    def __init__(self, layer: QgsVectorLayer) -> None:
        super().__init__(layer)
        self._highest_id = 0
        keep_alive(self)
        index_spatially(layer)
        self._read_layer()
        layer.afterCommitChanges.connect(self._read_layer)
        layer.crsChanged.connect(self._read_layer)
        layer.dataSourceChanged.connect(self._read_layer)

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> CrownLayer:
        if not is_writable(layer):
            raise read_only_error(layer)
        return layer.findChild(cls) or cls(layer)

    @property
    def layer(self) -> QgsVectorLayer:
        return self.parent()

    @property
    def id_field(self) -> str:
        names = {field.name().lower() for field in self.layer.fields() if field.isNumeric()}
        return next((name for name in _ID_FIELDS if name.lower() in names), "")

    def near(self, shape: BaseGeometry, margin: float = 0) -> list[Crown]:
        """Return the crowns whose boxes come within a margin of a shape's box."""
        box = QgsRectangle(*shape.bounds).buffered(max(margin, 1e-9))
        return read_crowns(self.layer, QgsFeatureRequest(box))

    def sample(self, count: int) -> list[Crown]:
        return read_crowns(self.layer, QgsFeatureRequest().setLimit(count))

    def new_id(self) -> int:
        """Return an id that no crown has, or has had since the layer was opened."""
        buffer, name = self.layer.editBuffer(), self.id_field
        index = self.layer.fields().lookupField(name)
        if buffer is not None and index >= 0:
            added = [feature[index] for feature in buffer.addedFeatures().values()]
            changed = [values.get(index) for values in buffer.changedAttributeValues().values()]
            self._note_ids([*added, *changed])
        self._highest_id += 1
        return self._highest_id

    def geometry(self, shape: BaseGeometry) -> QgsGeometry:
        """Return a shape as a valid geometry of the layer's type."""
        fitted = multipolygon(from_wkb(shape.wkb)).coerceToType(self.layer.wkbType())
        if len(fitted) != 1:
            message = tr("The crown would be in several parts, which {layer} cannot hold.")
            raise CrownwiseError(message.format(layer=self.layer.name()))
        return fitted[0]

    def write(self, shape: BaseGeometry, values: dict[str, Any], like: Crown | None) -> None:
        """Add a crown that has the other fields of `like`. Call this within an `undo_step`."""
        self._show_reviews()
        feature = new_feature(self.layer, like.feature if like else None)
        set_values(feature, values)
        feature.setGeometry(self.geometry(shape))
        self._check(self.layer.addFeature(feature))

    def rewrite(self, crown: Crown, shape: BaseGeometry, values: dict[str, Any]) -> None:
        self._show_reviews()
        feature = self.layer.getFeature(crown.feature.id())
        set_values(feature, values)
        feature.setGeometry(self.geometry(shape))
        self._check(self.layer.updateFeature(feature))

    def delete(self, crowns: Sequence[Crown]) -> None:
        for crown in crowns:
            self._check(self.layer.deleteFeature(crown.feature.id()))

    def remember_deleted(self, crown: Crown) -> None:
        before = deleted_crowns(self.layer)
        after = [*before, crown.shape.envelope.wkt]
        step = SideEffect(
            lambda: store_deleted(self.layer, after), lambda: store_deleted(self.layer, before)
        )
        self.layer.undoStack().push(step)

    def _show_reviews(self) -> None:
        if self.layer.fields().lookupField(REVIEW) < 0:
            self.layer.addAttribute(qgis_fields({REVIEW: str}).at(0))
        styles.corrected()(self.layer)

    def _check(self, succeeded: bool) -> None:
        if not succeeded:
            message = tr("{layer} refused the change, so nothing was changed.")
            raise CrownwiseError(message.format(layer=self.layer.name()))

    def _read_layer(self) -> None:
        self.crs = metric_frame(self.layer).crs
        if self.id_field:
            index = self.layer.fields().lookupField(self.id_field)
            self._note_ids([self.layer.maximumValue(index)])

    def _note_ids(self, values: Sequence[Any]) -> None:
        numbers = (int(v) for v in values if isinstance(v, (int, float)) and v == v)
        self._highest_id = max([self._highest_id, *numbers])
