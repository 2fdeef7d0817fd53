"""What a new layer of crowns takes over from a corrected one, so that no correction is lost."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFeatureRequest, QgsGeometry, QgsProject, QgsVectorLayer

from ...algorithms import styles
from ...algorithms.io.run_record import RunRecord, copy_of
from .checked_area import area_layer, earlier_area
from .crown_layer import KEPT, REVIEW, number_of, value_of
from .tops import tops_layer

# An area that has moved by more than this share belongs to another outline.
SAME_AREA = 0.01
# Of a crown in the checked area. The new map leaves out those that are half in it, and the
# margin lets no tree on its edge fall between the two.
_LEAST_SHARE = 0.25
_KEEP = "KEEP", "KEEP_AREA"


def growth(features: Sequence[QgsFeature]) -> np.ndarray:
    """Return each crown's area over its `area_m2`, which QGIS's own tools leave as it was.

    It is NaN for a crown with none. Most crowns are untouched, and so give the layer's unit.
    """
    stated = np.array([number_of(feature, "area_m2") or np.nan for feature in features], float)
    ratios = np.array([feature.geometry().area() for feature in features]) / stated
    return np.ones(len(ratios)) if np.isnan(ratios).all() else ratios / np.nanmedian(ratios)


def are_corrected(features: Sequence[QgsFeature], but: Collection[str] = ()) -> np.ndarray:
    """Mark the crowns that were kept, drawn, reshaped or given a `review` other than `but`."""
    marked = [
        bool(number_of(feature, KEPT)) or value_of(feature, REVIEW) not in (None, "", *but)
        for feature in features
    ]
    return np.array(marked, bool) | ~(np.abs(growth(features) - 1) < SAME_AREA)


def keeping(layer: QgsVectorLayer, area: QgsGeometry) -> dict[str, Any]:
    """Return the parameters of Map crowns that keep all corrections, and all of an area."""
    fields = "area_m2", REVIEW, KEPT
    request = QgsFeatureRequest().setSubsetOfAttributes(fields, layer.fields())
    features = [feature for feature in layer.getFeatures(request) if feature.hasGeometry()]
    fids = {feature.id() for feature, stays in zip(features, are_corrected(features)) if stays}
    for part in area.asGeometryCollection():
        for feature in layer.getFeatures(QgsFeatureRequest(part.boundingBox()).setNoAttributes()):
            shape = feature.geometry().makeValid()
            if shape.intersection(part).area() > _LEAST_SHARE * shape.area():
                fids.add(feature.id())
    return _parameters(layer, sorted(fids), area)


def without_kept(record: RunRecord) -> RunRecord:
    return replace(record, layers={n: v for n, v in record.layers.items() if n not in _KEEP})


def repeating(record: RunRecord, layer: QgsVectorLayer) -> dict[str, Any]:
    """Return what repeats a layer's run. It holds the crowns that were kept, so they outlast it."""
    fids = []
    if layer.fields().lookupField(KEPT) >= 0:
        request = QgsFeatureRequest().setFilterExpression(f"{KEPT} = 1")
        fids = [feature.id() for feature in layer.getFeatures(request)]
    kept = _parameters(layer, fids, earlier_area(layer)) if record.algorithm == "mapcrowns" else {}
    return without_kept(record).parameters(QgsProject.instance()) | kept


def retire(layer: QgsVectorLayer) -> bool:
    """Hide crowns that have a successor, with their tops, unless either has unsaved edits."""
    layers = [each for each in (layer, tops_layer(layer)) if each is not None]
    if any(each.isModified() for each in layers):
        return False
    for each in layers:
        styles.unticked()(each)
    return True


def _parameters(layer: QgsVectorLayer, fids: list[int], area: QgsGeometry) -> dict[str, Any]:
    crowns = {"KEEP": copy_of(layer, fids)} if fids else {}
    return crowns | ({} if area.isEmpty() else {"KEEP_AREA": area_layer(area, layer)})
