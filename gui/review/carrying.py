"""The fields of a layer of crowns that the dock does not know, carried to the reviewed ones."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np
from qgis.core import QgsFeatureRequest, QgsPointXY, QgsProject, QgsVectorLayer

from ...algorithms.io.layers.features import plain
from ...core import Progress
from ...core.geometry.points import Places
from ...core.trees import outdated_fields
from ..results import Snapshot

# The dock draws an unchanged crown anew, which can move its area by this share.
_SAME_AREA = 0.01


class CarriedFields:
    """A crown takes the values of the one in which its top lies, as ids change with the cut."""

    def __init__(self, source: QgsVectorLayer, known: Collection[str], crs: Any) -> None:
        self.fields = {
            f.name(): f for f in source.fields() if f.name().lower() not in {*known, "fid"}
        }
        self._source, context = Snapshot(source), QgsProject.instance().transformContext()
        self._request = QgsFeatureRequest().setDestinationCrs(crs, context)

    def __len__(self) -> int:
        return len(self.fields)

    def read(self, crowns: dict[str, Any], progress: Progress) -> dict[str, list[Any]]:
        """Return a column for each field. `crowns` are the reviewed crowns' own columns."""
        tops, outdated = (
            Places(np.column_stack([crowns["top_x"], crowns["top_y"]])),
            outdated_fields(),
        )
        columns: dict[str, list[Any]] = {name: [None] * len(tops.xy) for name in self.fields}
        for feature in self._source.getFeatures(self._request):
            progress.check()
            if (shape := feature.geometry()).isEmpty():
                continue
            box, area = shape.boundingBox(), plain(feature["area_m2"])
            for row in tops.in_box(
                [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]
            ):
                if shape.contains(QgsPointXY(*tops.xy[row])):
                    is_same = (
                        isinstance(area, float)
                        and abs(area / crowns["area_m2"][row] - 1) < _SAME_AREA
                    )
                    for name, column in columns.items():
                        if is_same or name.lower() not in outdated:
                            column[row] = plain(feature[name])
        return columns
