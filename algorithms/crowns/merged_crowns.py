"""The crowns and the ranked candidates of merged ISOLs, written block by block."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...core import Progress
from ...core.arrays import circle_diameter
from ...core.crowns.isols import IsolIndex
from ...core.crowns.outlines import Block, Crowns, IsolPolygons
from ...core.crowns.published import Dispersion
from ..io.writing.layer_sink import Geometries, LayerSink

CROWN_FIELDS: dict[str, type] = {
    "crown_id": int,
    "area_m2": float,
    "diameter_m": float,
    "n_isols": int,
    "node_id": int,
}
CANDIDATE_FIELDS: dict[str, type] = {
    "rank": int,
    "node_id": int,
    "crown_id": int,
    "n_isols": int,
    "score": float,
    "mad": float,
    "max_ad": float,
    "sum_score": float,
}
_BATCH = 1000


class CrownWriter:
    """Shapes come from the pixels, or from `polygons` where those do not follow the pixels."""

    def __init__(
        self,
        isol_index: IsolIndex,
        crowns: Crowns,
        scored: np.ndarray,
        polygons: IsolPolygons | None,
        pixel_size: float,
    ) -> None:
        self._crowns, self._scored, self._polygons = crowns, scored, polygons
        self._pixel_area = pixel_size**2
        self._sizes = np.bincount(crowns.of_leaf, minlength=len(crowns))
        self._members = isol_index.ids[np.argsort(crowns.of_leaf, kind="stable")] - 1
        self._ends = np.cumsum(self._sizes)
        self._candidates: list[BaseGeometry] = []
        self._dispersions: list[Dispersion] = []

    def add(self, block: Block, sink: LayerSink | None, progress: Progress) -> None:
        """Write a block's crowns, and keep its candidates until all can be ranked."""
        numbers = np.array(block.numbers)
        shapes: Geometries
        if self._polygons is None:
            shapes, areas = block.outlines, block.areas
            self._candidates += block.scored.geometries()
        else:
            shapes = built = list(self._from_polygons(self._polygons, block, progress))
            areas = np.array([shape.area for shape in built])
            self._candidates += [built[index] for index in np.flatnonzero(self._scored[numbers])]
        self._dispersions.append(block.dispersion)
        if sink:
            areas = areas * self._pixel_area
            sizes = {"area_m2": areas, "diameter_m": circle_diameter(areas)}
            sink.add(shapes, {**self._identity(numbers), **sizes})

    def add_candidates(self, sink: LayerSink, progress: Progress) -> None:
        spread = Dispersion.joined(self._dispersions)
        ranking = spread.ranking()
        columns = {
            **self._identity(np.flatnonzero(self._scored)),
            **{name: getattr(spread, name) for name in ("score", "mad", "max_ad", "sum_score")},
        }
        for start in range(0, len(ranking), _BATCH):
            progress.update(start / len(ranking))
            batch = ranking[start : start + _BATCH]
            sink.add(
                [self._candidates[index] for index in batch],
                {
                    "rank": start + 1 + np.arange(len(batch)),
                    **{name: values[batch] for name, values in columns.items()},
                },
            )

    def _identity(self, numbers: np.ndarray) -> dict[str, np.ndarray]:
        return {
            "crown_id": numbers + 1,
            "node_id": self._crowns.nodes[numbers] + 1,
            "n_isols": self._sizes[numbers],
        }

    def _from_polygons(
        self, polygons: IsolPolygons, block: Block, progress: Progress
    ) -> Iterator[BaseGeometry]:
        seams = dict(zip(block.outlines.labels.tolist(), block.outlines.geometries()))
        for number in block.numbers:
            progress.check()
            members = self._members[self._ends[number] - self._sizes[number] : self._ends[number]]
            yield polygons.crown(members.tolist(), seams.get(number + 1))
