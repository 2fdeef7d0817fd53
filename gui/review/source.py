"""The layer of crowns that a review is saved over: its edits and its own fields carry on.

This is a three-way merge. The layer began as one outcome of the review, the analyst has since
edited it, and the review has moved on to another. Where both changed a crown, the edit stands.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely.wkb
from qgis.core import QgsFeature, QgsFeatureRequest, QgsPointXY, QgsProject, QgsVectorLayer
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from ...algorithms.io.layers.geometries import flat, multipolygon
from ...core import CrownwiseError, Progress
from ...core.geometry.points import Places
from ...core.geometry.shapes import middles
from ...core.runtime.text import tr
from ...core.trees import outdated_fields, size_columns
from ..editing.crown_layer import REVIEW, number_of, value_of
from ..editing.succession import SAME_AREA, are_corrected, growth
from ..editing.tops import tops_layer
from ..results import Snapshot, saved_review
from .state import Review

_DOCK_WORDS = "accepted", "rejected"


@dataclass(frozen=True)
class Edits:
    """`is_gone` marks the ISOLs whose crowns were deleted or edited.

    `hosts` has the feature of each crown that still stands, by its node. `overruled` counts the
    verdicts that an edit has taken the ground from.
    """

    features: list[QgsFeature]
    is_edited: np.ndarray
    hosts: dict[int, int]
    is_gone: np.ndarray
    overruled: int


class SourceCrowns:
    """Made on the window's thread, and read on another."""

    def __init__(self, layer: QgsVectorLayer, review: Review, known: Collection[str]) -> None:
        if layer.subsetString():
            message = tr("Clear the filter of {layer} first, or the crowns that it hides are lost.")
            raise CrownwiseError(message.format(layer=layer.name()))
        self.fields = {
            f.name(): f for f in layer.fields() if f.name().lower() not in {*known, "fid"}
        }
        self._known, self._result = known, review.result
        saved = saved_review(layer, review.result.hierarchy)
        # Verdicts that the project knows nothing of are in the layer alone, like any edit.
        self._own_words = () if saved is None else _DOCK_WORDS
        verdicts, rule = saved or ({}, None)
        self.began_as = review.outcome_of(verdicts, rule)
        self._judged = [
            node for node, said in review.verdicts.items() if verdicts.get(node) != said
        ]
        self._crowns, self._isols = Snapshot(layer), Snapshot(review.layer)
        self._tops = None if (tops := tops_layer(layer)) is None else Snapshot(tops)
        context = QgsProject.instance().transformContext()
        self._request = QgsFeatureRequest().setDestinationCrs(review.layer.crs(), context)

    def read(self, progress: Progress) -> Edits:
        features = []
        for feature in self._crowns.getFeatures(self._request):
            progress.check()
            if feature.geometry().area() > 0:
                features.append(feature)
        crowns = self.began_as.crowns
        nodes = np.unique(crowns[crowns >= 0])
        rows = np.append(self._largest_isols(nodes), [self._largest(n) for n in self._judged])
        found = _holding(features, self._inner_points(rows.astype(int), progress), progress)
        hosts, judged = found[: len(nodes)], found[len(nodes) :]
        is_edited = are_corrected(features, self._own_words)
        is_edited |= ~np.isin(np.arange(len(features)), hosts)
        stands = ~np.append(is_edited, True)[hosts]
        is_gone, tree = np.isin(crowns, nodes[~stands]), self._result.cut.tree
        is_overruled = np.append(is_edited, False)[judged] | (
            tree.accumulate(is_gone)[self._judged] > 0
        )
        by_node = dict(zip(nodes[stands].tolist(), hosts[stands].tolist()))
        return Edits(features, is_edited, by_node, is_gone, int(is_overruled.sum()))

    def carried(
        self, edits: Edits, nodes: np.ndarray, crowns: dict[str, Any], progress: Progress
    ) -> dict[str, list[Any]]:
        """Return the layer's values for the dock's `crowns`, whose id is None if they are new.

        A new crown takes the own fields of the one in which its top lies.
        """
        hosts = np.array([edits.hosts.get(node, -1) for node in nodes.tolist()], int)
        tops = np.column_stack([crowns["top_x"], crowns["top_y"]])
        under = _holding(edits.features, np.where(hosts[:, None] < 0, tops, np.nan), progress)
        columns: dict[str, list[Any]] = {
            name: [None] * len(nodes) for name in ("crown_id", *self.fields)
        }
        columns |= {"height_m": crowns["height_m"].tolist(), REVIEW: list(crowns[REVIEW])}
        outdated = outdated_fields()
        for row, (host, other) in enumerate(zip(hosts, under)):
            progress.check()
            if max(host, other) < 0:
                continue
            feature = edits.features[max(host, other)]
            area = number_of(feature, "area_m2") or 0
            is_same = abs(area / crowns["area_m2"][row] - 1) < SAME_AREA
            for name in self.fields:
                if is_same or name.lower() not in outdated:
                    columns[name][row] = value_of(feature, name)
            if is_same and columns[REVIEW][row] == "trimmed":  # The run had cut it to fit already.
                columns[REVIEW][row] = None
            for name in ("crown_id", "height_m") if host >= 0 else ():
                if (value := number_of(feature, name)) is not None:
                    columns[name][row] = value
        return columns

    def edited(self, edits: Edits) -> tuple[list[BaseGeometry], dict[str, list[Any]]]:
        """Return the edited crowns as they are, in map coordinates, with a top for each."""
        features = [edits.features[index] for index in np.flatnonzero(edits.is_edited)]
        valid = (multipolygon(flat(feature.geometry())) for feature in features)
        shapes = [shapely.wkb.loads(bytes(shape.asWkb())) for shape in valid]
        columns = {n: [value_of(f, n) for f in features] for n in (*self._known, *self.fields)}
        tops = self._read_tops() if features else {}
        for row, (shape, middle) in enumerate(zip(shapes, middles(shapes).tolist())):
            own = columns["top_x"][row], columns["top_y"][row]
            places = (xy for xy in (own, tops.get(columns["crown_id"][row])) if xy and all(xy))
            top = next((xy for xy in places if shape.intersects(Point(xy))), middle)
            columns["top_x"][row], columns["top_y"][row] = top
        grown = growth(edits.features)[edits.is_edited]
        for row in np.flatnonzero(~(np.abs(grown - 1) < SAME_AREA)):
            stale = dict.fromkeys(name for name in columns if name.lower() in outdated_fields())
            sizes = size_columns(shapes[row].area * self._result.square_metres)
            for name, value in (stale | sizes | {REVIEW: "reshaped"}).items():
                columns[name][row] = value
        return shapes, columns

    def _read_tops(self) -> dict[Any, tuple[float, ...]]:
        tops = self._tops.getFeatures(self._request) if self._tops else ()
        return {
            number_of(top, "crown_id"): tuple(top.geometry().centroid().asPoint())
            for top in tops
            if not top.geometry().isEmpty()
        }

    def _largest_isols(self, nodes: np.ndarray) -> np.ndarray:
        """Return the row of the largest ISOL of each crown that the layer began with."""
        leaves = self._result.leaves
        rows = np.argsort(self._result.areas[leaves], kind="stable")
        largest = np.zeros(len(self._result.areas) + 1, int)
        largest[self.began_as.crowns[leaves[rows]]] = rows  # The last value assigned stays.
        return largest[nodes]

    def _largest(self, node: int) -> int:
        rows = self._result.rows(node)
        areas = self._result.areas[self._result.leaves[rows]]
        return rows.start + int(areas.argmax()) if len(areas) else 0

    def _inner_points(self, rows: np.ndarray, progress: Progress) -> np.ndarray:
        fids, points = self._result.fids[rows].tolist(), {}
        for isol in self._isols.getFeatures(QgsFeatureRequest(fids).setNoAttributes()):
            progress.check()
            if not (point := isol.geometry().pointOnSurface()).isEmpty():
                points[isol.id()] = tuple(point.asPoint())
        return np.array([points.get(fid, (np.nan, np.nan)) for fid in fids]).reshape(-1, 2)


def _holding(features: Sequence[QgsFeature], xy: np.ndarray, progress: Progress) -> np.ndarray:
    """Return the feature in which each point lies, or -1."""
    places, found = Places(xy), np.full(len(xy), -1)
    for index, feature in enumerate(features if np.isfinite(xy).any() else ()):
        progress.check()
        box = (shape := feature.geometry()).boundingBox()
        for row in places.in_box([box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]):
            if shape.contains(QgsPointXY(*xy[row])):
                found[row] = index
    return found
