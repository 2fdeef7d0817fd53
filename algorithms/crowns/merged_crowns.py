"""The crowns and the ranked candidates of merged ISOLs, written block by block."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...core import Progress
from ...core.crowns.outlines import CrownAssembly, CrownBatch
from ...core.crowns.published import Dispersion
from ...core.trees import size_columns
from ..io.writing.layer_sink import Geometries, LayerSink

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


class CrownWriter:
    """The crowns that `scored` marks are the candidates. One whose id is 0 is left out."""

    def __init__(self, assembly: CrownAssembly, scored: np.ndarray, ids: np.ndarray) -> None:
        self._assembly, self._scored, self._ids = assembly, scored, ids
        self._candidates: list[BaseGeometry] = []
        self._dispersions: list[Dispersion] = []

    def add(self, block: CrownBatch, sink: LayerSink | None, progress: Progress) -> None:
        """Write a block's crowns, and keep its candidates until all can be ranked."""
        stays = self._ids[block.numbers.start : block.numbers.stop] > 0
        numbers = np.array(block.numbers)[stays]
        shapes: Geometries
        if self._assembly.polygons is None:
            shapes, areas = block.outlines_of(self._ids > 0), block.areas[stays]
            self._candidates += block.scored.geometries()
        else:
            shapes = built = list(self._from_polygons(block, numbers, progress))
            areas = np.array([shape.area for shape in built])
            self._candidates += [built[index] for index in np.flatnonzero(self._scored[numbers])]
        self._dispersions.append(block.dispersion)
        if sink:
            sizes = size_columns(areas * self._assembly.scene.pixel_size**2)
            sink.add(shapes, {**self._identity(numbers), **sizes})

    def ranked(self, *, by_sum: bool) -> tuple[list[BaseGeometry], dict[str, np.ndarray]]:
        """Return the candidates' shapes and their `CANDIDATE_FIELDS`, in order of rank."""
        spread = Dispersion.joined(self._dispersions)
        ranking = spread.ranking(by_sum=by_sum)
        columns = {
            **self._identity(np.flatnonzero(self._scored)),
            **{name: getattr(spread, name) for name in ("score", "mad", "max_ad", "sum_score")},
        }
        columns = {name: values[ranking] for name, values in columns.items()}
        shapes = [self._candidates[index] for index in ranking]
        return shapes, {"rank": np.arange(len(ranking)) + 1, **columns}

    def _identity(self, numbers: np.ndarray) -> dict[str, np.ndarray]:
        return {
            "crown_id": self._ids[numbers],
            "node_id": self._assembly.crowns.nodes[numbers] + 1,
            "n_isols": self._assembly.sizes[numbers],
        }

    def _from_polygons(
        self, block: CrownBatch, numbers: np.ndarray, progress: Progress
    ) -> Iterator[BaseGeometry]:
        shape = self._assembly.shapes(block)
        for number in numbers.tolist():
            progress.check()
            yield shape(number)
