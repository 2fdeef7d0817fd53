"""What is left of crowns that give way to an analyst's."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from shapely.geometry import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from ...assessment.trees import measure
from .shapes import ROUNDING, diameter, merged, parts, without

_LEAST_KEPT_SHARE = 0.25
# In diameters of the crown or its intruder, whichever is less: what is narrower is a rim.
_NARROWEST = 0.5
# An intruder that takes under this share has only nicked the crown, and has left no rim.
_NICK = 0.1


def trimmed(crown: BaseGeometry, intruders: Sequence[BaseGeometry]) -> MultiPolygon:
    """Return what a crown keeps when others take its ground: nothing, if only scraps and rims."""
    left = without(crown, intruders)
    pieces = parts(left)
    if left.area < (1 - _NICK) * crown.area:
        radius = _NARROWEST / 2 * min(diameter(crown), max(map(diameter, intruders)))
        pieces = [body for piece in pieces for body in _bodies(piece, intruders, radius)]
    return MultiPolygon([piece for piece in pieces if piece.area > _LEAST_KEPT_SHARE * crown.area])


def _bodies(piece: Polygon, intruders: Sequence[BaseGeometry], radius: float) -> list[Polygon]:
    """Cut off the arms that run along an intruder and are too narrow for a disc of this radius."""
    # A little wider than the morphological opening, so that a ragged outline stays whole.
    body = piece.buffer(-radius, 4).buffer(1.2 * radius, 4)
    if body.is_empty:
        return []
    rims = [
        arm
        for arm in parts(piece.difference(body))
        if arm.area > radius**2 / 2 and min(map(arm.distance, intruders)) < ROUNDING * radius
    ]
    if not rims:
        return [piece]
    return parts(piece.difference(merged(rim.buffer(ROUNDING * radius, 1) for rim in rims)))


class Obstacles:
    """Polygons that many others are compared with."""

    def __init__(self, shapes: Sequence[BaseGeometry]) -> None:
        self._shapes, self._bounds = shapes, measure(shapes).bounds

    def near(self, boxes: np.ndarray) -> dict[int, list[BaseGeometry]]:
        """Return the polygons whose bounds meet each of (n, 4) boxes, for those that meet any."""
        found = defaultdict(list)
        if len(boxes):
            extent = np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))
            for own in _meeting(self._bounds, extent):
                for box in _meeting(boxes, self._bounds[own]):
                    found[box].append(self._shapes[own])
        return dict(found)


def _meeting(boxes: np.ndarray, box: np.ndarray) -> list[int]:
    meets = ((boxes[:, :2] < box[2:]) & (boxes[:, 2:] > box[:2])).all(axis=1)
    return np.flatnonzero(meets).tolist()
