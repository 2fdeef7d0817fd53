"""The layer of tree tops that belongs to a layer of crowns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from shapely.geometry import Point

from ...algorithms.io.layers.geometries import from_wkb
from ...algorithms.io.run_record import RunRecord
from .buffer import LinkedPoints, is_writable, new_feature
from .crown_layer import Crown, number_of, read_crowns, set_values

_ID = "crown_id"
_COMPARED = 12


class Tops:
    """Places are in the coordinates of the crowns, and each top has the `crown_id` of its own."""

    def __init__(self, crowns: QgsVectorLayer, tops: QgsVectorLayer) -> None:
        self.layer, self._link = tops, LinkedPoints.of(crowns, tops)
        project = QgsProject.instance()
        self._to_tops = QgsCoordinateTransform(crowns.crs(), tops.crs(), project)
        self._to_crowns = QgsCoordinateTransform(tops.crs(), crowns.crs(), project)

    def of(self, crown: Crown) -> QgsFeature | None:
        box = self._to_tops.transformBoundingBox(crown.feature.geometry().boundingBox())
        near = self.layer.getFeatures(QgsFeatureRequest(box.buffered(box.width() / 2)))
        return next((top for top in near if number_of(top, _ID) == crown.value(_ID)), None)

    def place(self, top: QgsFeature) -> Point:
        point = self._to_crowns.transform(top.geometry().centroid().asPoint())
        return Point(point.x(), point.y())

    def feature(self, place: Point, values: dict[str, Any], like: Crown | None) -> QgsFeature:
        feature = new_feature(self.layer, self.of(like) if like else None)
        geometry: QgsGeometry = from_wkb(place.wkb)
        geometry.transform(self._to_tops)
        feature.setGeometry(geometry.coerceToType(self.layer.wkbType())[0])
        set_values(feature, values)
        return feature

    def replace(self, crowns: Sequence[Crown], new: Sequence[QgsFeature]) -> None:
        """Within a step of the crowns' layer, put new tops in the place of those of some crowns."""
        old = [top for top in map(self.of, crowns) if top is not None]
        self._link.replace(old, new)


def find_tops(crowns: QgsVectorLayer) -> Tops | None:
    tops = tops_layer(crowns)
    return None if tops is None else Tops(crowns, tops)


def tops_layer(layer: QgsVectorLayer) -> QgsVectorLayer | None:
    """Return the crowns' tops if they are loaded; of two like runs, the nearer in the panel."""
    for link in layer.findChildren(LinkedPoints):
        if link.layer is not None:
            return link.layer
    project, record = QgsProject.instance(), RunRecord.of(layer)
    if record and _may_be_tops(own := record.output_layer("OUTPUT_TOPS", project)):
        return own
    panel = [node.layer() for node in project.layerTreeRoot().findLayers()]
    own_row = panel.index(layer) if layer in panel else 0
    rows = [row for row, other in enumerate(panel) if _may_be_tops(other)]
    for row in sorted(rows, key=lambda row: abs(row - own_row)):
        is_of_another_run = record and RunRecord.of(panel[row])
        if not is_of_another_run and _fit(layer, panel[row]):
            return panel[row]
    return None


def _fit(crowns: QgsVectorLayer, tops: QgsVectorLayer) -> bool:
    """Tell whether most of some crowns have a top inside that agrees on their id and area."""
    sample = read_crowns(crowns, QgsFeatureRequest().setLimit(_COMPARED))
    by_id = {number_of(crown.feature, _ID): crown for crown in sample}
    ids = ",".join(str(id_) for id_ in by_id if id_ is not None)
    request = QgsFeatureRequest().setFilterExpression(f"{_ID} IN ({ids})").setLimit(len(sample))
    request.setDestinationCrs(crowns.crs(), QgsProject.instance().transformContext())
    agreeing = 0
    for top in tops.getFeatures(request) if ids else ():
        crown = by_id[number_of(top, _ID)].feature
        areas = [number_of(feature, "area_m2") for feature in (top, crown)]
        same_area = len({round(area, 2) for area in areas if area is not None}) < 2
        agreeing += same_area and crown.geometry().intersects(top.geometry())
    return agreeing > len(sample) / 2


def _may_be_tops(layer: Any) -> bool:
    return (
        isinstance(layer, QgsVectorLayer)
        and layer.isValid()
        and layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
        and any(field.name().lower() == _ID and field.isNumeric() for field in layer.fields())
        and is_writable(layer)
    )
