"""The two layers of an assessment, as trees in one frame."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from ...core import CrownwiseError, Progress
from ...core.assessment import in_area
from ...core.runtime.text import tr
from ..io.frame import Frame
from ..io.inputs import Inputs
from ..io.layers.features import POINTS, POLYGONS, Features

_SAMPLE = 500


@dataclass(frozen=True)
class TreeLayer:
    """A polygon or a single point for each tree, and the id of the feature that it came from."""

    name: str
    frame: Frame
    shapes: list[BaseGeometry]
    ids: np.ndarray
    are_points: bool
    n_outside: int = 0

    def sample_places(self) -> np.ndarray:
        step = len(self.shapes) // _SAMPLE + 1
        return np.array([shape.centroid.coords[0] for shape in self.shapes[::step]]).reshape(-1, 2)


def read_layers(inputs: Inputs, progress: Progress) -> tuple[TreeLayer, TreeLayer]:
    """Return the found trees and the reference trees that lie in AREA."""
    found = _trees(inputs.features("INPUT"), progress)
    progress.update(0.4)
    reference = _trees(inputs.features("REFERENCE", found.frame), progress)
    if not reference.shapes:
        raise CrownwiseError(
            tr("{layer} has no trees to score against.").format(layer=reference.name)
        )
    if found.shapes:
        _warn_if_apart(found, reference, progress)
    if found.name == reference.name and _same_trees(found, reference):
        message = tr("{layer} is scored against itself. Choose the true trees as the reference.")
        progress.warn(message.format(layer=found.name))
    if inputs.given("AREA"):
        area = inputs.areas("AREA", found.frame)
        found = _inside(found, area, progress.part(0.8, 0.9))
        reference = _inside(reference, area, progress.part(0.9, 1))
        if not reference.shapes:
            message = tr("No tree of {layer} lies in {area}; check the CRS of both.")
            raise CrownwiseError(message.format(layer=reference.name, area=area.name))
    if not found.shapes:
        progress.warn(tr("{layer} has no trees to score.").format(layer=found.name))
    return found, reference


def _trees(features: Features, progress: Progress) -> TreeLayer:
    features.of_kinds(POLYGONS, POINTS)
    if len(features.kinds) > 1:
        message = tr("{layer} holds both polygons and points. Keep the trees of one kind.")
        raise CrownwiseError(message.format(layer=features.name))
    shapes, ids, are_points = [], [], POINTS in features.kinds
    for geometry, identifier in zip(features.geometries, features.ids):
        progress.check()
        parts = list(getattr(geometry, "geoms", [geometry])) if are_points else [geometry]
        shapes += parts
        ids += [identifier] * len(parts)
    return TreeLayer(features.name, features.frame, shapes, np.array(ids, int), are_points)


def _same_trees(found: TreeLayer, reference: TreeLayer) -> bool:
    same_ids = np.array_equal(found.ids, reference.ids)
    return same_ids and np.allclose(found.sample_places(), reference.sample_places())


def _warn_if_apart(found: TreeLayer, reference: TreeLayer, progress: Progress) -> None:
    ours, theirs = found.sample_places(), reference.sample_places()
    gap = cKDTree(ours).query(theirs)[0].min()
    if gap > max(np.ptp(ours, axis=0).max(), np.ptp(theirs, axis=0).max(), 100):
        progress.warn(
            tr(
                "{reference} lies {gap:,.0f} m from {layer}. Check the CRS of both, and that x "
                "and y are not swapped."
            ).format(reference=reference.name, gap=gap, layer=found.name)
        )


def _inside(trees: TreeLayer, area: Features, progress: Progress) -> TreeLayer:
    kept = in_area(trees.shapes, area.geometries, progress)
    n_outside = int(np.count_nonzero(~kept))
    message = tr("{layer}: trees outside the area, and so not scored: {count:,}")
    progress.info(message.format(layer=trees.name, count=n_outside))
    shapes = list(compress(trees.shapes, kept))
    return replace(trees, shapes=shapes, ids=trees.ids[kept], n_outside=n_outside)
