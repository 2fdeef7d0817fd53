"""The layer of samples that belongs to an image."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFeature,
    QgsGeometry,
    QgsMarkerSymbol,
    QgsMemoryProviderUtils,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsRendererCategory,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...algorithms import styles
from ...algorithms.io.writing.layer_sink import POINT, qgis_fields
from ...core.runtime.text import tr
from ...core.trees.names import class_key
from ..editing.crown_layer import value_of

CLASS_FIELD = "class"
TREE, OTHER, FALSE_POINT = "tree", "other", "false point"
_IMAGE = "crownwise/samples_of"


def holds_points(layer: Any, *fields: str) -> bool:
    return (
        isinstance(layer, QgsVectorLayer)
        and layer.isValid()
        and layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
        and all(layer.fields().lookupField(name) >= 0 for name in fields)
    )


def find_samples(image: QgsRasterLayer, active: Any) -> QgsVectorLayer | None:
    """Return the layer that was made for an image, unless the user has made their own active."""
    if holds_points(active, CLASS_FIELD) and not active.customProperty(_IMAGE):
        field = active.fields().at(active.fields().lookupField(CLASS_FIELD))
        if not field.isNumeric() and not holds_points(active, "class_p"):
            return active
    layers = (active, *QgsProject.instance().layerTreeRoot().layerOrder())
    samples = (layer for layer in layers if holds_points(layer, CLASS_FIELD))
    return next((layer for layer in samples if layer.customProperty(_IMAGE) == image.id()), None)


def make_samples(image: QgsRasterLayer) -> QgsVectorLayer:
    layer = points_on(image, tr("Samples of {image}").format(image=image.name()), CLASS_FIELD)
    layer.setCustomProperty(_IMAGE, image.id())
    # Larger than a count's dots, and told apart by shape as well as by colour.
    categories = [
        QgsRendererCategory(TREE, marker("diamond", styles.CYAN, 3.6), tr("Tree")),
        QgsRendererCategory(OTHER, marker("square", styles.RED, 2.4), tr("Anything else")),
        QgsRendererCategory(FALSE_POINT, marker("triangle", styles.RED, 3), tr("False point")),
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer(CLASS_FIELD, categories))
    return layer


def points_on(image: QgsRasterLayer, name: str, field: str) -> QgsVectorLayer:
    """Add a temporary layer of points with one field of text to the top of the project."""
    fields = qgis_fields({field: str})
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields, POINT, image.crs())
    layer.setCrs(image.crs())  # With none given, a memory layer starts in degrees.
    project = QgsProject.instance()
    project.addMapLayer(layer, False)
    project.layerTreeRoot().insertLayer(0, layer)
    return layer


def marker(shape: str, colour: str, millimetres: float) -> QgsMarkerSymbol:
    look = {"name": shape, "color": colour, "outline_color": "#000000", "size": str(millimetres)}
    return QgsMarkerSymbol.createSimple(look)


def new_sample(
    layer: QgsVectorLayer, place: QgsPointXY, kind: str, field: str = CLASS_FIELD
) -> QgsFeature:
    feature = QgsFeature(layer.fields())
    feature.setGeometry(QgsGeometry.fromPointXY(place).coerceToType(layer.wkbType())[0])
    feature.setAttribute(layer.fields().lookupField(field), kind)
    return feature


def class_of(sample: QgsFeature) -> str:
    return class_key(value_of(sample, CLASS_FIELD) or "")


def tally(layer: QgsVectorLayer) -> tuple[int, int]:
    """Return how many samples are trees, and how many are not."""
    trees = [class_of(sample) == TREE for sample in layer.getFeatures()]
    return sum(trees), len(trees) - sum(trees)
