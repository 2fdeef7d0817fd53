"""The two layers of an assessment, as trees in one frame."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from ...core import CrownwiseError, Progress
from ...core.assessment import in_area
from ...core.text import tr
from ..io.frame import Frame, spatial_reference
from ..io.inputs import Inputs
from ..io.layers.features import Features

_ABSURD_TREE_METRES = 20_000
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
    if _is_not_in_degrees(found):
        message = tr("{layer} is not in degrees as it claims, so its map units are used.")
        progress.warn(message.format(layer=found.name))
        found = _trees(inputs.features("INPUT", Frame()), progress)
    progress.update(0.4)
    reference = _trees(inputs.features("REFERENCE", found.frame), progress)
    if not reference.shapes:
        raise CrownwiseError(
            tr("{layer} has no trees to score against.").format(layer=reference.name)
        )
    if not found.frame.crs:
        progress.info(
            tr("{name} has no CRS, so lengths are in its map units.").format(name=found.name)
        )
    if found.shapes:
        _warn_if_apart(found, reference, progress)
    if inputs.given("AREA"):
        area = inputs.features("AREA", found.frame)
        found = _inside(found, area, progress.part(0.8, 0.9))
        reference = _inside(reference, area, progress.part(0.9, 1))
        if not reference.shapes:
            message = tr("No tree of {layer} lies in {area}; check the CRS of both.")
            raise CrownwiseError(message.format(layer=reference.name, area=area.name))
    if not found.shapes:
        progress.warn(tr("{layer} has no trees to score.").format(layer=found.name))
    return found, reference


def _trees(features: Features, progress: Progress) -> TreeLayer:
    shapes, ids, kinds = [], [], set()
    for geometry, identifier in zip(features.geometries, features.ids):
        progress.check()
        kind = geometry.geom_type
        parts = list(geometry.geoms) if kind == "MultiPoint" else [geometry]
        shapes += parts
        ids += [identifier] * len(parts)
        kinds.add(kind.replace("Multi", ""))
    if not (kinds <= {"Point"} or kinds <= {"Polygon"}):
        message = tr("{layer} holds {kinds}, but trees have to be all polygons or all points.")
        raise CrownwiseError(message.format(layer=features.name, kinds=", ".join(sorted(kinds))))
    return TreeLayer(features.name, features.frame, shapes, np.array(ids, int), "Point" in kinds)


def _is_not_in_degrees(trees: TreeLayer) -> bool:
    """GeoJSON drawn on a photograph reads as degrees, which makes its trees as big as counties."""
    if not (trees.frame.crs and spatial_reference(trees.frame.crs).IsGeographic()):
        return False
    sizes = [shape.area**0.5 for shape in trees.shapes[:_SAMPLE]]
    if trees.are_points and len(trees.shapes) > 1:
        xy = np.array([shape.coords[0] for shape in trees.shapes[:_SAMPLE]])
        sizes = cKDTree(xy).query(xy, 2)[0][:, 1].tolist()
    return bool(sizes) and bool(np.percentile(sizes, 25) > _ABSURD_TREE_METRES)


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
    message = tr("{layer}: {count:,} trees lie outside the area and are not scored.")
    progress.info(message.format(layer=trees.name, count=n_outside))
    shapes = list(compress(trees.shapes, kept))
    return replace(trees, shapes=shapes, ids=trees.ids[kept], n_outside=n_outside)
