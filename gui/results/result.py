"""A layer of ISOLs and its hierarchy, read into arrays. None of this touches the window."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeatureRequest

from ...algorithms.io.isols.hierarchy_reader import StoredHierarchy, read_hierarchy
from ...algorithms.io.layers.layer_crs import metric_frame
from ...core import CrownwiseError, Progress
from ...core.crowns.review import Cut, stored_cut
from ...core.runtime.text import tr
from .layers import Snapshot

_TOP_FIELDS = "top_x", "top_y", "height_m"


@dataclass(frozen=True)
class Result:
    """The arrays have a row for each feature, in an order that keeps every group together.

    `crown_ids` has 0 for an ISOL in no crown, and `bounds` is in the layer's coordinates. So are
    `tops`: x, y and height, or NaN. Only `areas`, in square metres, has a value for each node.
    """

    hierarchy: StoredHierarchy
    cut: Cut
    fids: np.ndarray
    leaves: np.ndarray
    isol_ids: np.ndarray
    crown_ids: np.ndarray
    bounds: np.ndarray
    tops: np.ndarray
    areas: np.ndarray
    places: np.ndarray
    by_fid: np.ndarray
    square_metres: float
    """In a square unit of the layer."""

    def rows(self, node: int) -> slice:
        """Return the features of the ISOLs under a node."""
        start, size = self.cut.tree.starts[node], self.cut.tree.sizes[node]
        return slice(*np.searchsorted(self.places, [start, start + size]).tolist())

    def rows_of(self, fids: np.ndarray) -> np.ndarray:
        """Return the rows of those of the features that were read."""
        found = np.searchsorted(self.fids, fids, sorter=self.by_fid)
        rows = self.by_fid[np.minimum(found, len(self.fids) - 1)]
        return rows[self.fids[rows] == fids]


def read_result(isols: Snapshot, table: Snapshot, progress: Progress) -> Result:
    hierarchy = read_hierarchy(table, progress)
    progress.update(0.6)
    numbers, measures = _read_features(isols, progress)
    leaves = hierarchy.leaves(numbers[:, 1])
    if (leaves < 0).any():
        message = tr(
            "ISOL {id} of {isols} is not in {table}. Use the two layers of one run, unedited."
        )
        names = {"isols": isols.sourceName(), "table": table.sourceName()}
        raise CrownwiseError(message.format(id=numbers[leaves < 0][0, 2], **names))
    tree = hierarchy.merging.tree
    order = np.argsort(tree.starts[leaves], kind="stable")
    leaves, (fids, _, isol_ids, crown_ids) = leaves[order], numbers[order].T.copy()
    in_crown = np.bincount(leaves, crown_ids > 0, tree.n_leaves) > 0
    cut = stored_cut(hierarchy.merging, hierarchy.rule, in_crown)
    bounds, tops, areas = np.split(measures[order], [4, 7], axis=1)
    unit = 1 / abs(np.linalg.det(metric_frame(isols).matrix))
    areas = tree.accumulate(np.bincount(leaves, areas[:, 0] * unit, tree.n_leaves))
    places, by_fid = tree.starts[leaves], np.argsort(fids)
    return Result(
        hierarchy, cut, fids, leaves, isol_ids, crown_ids, bounds, tops, areas, places, by_fid, unit
    )


def _read_features(isols: Snapshot, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    columns = [isols.fields().lookupField(name) for name in ("node_id", "isol_id", "crown_id")]
    tops = [isols.fields().lookupField(name) for name in _TOP_FIELDS]
    request = QgsFeatureRequest().setSubsetOfAttributes(columns + [top for top in tops if top >= 0])
    numbers: list[int] = []
    measures: list[float] = []
    for feature in isols.getFeatures(request):
        progress.check()
        if feature.geometry().isEmpty():
            continue
        box, values = feature.geometry().boundingBox(), feature.attributes()
        measures += box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
        measures += (_number(values[top]) if top >= 0 else np.nan for top in tops)
        measures.append(feature.geometry().area())
        try:
            numbers += feature.id(), *(int(values[column] or 0) for column in columns)
        except (TypeError, ValueError):
            message = tr("Feature {id} of {layer} has an id that is not a whole number.")
            problem = message.format(id=feature.id(), layer=isols.sourceName())
            raise CrownwiseError(problem) from None
    if not numbers:
        raise CrownwiseError(tr("{name} has no ISOLs.").format(name=isols.sourceName()))
    return np.array(numbers, np.int64).reshape(-1, 4), np.reshape(measures, (-1, 8))


def _number(value: object) -> float:
    return value if isinstance(value, (int, float)) else np.nan
