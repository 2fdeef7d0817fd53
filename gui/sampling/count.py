"""Count trees, run from the samples on the map."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...algorithms.io.run_record import copy_of
from ...core import CrownwiseError
from ...core.counting.detection.overruling import overrule
from ...core.runtime.text import tr
from ..editing.crown_layer import set_values
from ..editing.rasters import rasters_at
from ..messages import Messages
from ..runs import Run, Runner, temporary_layer
from .samples import CLASS_FIELD, FALSE_POINT, TREE, class_of, find_samples, tally

_IMAGE = "crownwise/count_of"


def count(iface: Any, runner: Runner) -> None:
    """Count the image in view. The trees take the place of those of its last such count."""
    view = iface.mapCanvas().mapSettings()
    images = rasters_at(view.visibleExtent(), view.destinationCrs(), hidden_too=False)
    if not images:
        raise CrownwiseError(tr("Show the image to count on the map. It has to be a file."))
    pairs = [(image, find_samples(image, iface.activeLayer())) for image in images]
    image, samples = next((pair for pair in pairs if pair[1] is not None), pairs[0])
    if samples is None or not all(tally(samples)):
        raise CrownwiseError(
            tr(
                "Take samples first: left-click about ten trees, and right-click about fifteen "
                "places that are anything else."
            )
        )
    parameters = {
        "INPUT": copy_of(image),
        "TRAINING": copy_of(samples),
        "CLASS_FIELD": CLASS_FIELD,
        "TARGET_CLASS": TREE,
        "OUTPUT": temporary_layer(),
    }
    doing = tr("Counting the trees in {image}…").format(image=image.name())
    show = partial(_show, iface, image.id(), samples.id())
    runner.start(Run("crownwise:counttrees", parameters), doing, show)


def _show(iface: Any, image_id: str, samples_id: str, run: Run) -> None:
    project = QgsProject.instance()
    image: QgsRasterLayer = run.parameters["INPUT"]
    look = None
    for earlier in list(project.mapLayers().values()):
        if earlier.customProperty(_IMAGE) == image_id and earlier.isTemporary():
            look = earlier.renderer().clone()
            earlier.rollBack()
            project.removeMapLayer(earlier)
    trees = run.load("OUTPUT", tr("Trees in {image}").format(image=image.name()))
    _obey_samples(trees, run.parameters["TRAINING"])
    trees.setCustomProperty(_IMAGE, image_id)
    if look is not None:
        trees.setRenderer(look)
    if (samples := project.mapLayer(samples_id)) is not None:
        iface.setActiveLayer(samples)
    message = tr(
        "{count} trees in {image}. Right-click false points, left-click missed trees, and count "
        "again."
    ).format(count=trees.featureCount(), image=image.name())
    Messages(iface).tell(" ".join([message, *run.log.warnings]), stays=True)


def _obey_samples(trees: QgsVectorLayer, samples: QgsVectorLayer) -> None:
    """What the user has clicked stands, even where the detector has not learnt from it."""
    in_same_crs = QgsFeatureRequest()
    in_same_crs.setDestinationCrs(trees.crs(), QgsProject.instance().transformContext())
    points, clicks = list(trees.getFeatures()), list(samples.getFeatures(in_same_crs))
    true, false = (_xy([c for c in clicks if class_of(c) == kind]) for kind in (TREE, FALSE_POINT))
    dropped, missed = overrule(_xy(points), true, false)
    added = []
    for number, xy in enumerate(true[missed].tolist(), len(points) + 1):
        added.append(tree := QgsFeature(trees.fields()))
        tree.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*xy)))
        set_values(tree, {"tree_id": number, "confidence": 1.0})
    trees.dataProvider().deleteFeatures([points[row].id() for row in np.flatnonzero(dropped)])
    trees.dataProvider().addFeatures(added)


def _xy(points: list[QgsFeature]) -> np.ndarray:
    places = [list(p.geometry().centroid().asPoint()) for p in points if p.hasGeometry()]
    return np.reshape(places, (-1, 2))
