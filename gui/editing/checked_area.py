"""Where a layer of crowns is complete, which teaching has to know."""

from __future__ import annotations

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
from ...algorithms.io.layers.geometries import from_wkb, multipolygon
from ...algorithms.io.layers.layer_crs import metric_frame
from ...algorithms.io.writing.layer_sink import POLYGON, qgis_fields
from ...core.crowns.editing.checked import checked_ground
from ...core.runtime.text import tr
from .crown_layer import REVIEW, deleted_crowns, read_crowns

# Fewer are selected to be looked at, and are no patch.
_FEWEST_SELECTED = 5
_SHOWN = "crownwise/checked_area"


class CheckedArea(NamedTuple):
    """A shape in the crowns' coordinates, and the words for how it was chosen."""

    shape: QgsGeometry
    words: str


def checked_area(layer: QgsVectorLayer, canvas: QgsMapCanvas) -> CheckedArea:
    """Return the selection; without one the corrections; and without those the map's view."""
    if layer.selectedFeatureCount() >= _FEWEST_SELECTED:
        request = QgsFeatureRequest().setFilterFids(layer.selectedFeatureIds())
        shapes = [crown.shape for crown in read_crowns(layer, request)]
        words = tr("the area of the {count} selected crowns").format(count=len(shapes))
        return CheckedArea(_ground(layer, shapes, with_margin=False), words)
    request = QgsFeatureRequest().setFilterExpression(f"{REVIEW} <> ''")
    reviewed = read_crowns(layer, request) if layer.fields().lookupField(REVIEW) >= 0 else []
    shapes = [*(c.shape for c in reviewed), *map(shapely.wkt.loads, deleted_crowns(layer))]
    if shapes:
        words = tr("the area round the {count} corrected crowns").format(count=len(shapes))
        return CheckedArea(_ground(layer, shapes, with_margin=True), words)
    view = QgsGeometry.fromQPolygonF(canvas.mapSettings().visiblePolygon())
    crs = canvas.mapSettings().destinationCrs()
    view.transform(QgsCoordinateTransform(crs, layer.crs(), QgsProject.instance()))
    return CheckedArea(multipolygon(view.convexHull()), tr("the area in view"))


def show_area(area: CheckedArea, crowns: QgsVectorLayer) -> QgsVectorLayer:
    """Add the area as a layer, in the place of any earlier one."""
    project, name = QgsProject.instance(), tr("Checked area")
    earlier = (layer for layer in project.mapLayers().values() if layer.customProperty(_SHOWN))
    project.removeMapLayers([layer.id() for layer in earlier if layer.isTemporary()])
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, qgis_fields({}), POLYGON, crowns.crs())
    layer.setCrs(crowns.crs())  # With none given, a memory layer starts in degrees.
    feature = QgsFeature()
    feature.setGeometry(area.shape)
    layer.dataProvider().addFeature(feature)
    layer.setCustomProperty(_SHOWN, True)
    layer.setReadOnly(True)  # Or the map tools would take it for a crown.
    styles.plain(styles.WHITE, 0.8)(layer)
    project.addMapLayer(layer, False)
    project.layerTreeRoot().insertLayer(0, layer)
    return layer


def _ground(layer: QgsVectorLayer, shapes: list[BaseGeometry], *, with_margin: bool) -> QgsGeometry:
    frame = metric_frame(layer)
    ground = checked_ground([frame.from_map(shape) for shape in shapes], with_margin=with_margin)
    return multipolygon(from_wkb(frame.to_map(ground).wkb))
