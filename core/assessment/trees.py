"""A set of trees, each a polygon or a point, with its measures as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.prepared import prep

from ..runtime.errors import CrownwiseError
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr

# A disc fills 0.79 of its bounding box; a box that reprojection turned by 3° fills 0.9.
_BOX_FILL = 0.9
_BOX_SHARE = 0.95


@dataclass(frozen=True)
class Trees:
    """`bounds` has rows of (least x, least y, greatest x, greatest y)."""

    shapes: Sequence[BaseGeometry]
    bounds: np.ndarray
    areas: np.ndarray

    def __len__(self) -> int:
        return len(self.shapes)

    @property
    def are_points(self) -> bool:
        return not self.areas.any()

    @property
    def middles(self) -> np.ndarray:
        return (self.bounds[:, :2] + self.bounds[:, 2:]) / 2

    def as_boxes(self) -> Trees:
        return replace(self, areas=box_areas(self.bounds))

    def look_like_boxes(self) -> bool:
        filled = self.areas >= _BOX_FILL * box_areas(self.bounds)
        return not self.are_points and bool(filled.mean() >= _BOX_SHARE)


def measure(shapes: Sequence[BaseGeometry], progress: Progress = SILENT) -> Trees:
    rows = [(*_bounds(shape), shape.area) for shape in progress.each(shapes)]
    table = np.array(rows, float).reshape(-1, 5)
    trees = Trees(shapes, table[:, :4], table[:, 4])
    if box_areas(trees.bounds).any() if trees.are_points else not trees.areas.all():
        raise CrownwiseError(tr("Trees have to be all polygons or all single points."))
    return trees


def in_area(
    shapes: Sequence[BaseGeometry], area: Sequence[BaseGeometry], progress: Progress = SILENT
) -> np.ndarray:
    """Return which shapes lie in the polygons of `area`: half of a crown has to."""
    whole = unary_union(list(area))
    prepared = prep(whole)

    def counts(shape: BaseGeometry) -> bool:
        if prepared.covers(shape):
            return True
        return prepared.intersects(shape) and 2 * whole.intersection(shape).area >= shape.area

    return np.array([counts(shape) for shape in progress.each(shapes)], bool)


def box_areas(bounds: np.ndarray) -> np.ndarray:
    return np.prod(np.maximum(bounds[:, 2:] - bounds[:, :2], 0), axis=1)


def box_ious(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Return the intersection over union of every box of `one` with every box of `other`."""
    low, high = (
        np.maximum(one[:, None, :2], other[:, :2]),
        np.minimum(one[:, None, 2:], other[:, 2:]),
    )
    shared = np.prod(np.maximum(high - low, 0), axis=-1)
    return shared / (box_areas(one)[:, None] + box_areas(other) - shared)


def _bounds(shape: BaseGeometry) -> Sequence[float]:
    """Shapely 1.8 finds `bounds` by a loop in Python; the envelope's own bytes are far quicker."""
    data = shape.envelope.wkb
    header = 5 if len(data) == 21 else 13
    if len(data) not in (21, 93):
        raise CrownwiseError(tr("Trees have to be all polygons or all single points."))
    values = np.frombuffer(data, "<f8" if data[0] else ">f8", offset=header).tolist()
    x, y = values[::2], values[1::2]
    return min(x), min(y), max(x), max(y)
