"""A result's ISOLs put back on the pixels that score and draw them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from threading import Lock

import numpy as np
from qgis.core import QgsFeatureRequest, QgsWkbTypes

from ...algorithms.io.frame import Frame
from ...algorithms.io.isols.layer import IsolLayer
from ...algorithms.io.isols.sources import burnt
from ...algorithms.io.layers.features import Features
from ...algorithms.io.layers.geometries import flat
from ...algorithms.io.layers.layer_crs import metric_frame
from ...algorithms.io.layers.wkb import wkb_outlines
from ...core import Progress
from ...core.crowns import link_isols
from ...core.crowns.isols import Lattice, follows_pixels, own_lattice
from ...core.crowns.outlines import MeasuredIsols
from .layers import Snapshot
from .result import Result

_FLAT = QgsWkbTypes.Type.Polygon, QgsWkbTypes.Type.MultiPolygon


@dataclass(frozen=True)
class IsolGrid:
    """`leaves` has the leaf of each ISOL of the index, and `frame` ties its pixels to the map."""

    isols: MeasuredIsols
    leaves: np.ndarray
    frame: Frame


class LazyIsolGrid:
    """Slow, so made once, by the first job that needs them."""

    def __init__(self, isols: Snapshot, result: Result) -> None:
        self._result, self._lock = result, Lock()
        self._isols: Snapshot | IsolGrid = isols

    def get(self, progress: Progress) -> IsolGrid:
        with self._lock:
            if isinstance(self._isols, Snapshot):
                self._isols = _measure(self._isols, self._result, progress)
            return self._isols


def _measure(source: Snapshot, result: Result, progress: Progress) -> IsolGrid:
    layer, area = _read_outlines(source, len(result.fids), progress.part(0, 0.5))
    side = result.hierarchy.settings.pixel_size
    lattice = Lattice(side, side)
    placed = layer.on_pixels(lattice.matrix, lattice.corner(layer.outlines.xy))
    # A turned or oblong grid does not fit the stored size, and is found from the outlines.
    if not follows_pixels(placed.outlines):
        lattice = own_lattice(layer.outlines, area) or lattice
        placed = layer.on_pixels(lattice.matrix, lattice.corner(layer.outlines.xy))
    isols = burnt(placed, lattice.pixel_size)
    isol_index, _ = link_isols(
        isols.scene, side, progress=progress.part(0.6, 1), expected_ids=isols.expected_ids
    )
    polygons = placed.needed_polygons(isol_index.boxes)
    rows = result.rows_of(np.array(layer.features.ids)[layer.order[isol_index.ids - 1]])
    return IsolGrid(
        MeasuredIsols(isols.scene, isol_index, polygons), result.leaves[rows], isols.frame
    )


def _read_outlines(source: Snapshot, count: int, progress: Progress) -> tuple[IsolLayer, float]:
    """Return the layer in metres and its median area.

    An algorithm wrote these shapes, so they skip the slow checks that its input gets.
    """
    fids: list[int] = []
    areas, blobs = [], []
    for feature in source.getFeatures(QgsFeatureRequest().setNoAttributes()):
        progress.update(len(fids) / count)
        shape = feature.geometry()
        if not shape.isEmpty():
            fids.append(feature.id())
            areas.append(shape.area())
            blobs.append(bytes((shape if shape.wkbType() in _FLAT else flat(shape)).asWkb()))
    frame = metric_frame(source)
    square_metres = np.array(areas) / abs(np.linalg.det(frame.matrix))
    order = np.argsort(-square_metres.round(6), kind="stable")
    outlines = wkb_outlines(blobs[index] for index in order)
    features = Features(source.sourceName(), frame, [], fids, source.fields(), [])
    outlines = replace(outlines, xy=frame.points_from_map(outlines.xy))
    return IsolLayer(features, order, outlines, frame), float(np.median(square_metres))
