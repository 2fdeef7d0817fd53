"""Crowns from ISOLs that are polygons of any shape, in pixel coordinates."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

from shapely.geometry import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.strtree import STRtree

# Square pixels; anything smaller is what rounding leaves.
_SLIVER = 1e-6


class IsolPolygons:
    """ISOLs in rising order of precedence: where two overlap, the later one has the ground."""

    def __init__(self, polygons: Sequence[BaseGeometry]) -> None:
        self.polygons = polygons
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "STRtree will be changed")
            tree = STRtree(polygons)
        # In shapely 1.8, `query` gives the geometries and not their places.
        self._query = getattr(tree, "query_items", tree.query)

    def visible(self, isol: int) -> BaseGeometry:
        """Return what no later ISOL covers."""
        polygon = self.polygons[isol]
        return self._without(polygon, [other for other in self._near(polygon) if other > isol])

    def cover(self, isol: int) -> int:
        """Return the ISOL that lies on top of a wholly covered one, or else the ISOL itself."""
        if not self.visible(isol).is_empty:
            return isol
        point = self.polygons[isol].representative_point()
        over = (other for other in self._near(point) if self.polygons[other].intersects(point))
        return max(over, default=isol)

    def crown(self, isols: Sequence[int], seams: BaseGeometry | None) -> BaseGeometry:
        """Return the ISOLs' ground, joined by the pixels of `seams` where no other ISOL lies."""
        if len(isols) == 1:
            return self.visible(isols[0])
        own = unary_union([self.visible(isol) for isol in isols])
        if seams is None:
            return own
        seams = _areas(seams.intersection(own.convex_hull))
        if seams.is_empty:
            return own
        others = sorted(set(self._near(own)) - set(isols))
        joined = _areas(own.union(self._without(seams, others)))
        parts = [part for part in joined.geoms if part.intersection(own).area > _SLIVER]
        return unary_union([self._without_pinholes(part, others) for part in parts])

    def _near(self, geometry: BaseGeometry) -> list[int]:
        return sorted(map(int, self._query(geometry)))

    def _without(self, geometry: BaseGeometry, isols: Sequence[int]) -> BaseGeometry:
        for other in (self.polygons[isol] for isol in isols):
            if geometry.intersects(other) and geometry.intersection(other).area > _SLIVER:
                geometry = _areas(geometry.difference(other))
        return geometry

    def _without_pinholes(self, part: Polygon, others: Sequence[int]) -> Polygon:
        holes = [
            hole.exterior
            for hole in map(Polygon, part.interiors)
            if hole.area > 1 or any(hole.intersects(self.polygons[other]) for other in others)
        ]
        return Polygon(part.exterior, holes)


def _areas(geometry: BaseGeometry) -> MultiPolygon:
    """Leave out the points, lines and slivers that an overlay can give."""
    return MultiPolygon([p for p in getattr(geometry, "geoms", [geometry]) if p.area > _SLIVER])
