"""The layer of class samples that belongs to an image, and the crowns that they are for."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsProject,
    QgsRasterLayer,
    QgsRendererCategory,
    QgsVectorLayer,
)

from ...algorithms.classes.class_layer import class_colours
from ...core import CrownwiseError
from ...core.runtime.text import tr
from ...core.trees.names import class_name
from ..editing.crown_layer import holds_crowns, value_of
from ..editing.gestures import active_crowns
from ..editing.rasters import rasters_at
from .samples import holds_points, marker, points_on

# Not "class", or Count from the samples would take the layer for its own.
FIELD = "tree_class"
_IMAGE, _CROWNS = "crownwise/classes_in", "crownwise/classes_of"


def chosen_crowns(iface: Any) -> QgsVectorLayer:
    """Return the active crowns, or those that the active samples were last taken on."""
    active, project = iface.activeLayer(), QgsProject.instance()
    last = None if active is None else project.mapLayer(active.customProperty(_CROWNS, ""))
    return last if holds_crowns(last) else active_crowns(iface)


def image_under(crowns: QgsVectorLayer) -> QgsRasterLayer:
    """Return the topmost raster that is shown, or rather an image than one band of heights."""
    rasters = rasters_at(crowns.extent(), crowns.crs(), hidden_too=False)
    if not rasters:
        raise CrownwiseError(tr("Show the image of the crowns on the map. It has to be a file."))
    return min(rasters, key=lambda raster: raster.bandCount() == 1)


def find_class_samples(image: QgsRasterLayer) -> QgsVectorLayer | None:
    layers = QgsProject.instance().layerTreeRoot().layerOrder()
    samples = (layer for layer in layers if holds_points(layer, FIELD))
    return next((layer for layer in samples if layer.customProperty(_IMAGE) == image.id()), None)


def class_samples_for(crowns: QgsVectorLayer) -> QgsVectorLayer:
    """Return the samples, made if need be. They are the image's, and so outlast a new mapping."""
    image = image_under(crowns)
    if (layer := find_class_samples(image)) is None:
        layer = points_on(image, tr("Classes in {image}").format(image=image.name()), FIELD)
        layer.setCustomProperty(_IMAGE, image.id())
    layer.setCustomProperty(_CROWNS, crowns.id())
    return layer


def sampled_classes(samples: QgsVectorLayer) -> list[str]:
    """Return each sample's class."""
    return [class_name(v) for sample in samples.getFeatures() if (v := value_of(sample, FIELD))]


def colour_samples(samples: QgsVectorLayer) -> dict[str, str]:
    """Return each class's colour. Those that the layer shows already keep their places."""
    shown: list[Any] = getattr(samples.renderer(), "categories", list)()
    names = [*(str(category.value()) for category in shown), *sampled_classes(samples)]
    colours = class_colours([*dict.fromkeys(names)])
    if len(colours) > len(shown):
        looks = [QgsRendererCategory(n, marker("diamond", c, 3.6), n) for n, c in colours.items()]
        samples.setRenderer(QgsCategorizedSymbolRenderer(FIELD, looks))
    return colours
