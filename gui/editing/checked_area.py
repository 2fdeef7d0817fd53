"""Where a layer of crowns is complete, which teaching and mapping again have to know."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import shapely.wkt
from qgis.core import (
    QgsCoordinateTransform,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas
from shapely.geometry.base import BaseGeometry

from ...algorithms import styles
from ...algorithms.io.layers.geometries import flat, from_wkb, multipolygon
from ...algorithms.io.layers.layer_crs import metric_frame
from ...algorithms.io.run_record import RunRecord
from ...algorithms.io.writing.layer_sink import POLYGON, qgis_fields
from ...core.crowns.editing.checked import checked_ground
from ...core.runtime.text import tr
from .crown_layer import KEPT, REVIEW, deleted_crowns, number_of, read_crowns

# Fewer are selected to be looked at, and are no patch.
_FEWEST_SELECTED = 5
_SHOWN, _EARLIER = "crownwise/checked_area", "crownwise/kept_area"


class CheckedArea(NamedTuple):
    """A shape in the crowns' coordinates, and the words for how it was chosen."""

    shape: QgsGeometry
    words: str


def selected_area(layer: QgsVectorLayer) -> CheckedArea | None:
    if layer.selectedFeatureCount() < _FEWEST_SELECTED:
        return None
    request = QgsFeatureRequest().setFilterFids(layer.selectedFeatureIds())
    shapes = [crown.shape for crown in read_crowns(layer, request)]
    words = tr("the area of the {count} selected crowns").format(count=len(shapes))
    return CheckedArea(_ground(layer, shapes, with_margin=False), words)


def checked_area(
    layer: QgsVectorLayer, canvas: QgsMapCanvas, selected: CheckedArea | None = None
) -> CheckedArea:
    """Return the selection, or else the corrections, with what was checked for an earlier map.

    With none of those, return the map's view.
    """
    earlier = earlier_area(layer)
    new = selected or selected_area(layer) or _round_corrections(layer, earlier.isEmpty())
    if earlier.isEmpty():
        return new or _in_view(layer, canvas)
    if new is None:
        return CheckedArea(earlier, tr("the area that was checked before"))
    words = tr("{area}, and the area that was checked before").format(area=new.words)
    return CheckedArea(_union([earlier, new.shape]), words)


def with_deleted(area: QgsGeometry, layer: QgsVectorLayer) -> QgsGeometry:
    """Add the places where crowns were deleted, at which none may come back."""
    return _union([area, *map(QgsGeometry.fromWkt, deleted_crowns(layer))])


def earlier_area(layer: QgsVectorLayer) -> QgsGeometry:
    """Return the KEEP_AREA with which a layer was mapped, which may be empty."""
    if text := layer.customProperty(_EARLIER):
        return QgsGeometry.fromWkt(str(text))
    project, record = QgsProject.instance(), RunRecord.of(layer)
    if record is None or (given := record.input_layer("KEEP_AREA", project)) is None:
        return QgsGeometry()
    request = QgsFeatureRequest().setDestinationCrs(layer.crs(), project.transformContext())
    if (fids := record.layers["KEEP_AREA"].fids) is not None:
        request.setFilterFids(fids)
    return _union(multipolygon(flat(feature.geometry())) for feature in given.getFeatures(request))


def remember_area(layer: QgsVectorLayer, area: QgsGeometry) -> None:
    if not area.isEmpty():
        layer.setCustomProperty(_EARLIER, area.asWkt())


def area_layer(shape: QgsGeometry, crowns: QgsVectorLayer) -> QgsVectorLayer:
    name = tr("Checked area")
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, qgis_fields({}), POLYGON, crowns.crs())
    layer.setCrs(crowns.crs())  # With none given, a memory layer starts in degrees.
    feature = QgsFeature()
    feature.setGeometry(shape)
    layer.dataProvider().addFeature(feature)
    return layer


def show_area(area: CheckedArea, crowns: QgsVectorLayer) -> None:
    """Add the area as a layer, in the place of any earlier one."""
    project, layer = QgsProject.instance(), area_layer(area.shape, crowns)
    earlier = (other for other in project.mapLayers().values() if other.customProperty(_SHOWN))
    project.removeMapLayers([other.id() for other in earlier if other.isTemporary()])
    layer.setCustomProperty(_SHOWN, True)
    layer.setReadOnly(True)  # Or the map tools would take it for a crown.
    styles.plain(styles.WHITE, 0.8)(layer)
    project.addMapLayer(layer, False)
    project.layerTreeRoot().insertLayer(0, layer)


def _round_corrections(layer: QgsVectorLayer, with_kept: bool) -> CheckedArea | None:
    """Kept crowns stand in for the area that they were kept in, if the project has lost that."""
    tests = {REVIEW: f"{REVIEW} <> ''"} | ({KEPT: f"{KEPT} = 1"} if with_kept else {})
    test = " OR ".join(
        test for name, test in tests.items() if layer.fields().lookupField(name) >= 0
    )
    marked = read_crowns(layer, QgsFeatureRequest().setFilterExpression(test)) if test else []
    shapes = [crown.shape for crown in marked if with_kept or not number_of(crown.feature, KEPT)]
    if not (shapes := [*shapes, *map(shapely.wkt.loads, deleted_crowns(layer))]):
        return None
    words = tr("the area round the {count} corrected crowns").format(count=len(shapes))
    return CheckedArea(_ground(layer, shapes, with_margin=True), words)


def _in_view(layer: QgsVectorLayer, canvas: QgsMapCanvas) -> CheckedArea:
    view = QgsGeometry.fromQPolygonF(canvas.mapSettings().visiblePolygon())
    crs = canvas.mapSettings().destinationCrs()
    view.transform(QgsCoordinateTransform(crs, layer.crs(), QgsProject.instance()))
    return CheckedArea(multipolygon(view.convexHull()), tr("the area in view"))


def _union(shapes: Iterable[QgsGeometry]) -> QgsGeometry:
    return multipolygon(QgsGeometry.unaryUnion([shape for shape in shapes if not shape.isEmpty()]))


def _ground(layer: QgsVectorLayer, shapes: list[BaseGeometry], *, with_margin: bool) -> QgsGeometry:
    frame = metric_frame(layer)
    ground = checked_ground([frame.from_map(shape) for shape in shapes], with_margin=with_margin)
    return multipolygon(from_wkb(frame.to_map(ground).wkb))
