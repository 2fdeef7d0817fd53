"""An analyst's corrections, which a new map has to leave as they are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from shapely.affinity import scale
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...geometry.shapes import middles, polygons_in
from ...runtime.progress import SILENT, Progress
from ..editing import ROUNDING, Obstacles, diameter, highest, trimmed
from .plan import Plan
from .tiles import CrownTile

# A mapped crown that loses more than this share to kept ones is another outline of their trees.
_MOST_LOST = 0.6
# In diameters. A top is looked for this far inside the outline, away from taller neighbours.
_RIM = 0.125


class Kept:
    """Corrected `crowns`, and the `area` in which they are complete, in pixel coordinates."""

    def __init__(self, crowns: Sequence[BaseGeometry], area: Sequence[BaseGeometry] = ()) -> None:
        self._crowns, self._area = Obstacles(crowns), Obstacles(polygons_in(unary_union(area)))

    def make_room(self, plan: Plan, tile: CrownTile, progress: Progress = SILENT) -> CrownTile:
        """Return a tile without the crowns in the area, and with the others cut to fit."""
        if not len(tile):
            return tile
        bounds = tile.outlines.bounds()
        crowns, area = self._crowns.near(bounds), self._area.near(bounds)
        changed = {}
        for index in {*crowns, *area}:
            progress.check()
            (crown,) = tile.outlines.part(index, index + 1).geometries()
            left = _left_of(crown, crowns.get(index, []), area.get(index, []))
            if left is not crown:
                changed[index] = left
        return _with_shapes(plan, tile, changed) if changed else tile


def measure_tops(
    plan: Plan | None, crowns: Sequence[BaseGeometry], progress: Progress = SILENT
) -> tuple[np.ndarray, np.ndarray]:
    """Return (n, 2) tops in pixel coordinates and heights in metres; else middles and NaN."""
    tops, heights = middles(crowns), np.full(len(crowns), np.nan)
    if plan is None or (surface := plan.source.rasters.heights) is None:
        return tops, heights
    step = plan.source.rasters.main.pixel_size / surface.pixel_size
    for index, crown in enumerate(progress.each(crowns)):
        progress.check()
        shape = scale(crown, step, step, origin=(0, 0))
        middle = shape.buffer(-_RIM * diameter(shape), 2)
        if top := (middle.area and highest(middle, surface)) or highest(shape, surface):
            tops[index], heights[index] = (top.x / step, top.y / step), top.value
    is_known = plan.source.are_heights_real & plan.has_heights_at(tops)
    return tops, np.where(is_known, heights, np.nan)


def _left_of(
    crown: BaseGeometry, kept: Sequence[BaseGeometry], area: Sequence[BaseGeometry]
) -> BaseGeometry | None:
    """Return the crown itself if nothing is in its way, and None if it has to go."""
    if _lies_in(crown, area):
        return None
    kept = [other for other in kept if crown.intersection(other).area > ROUNDING**2 * crown.area]
    if not kept:
        return crown
    left = trimmed(crown, kept)
    return None if left.area < (1 - _MOST_LOST) * crown.area or _lies_in(left, area) else left


def _lies_in(crown: BaseGeometry, area: Sequence[BaseGeometry]) -> bool:
    if any(part.intersects(crown.centroid) for part in area):
        return True
    return 2 * sum(part.intersection(crown).area for part in area) >= crown.area


def _with_shapes(plan: Plan, tile: CrownTile, changed: dict[int, BaseGeometry | None]) -> CrownTile:
    tops, areas, heights = tile.tops.copy(), tile.areas.copy(), tile.heights.copy()
    stays = np.ones(len(tile), bool)
    for index, shape in changed.items():
        if shape is None:
            stays[index] = False
            continue
        areas[index] = shape.area * plan.source.rasters.main.pixel_size**2
        if not shape.contains(Point(tops[index])):
            (tops[index],), (heights[index],) = measure_tops(plan, [shape])
    isols = tile.parts
    if isols is not None:
        isols = replace(isols, crown=np.append(0, np.cumsum(stays) * stays)[isols.crown])
    outlines, n_isols, likeness = tile.outlines.replaced(changed), tile.n_isols, tile.likeness
    return CrownTile(
        outlines, tops[stays], areas[stays], heights[stays], n_isols[stays], likeness[stays], isols
    )
