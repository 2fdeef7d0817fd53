"""What a comparison needs of a layer of crowns or points, whose shapes never fill memory."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFields

from ...core import CrownwiseError, Progress, Window
from ...core.change.findings import Change
from ...core.change.job import Trees
from ...core.classes import Footprints
from ...core.geometry.polygons import Polygons
from ...core.geometry.tracing import Outlines
from ...core.runtime.text import tr
from ..io.inputs import Inputs
from ..io.layers.crown_batches import CrownBatches
from ..io.layers.features import plain
from ..io.rasters.scene import RasterScene

ID_FIELDS = "crown_id", "tree_id"
_WAS = {"lost": Change.LOST, "died": Change.DIED}
# Beyond this, a real number no longer tells one id from the next.
_LARGEST_ID = 2**53


@dataclass(frozen=True)
class EarlierTrees:
    """`volumes` are NaN where the layer has none."""

    layer: CrownBatches
    trees: Trees
    volumes: np.ndarray
    highest_id: int

    @property
    def is_compared(self) -> bool:
        return _is_compared(self.layer.source.fields())


def read_earlier_trees(inputs: Inputs, scene: RasterScene, progress: Progress) -> EarlierTrees:
    layer = CrownBatches(inputs, scene)
    name, fields = layer.source.sourceName(), layer.source.fields()
    # The sizes are the crowns' areas, or the points' widths.
    crowns, places, sizes, values = [], [np.zeros((0, 2))], [np.zeros(0)], [np.zeros((4, 0))]
    for shapes, features in layer.batches(progress):
        if isinstance(shapes, Outlines):
            # Rounded, so that the last digits of a reprojection cannot move a cell in or out.
            crowns.append(Footprints.of_outlines(replace(shapes, xy=shapes.xy.round(3))))
            polygons = Polygons.of(shapes)
            places.append(polygons.centroids)
            sizes.append(polygons.areas * scene.pixel_size**2)
        else:
            places.append(shapes)
            sizes.append(layer.stated_widths(features))
        values.append(_values(features, fields))
    xy, areas, footprints = np.vstack(places), np.concatenate(sizes), Footprints.joined(crowns)
    if not len(xy):
        progress.warn(tr("{layer} has no trees.").format(layer=name))
    elif not Window(0, 0, *scene.shape).contains(xy[:, 1], xy[:, 0]).any():
        message = tr("No tree of {layer} lies in {area}; check the CRS of both.")
        raise CrownwiseError(message.format(layer=name, area=scene.name))
    elif layer.are_points:
        footprints = layer.discs(xy, np.where(areas > 0, areas, np.nan), progress)
        areas = np.pi / 4 * footprints.sides.prod(axis=1) * scene.pixel_size**2

    was, volumes, *ids = np.hstack(values)
    own = next((column[column > 0] for column in ids[::-1] if (column > 0).any()), np.zeros(0))
    if len(np.unique(own)) < len(own):
        progress.warn(tr("Some trees of {layer} share an id, and keep it.").format(layer=name))
    highest = int(min(np.nan_to_num(ids).max(initial=0), _LARGEST_ID))
    return EarlierTrees(layer, Trees(footprints, xy, areas, was.astype(np.uint8)), volumes, highest)


def _values(features: list[QgsFeature], fields: QgsFields) -> np.ndarray:
    """Return rows of each tree's last `Change`, its volume, and its `ID_FIELDS`."""

    def cells(name: str) -> list[Any]:
        index = fields.lookupField(name)
        return [plain(f.attribute(index)) if index >= 0 else None for f in features]

    states = cells("change") if _is_compared(fields) else [None] * len(features)
    numbers = ([_number(cell) for cell in cells(name)] for name in ("vol_m3", *ID_FIELDS))
    return np.array([[_WAS.get(state, Change.STANDING) for state in states], *numbers], float)


def _is_compared(fields: QgsFields) -> bool:
    """Whether a layer is the output of a comparison, whose field `change` is therefore ours."""
    return all(fields.lookupField(name) >= 0 for name in ("change", "h_before"))


def _number(cell: Any) -> float:
    try:
        return np.nan if cell is None else float(cell)
    except (TypeError, ValueError):
        return np.nan
