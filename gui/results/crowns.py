"""The layers of crowns in a project, and the ISOLs that each was built from."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeatureRequest, QgsProject, QgsVectorLayer

from ...algorithms.io.isols.hierarchy_reader import result_of
from ...algorithms.io.run_record import RunRecord
from .layers import has_polygons_with, is_isols, isol_layers

_RESULT = "crownwise/result"
_COMPARED = 10


def is_crowns(layer: Any) -> bool:
    return has_polygons_with(layer, ("crown_id", "area_m2", "n_isols")) and not is_isols(layer)


def pair(crowns: QgsVectorLayer, result: str | None) -> None:
    """Note the `result_id` of the ISOLs that belong to some crowns, though of another run."""
    crowns.setCustomProperty(_RESULT, result)


def isols_of(crowns: QgsVectorLayer, layers: list[QgsVectorLayer]) -> QgsVectorLayer | None:
    record = RunRecord.of(crowns)
    for isols in layers:
        if not (result := result_of(isols)):
            continue
        other = RunRecord.of(isols)
        if crowns.customProperty(_RESULT) == result or (
            record.run == other.run if record and other else _ids_agree(crowns, isols)
        ):
            return isols
    return None


def result_behind(crowns: QgsVectorLayer, project: QgsProject) -> str | None:
    """Return the `result_id` of the ISOLs of some crowns, even if those have been emptied."""
    isols = isols_of(crowns, isol_layers(project)) if is_crowns(crowns) else None
    return crowns.customProperty(_RESULT) if isols is None else result_of(isols)


def crowns_of(isols: QgsVectorLayer, project: QgsProject) -> list[QgsVectorLayer]:
    layers = filter(is_crowns, project.mapLayers().values())
    return [layer for layer in layers if isols_of(layer, [isols]) is not None]


def _ids_agree(crowns: QgsVectorLayer, isols: QgsVectorLayer) -> bool:
    """Tell whether most crowns lie on as many ISOLs with their id as they say."""
    agreeing = []
    for crown in crowns.getFeatures(QgsFeatureRequest().setLimit(_COMPARED)):
        near = isols.getFeatures(QgsFeatureRequest(crown.geometry().boundingBox()))
        count = sum(isol["crown_id"] == crown["crown_id"] for isol in near)
        agreeing.append(count == crown["n_isols"])
    return sum(agreeing) > 0.7 * len(agreeing)
