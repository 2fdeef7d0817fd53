"""Groups of stored ISOLs scored and drawn again, as the algorithms do it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...progress import SILENT, Progress
from ..isols import IsolIndex, IsolScene
from ..published import Dispersion
from .drawing import Block, Drawing, draw_crowns, gather_crowns, widest_valley
from .polygons import IsolPolygons


@dataclass(frozen=True)
class MeasuredIsols:
    """ISOLs on pixels, with their `polygons` if those do not follow the pixels.

    The methods take `nodes`: the group of each ISOL of the index, or -1 for none.
    """

    scene: IsolScene
    isol_index: IsolIndex
    polygons: IsolPolygons | None

    def ranked(
        self, nodes: np.ndarray, progress: Progress = SILENT
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the groups by rising score, and their scores."""
        crowns = gather_crowns(self.isol_index, self._apart(nodes))
        scored = crowns.nodes >= 0
        blocks = draw_crowns(
            self.scene, self.isol_index, crowns, Drawing(0, scored), progress=progress
        )
        spread = Dispersion.joined([block.dispersion for block in blocks])
        return crowns.nodes[scored][spread.ranking()], spread.score[spread.ranking()]

    def shapes(
        self, nodes: np.ndarray, progress: Progress = SILENT, *, always_fill: bool = True
    ) -> Iterator[tuple[int, int, BaseGeometry]]:
        """Yield each group's node, number of ISOLs and shape, with its valleys filled.

        Without `always_fill`, a group whose ISOLs touch and make one piece stays as it is.
        """
        crowns = gather_crowns(self.isol_index, self._apart(nodes))
        sizes = np.bincount(crowns.of_leaf)
        isols = self.isol_index.ids[np.argsort(crowns.of_leaf, kind="stable")] - 1
        members = np.split(isols, np.cumsum(sizes)[:-1])
        bare = Drawing(0, np.zeros(len(crowns), bool), seams_only=bool(self.polygons))
        filled = replace(bare, widest=widest_valley(self.isol_index))
        for blocks in zip(
            draw_crowns(self.scene, self.isol_index, crowns, filled, progress=progress),
            draw_crowns(self.scene, self.isol_index, crowns, bare),
        ):
            with_valleys, without = map(_by_number, blocks)
            for number in blocks[0].numbers:
                progress.check()
                if crowns.nodes[number] < 0:
                    continue
                shape = None if always_fill else self._shape(members[number], without.get(number))
                if shape is None or len(getattr(shape, "geoms", ())) > 1:
                    shape = self._shape(members[number], with_valleys.get(number))
                if shape is not None and not shape.is_empty:
                    yield int(crowns.nodes[number]), int(sizes[number]), shape

    def _shape(self, isols: np.ndarray, drawn: BaseGeometry | None) -> BaseGeometry | None:
        return self.polygons.crown(isols.tolist(), drawn) if self.polygons else drawn

    @staticmethod
    def _apart(nodes: np.ndarray) -> np.ndarray:
        """As one group, the ISOLs that are in none would span the scene."""
        return np.where(nodes >= 0, nodes, -1 - np.arange(len(nodes)))


def _by_number(block: Block) -> dict[int, BaseGeometry]:
    return dict(zip((block.outlines.labels - 1).tolist(), block.outlines.geometries()))
