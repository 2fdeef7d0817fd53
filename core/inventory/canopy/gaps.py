"""Canopy gaps: found tile by tile, and joined across the tiles of a stand."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage
from shapely.geometry import MultiPolygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.prepared import prep

from ...geometry.shapes import polygons_in
from ...geometry.tracing import Outlines, trace_outlines
from ...raster.scene import Window

NARROWEST_GAP = 2.0
"""In metres. The slits between crowns would otherwise join all gaps into one."""
_ROUNDING = 1e-6


class GapRules(NamedTuple):
    """The least area and width of a gap, in pixels."""

    area: float
    width: int

    @classmethod
    def of(cls, square_metres: float, pixel_size: float) -> GapRules:
        width = min(NARROWEST_GAP, square_metres**0.5) / pixel_size
        return cls(square_metres / pixel_size**2 * (1 - _ROUNDING), max(round(width), 1))


def gap_pieces(is_open: np.ndarray, inside: np.ndarray, tile: Window, rules: GapRules) -> Outlines:
    """Outline what is large enough, or may go on in the next tile. `is_open` has a margin."""
    width = rules.width
    wide = ndimage.grey_opening(is_open, width)[width:-width, width:-width]
    labels = ndimage.label(wide & inside)[0]
    kept = np.bincount(labels.ravel()) >= rules.area
    kept[labels[[0, -1]]] = kept[labels[:, [0, -1]]] = True
    return trace_outlines(labels * kept[labels]).placed(tile.left, tile.top)


def joined_gaps(
    pieces: Sequence[tuple[Window, Outlines]], stand: BaseGeometry, rules: GapRules
) -> list[BaseGeometry]:
    """Return the gaps of a stand, clipped to it, with the largest first."""
    gaps: list[BaseGeometry] = []
    loose: list[BaseGeometry] = []
    for tile, outlines in pieces:
        if len(outlines):
            on_side = (outlines.bounds() == (tile.left, tile.top, tile.right, tile.bottom)).any(1)
            for shape, goes_on in zip(outlines.geometries(), on_side & (len(pieces) > 1)):
                (loose if goes_on else gaps).append(shape)
    gaps += polygons_in(unary_union(loose))
    within = prep(stand)
    clipped = (
        gap if within.contains(gap) else MultiPolygon(polygons_in(gap.intersection(stand)))
        for gap in gaps
        if gap.area >= rules.area
    )
    return sorted(
        (g for g in clipped if g.area > 0 and g.area >= rules.area), key=lambda g: -g.area
    )
