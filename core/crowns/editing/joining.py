"""Several crowns made one."""

from __future__ import annotations

from collections.abc import Sequence

from shapely.geometry import LineString, MultiPolygon, Point
from shapely.geometry.base import BaseGeometry

from .shapes import ROUNDING, closed, diameter, filled, merged, parts, without

# A stroke that runs less than this share of a crown's diameter inside it only grazes it.
_GRAZE = 0.15
# The radii of the discs that close a seam, in diameters, tried in turn until the crown is whole.
_SEAM_RADII = 0.04, 0.1, 0.25, 0.5
_LARGEST_HOLE = 0.1


def crossed(stroke: LineString, crowns: Sequence[BaseGeometry]) -> list[int]:
    """Return the indices of the crowns that a stroke starts in, ends in or runs well into."""
    ends = Point(stroke.coords[0]), Point(stroke.coords[-1])
    return [
        index
        for index, crown in enumerate(crowns)
        if any(map(crown.contains, ends))
        or crown.intersection(stroke).length > _GRAZE * diameter(crown)
    ]


def join(crowns: Sequence[BaseGeometry], neighbours: Sequence[BaseGeometry]) -> MultiPolygon:
    """Return the crowns with the seams between them, less the ground of any neighbour.

    Crowns that lie far apart, or on either side of a neighbour, stay separate parts.
    """
    union = merged(crowns)
    attempts = []
    for radius in _SEAM_RADII:
        seams = _seams(crowns, union, radius * diameter(union))
        attempts.append(without(filled(merged([union, *seams]), _LARGEST_HOLE), neighbours))
        if len(attempts[-1].geoms) <= 1:
            break
    return min(attempts, key=lambda attempt: len(attempt.geoms))


def _seams(
    crowns: Sequence[BaseGeometry], union: BaseGeometry, radius: float
) -> list[BaseGeometry]:
    """Return the gaps that lie between two crowns; the bays of a single crown stay open."""
    gaps = parts(closed(union, radius).difference(union))
    widened = (gap.buffer(ROUNDING * radius, 1) for gap in gaps)
    return [gap for gap in widened if sum(map(gap.intersects, crowns)) > 1]
