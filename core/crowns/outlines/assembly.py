"""Groups of ISOLs made into crowns, in one way for the algorithms, the dock and notebooks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Callable

import numpy as np
from shapely.geometry import MultiPolygon
from shapely.geometry.base import BaseGeometry

from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress
from ..isols import IsolIndex, IsolScene
from ..published import Dispersion
from .drawing import CrownBatch, Crowns, Drawing, draw_crowns, gather_crowns, widest_valley
from .polygons import IsolPolygons

_TOUCHING = 1e-3  # In pixels.


class CrownAssembly:
    """Shapes come from the pixels, or from `polygons` where those do not follow the pixels."""

    def __init__(
        self,
        scene: IsolScene,
        isol_index: IsolIndex,
        crowns: Crowns,
        polygons: IsolPolygons | None = None,
    ) -> None:
        self.scene, self.crowns, self.polygons = scene, crowns, polygons
        self.sizes = np.bincount(crowns.of_leaf, minlength=len(crowns))
        """Each crown's number of ISOLs."""
        self._index = isol_index
        self._members = isol_index.ids[np.argsort(crowns.of_leaf, kind="stable")] - 1
        self._ends = np.cumsum(self.sizes)

    def blocks(
        self,
        scored: np.ndarray | None = None,
        *,
        fill: bool = True,
        with_isols: bool = False,
        engine: Engine = ONE_THREAD,
        progress: Progress = SILENT,
    ) -> Iterator[CrownBatch]:
        """Yield all the crowns in order, with the dispersion of those that `scored` marks."""
        drawing = Drawing(
            widest_valley(self._index) if fill else 0,
            np.zeros(len(self.crowns), bool) if scored is None else scored,
            with_isols,
            seams_only=bool(self.polygons),
        )
        return draw_crowns(self.scene, self._index, self.crowns, drawing, engine, progress)

    def shapes(self, block: CrownBatch) -> Callable[[int], BaseGeometry]:
        """Return a function from the number of a block's crown to its shape, which may be empty."""
        drawn = dict(zip((block.outlines.labels - 1).tolist(), block.outlines.geometries()))

        def shape(number: int) -> BaseGeometry:
            if self.polygons is None:
                return drawn[number] if number in drawn else MultiPolygon()
            return self.polygons.crown(self.members(number), drawn.get(number))

        return shape

    def members(self, number: int) -> list[int]:
        """Return the places of a crown's ISOLs among the polygons."""
        return self._members[self._ends[number] - self.sizes[number] : self._ends[number]].tolist()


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
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the groups by rising score, with their `score` and `sum_score`."""
        assembly = self._assembly(nodes)
        crowns, scored = assembly.crowns, assembly.crowns.nodes >= 0
        blocks = assembly.blocks(scored, fill=False, progress=progress)
        spread = Dispersion.joined([block.dispersion for block in blocks])
        order = spread.ranking()
        return crowns.nodes[scored][order], spread.score[order], spread.sum_score[order]

    def shapes(
        self, nodes: np.ndarray, progress: Progress = SILENT, *, always_fill: bool = True
    ) -> Iterator[tuple[int, int, BaseGeometry]]:
        """Yield each group's node, number of ISOLs and shape, with its valleys filled.

        Without `always_fill`, a group whose ISOLs touch and make one piece is their plain union.
        """
        assembly = self._assembly(nodes)
        for blocks in zip(assembly.blocks(progress=progress), assembly.blocks(fill=False)):
            filled, bare = map(assembly.shapes, blocks)
            for number in blocks[0].numbers:
                progress.check()
                if (node := int(assembly.crowns.nodes[number])) < 0:
                    continue
                shape = None
                if not always_fill and self.polygons:
                    shape = self.polygons.crown(assembly.members(number), None)
                elif not always_fill:
                    shape = bare(number)
                if shape is None or not _is_one_piece(shape):
                    shape = filled(number)
                if not shape.is_empty:
                    yield node, int(assembly.sizes[number]), shape

    def _assembly(self, nodes: np.ndarray) -> CrownAssembly:
        # As one group, the ISOLs that are in none would span the scene.
        apart = np.where(nodes >= 0, nodes, -1 - np.arange(len(nodes)))
        crowns = gather_crowns(self.isol_index, apart)
        return CrownAssembly(self.scene, self.isol_index, crowns, self.polygons)


def _is_one_piece(shape: BaseGeometry) -> bool:
    """Parts that meet at a corner count as one."""
    return len(getattr(shape, "geoms", ())) < 2 or shape.buffer(_TOUCHING).geom_type == "Polygon"
