"""Polygon overlays that leave no lines, points or hairlines behind."""

from __future__ import annotations

from collections.abc import Iterable

from shapely.geometry import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...arrays import circle_diameter

ROUNDING = 1e-5
"""A part or a hole under this share of its shape's area is what rounding leaves."""


def diameter(shape: BaseGeometry) -> float:
    """Return the diameter of a circle of the shape's area."""
    return float(circle_diameter(shape.area))


def parts(shape: BaseGeometry) -> list[Polygon]:
    """Return the polygons in any geometry, the largest first."""
    found = [p for p in getattr(shape, "geoms", [shape]) if p.area > ROUNDING * shape.area]
    return sorted(found, key=lambda part: -part.area)


def merged(shapes: Iterable[BaseGeometry]) -> MultiPolygon:
    return MultiPolygon(parts(unary_union([shape for shape in shapes if not shape.is_empty])))


def without(shape: BaseGeometry, others: Iterable[BaseGeometry]) -> MultiPolygon:
    """Return what the others leave of a shape."""
    least = ROUNDING * shape.area
    for other in others:
        if shape.intersects(other):
            shape = MultiPolygon(parts(shape.difference(other)))
    return MultiPolygon([part for part in parts(shape) if part.area > least])


def closed(shape: BaseGeometry, radius: float) -> BaseGeometry:
    """Return the morphological closing, which fills every gap that a disc does not fit in."""
    return shape.buffer(radius, 4).buffer(-radius, 4)


def filled(shape: BaseGeometry, share: float) -> MultiPolygon:
    """Fill the holes that are under a share of the shape's area."""
    return merged(
        Polygon(part.exterior, [h for h in part.interiors if Polygon(h).area > share * shape.area])
        for part in parts(shape)
    )
