"""Count trees, run from the samples on the map."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer

from ...core import CrownwiseError
from ...core.text import tr
from ..editing.rasters import rasters_at
from ..messages import Messages
from ..runs import Run, Runner, copy_of, temporary_layer
from .samples import CLASS_FIELD, TREE, find_samples, tally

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
    trees = run.load("OUTPUT", tr("Trees in {image}").format(image=image.name()))
    for earlier in list(project.mapLayers().values()):
        if earlier.customProperty(_IMAGE) == image_id and earlier.isTemporary():
            trees.setRenderer(earlier.renderer().clone())
            earlier.rollBack()
            project.removeMapLayer(earlier)
    trees.setCustomProperty(_IMAGE, image_id)
    if (samples := project.mapLayer(samples_id)) is not None:
        iface.setActiveLayer(samples)
    message = tr(
        "{count} trees in {image}. Right-click false points, left-click missed trees, and count "
        "again."
    ).format(count=run.results["TREE_COUNT"], image=image.name())
    Messages(iface).tell(" ".join([message, *run.log.warnings]), stays=True)
