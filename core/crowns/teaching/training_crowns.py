"""The crowns to learn from, the ground on which they are all there are, and its parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree
from shapely.affinity import translate
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...assessment import assess, in_area
from ...assessment.trees import box_areas, measure
from ...geometry.shapes import contains_xy, middles, polygons_in
from ...runtime.progress import Progress

N_PARTS = 4
# In crown diameters: an inferred area bridges gaps of twice the first, and has the second as a rim.
_BRIDGE, _RIM = 2.0, 0.1
# Ground farther than `_BRIDGE` from any crown is open, and gets a lattice of about so many points.
_OPEN_POINTS = 100


@dataclass(frozen=True)
class TrainingCrowns:
    """Geometries are in the raster's pixel coordinates, and `bounds` are the crowns'.

    There may be no crown: the area is then treeless. `n_given` also counts those outside it.
    """

    crowns: Sequence[BaseGeometry]
    bounds: np.ndarray
    are_boxes: bool
    area: BaseGeometry
    n_given: int

    @classmethod
    def of(
        cls,
        crowns: Sequence[BaseGeometry],
        area: Sequence[BaseGeometry],
        shape: tuple[int, int],
        progress: Progress,
    ) -> TrainingCrowns:
        """Without an `area`, it is the crowns and the gaps between them, or with no crowns, all."""
        extent = box(0, 0, shape[1], shape[0])
        ground = unary_union(list(area)).intersection(extent) if area else extent
        counts = in_area(crowns, [ground], progress)
        kept = [crown for crown, inside in zip(crowns, counts) if inside]
        trees = measure(kept, progress)
        training = cls(kept, trees.bounds, trees.look_like_boxes(), ground, len(crowns))
        if area or not crowns:
            # What reaches in from outside is no crown to learn from, and no bare ground either.
            cut = [c for c, inside in zip(crowns, counts) if not inside and c.intersects(ground)]
            return replace(training, area=ground.difference(unary_union(cut))) if cut else training
        bridge, rim = _BRIDGE * training.diameter, _RIM * training.diameter
        near = unary_union([crown.convex_hull.buffer(bridge, 4) for crown in kept])
        return replace(training, area=near.buffer(rim - bridge, 4) & extent)

    @property
    def diameters(self) -> np.ndarray:
        """In pixels."""
        return np.sqrt(box_areas(self.bounds))

    @property
    def diameter(self) -> float:
        """In pixels; 0 without crowns."""
        return float(np.median(self.diameters)) if self.crowns else 0.0

    def moved(self, x: float, y: float) -> TrainingCrowns:
        crowns, area = [translate(c, x, y) for c in self.crowns], translate(self.area, x, y)
        return replace(self, crowns=crowns, bounds=self.bounds + np.array([x, y, x, y]), area=area)

    def parts_at(self, xy: np.ndarray) -> np.ndarray:
        """Return the part of the area, from 0, that each of (n, 2) places is in.

        The parts are strips with as many crowns each, and a place goes with its nearest crown. Open
        ground is cut into strips of its own, so that each check has seen some of it.
        """
        crowns, open_ground = np.split(self._anchors, [len(self.crowns)])
        parts = np.concatenate([_strips(crowns), _strips(open_ground)])
        return parts[cKDTree(self._anchors).query(xy)[1]]

    def tally(self, found: Sequence[BaseGeometry]) -> np.ndarray:
        """Return (places, 2): twice the matches, and the true and found crowns, at or near each.

        The places are the true crowns and points of open ground. F1 is the sum of the first column
        over that of the second.
        """
        found = [crown for crown, counts in zip(found, in_area(found, [self.area])) if counts]
        counts = np.zeros((len(self._anchors), 2))
        counts[: len(self.crowns), 1] = 1
        if found:
            partner = np.full(len(found), -1)
            if self.crowns:
                partner = assess(found, self.crowns, boxes=self.are_boxes).partner
            nearest = cKDTree(self._anchors).query(middles(found))[1]
            counts[partner[partner >= 0], 0] = 2
            np.add.at(counts[:, 1], np.where(partner >= 0, partner, nearest), 1)
        return counts

    @cached_property
    def _anchors(self) -> np.ndarray:
        """The crowns' centres, and then points spread over the open ground."""
        centres, reach = (self.bounds[:, :2] + self.bounds[:, 2:]) / 2, _BRIDGE * self.diameter
        spacing, pieces = max((self.area.area / _OPEN_POINTS) ** 0.5, 1), polygons_in(self.area)
        points = [middles(pieces)]
        for piece in pieces:
            left, top, right, bottom = piece.bounds
            y, x = np.mgrid[top:bottom:spacing, left:right:spacing].reshape(2, -1) + spacing / 2
            points.append(np.column_stack([x, y])[contains_xy(piece, x, y)])
        xy = np.vstack(points)
        return np.vstack([centres, xy[cKDTree(centres).query(xy)[0] > reach] if reach else xy])


def _strips(xy: np.ndarray) -> np.ndarray:
    if not len(xy):
        return np.zeros(0, int)
    along = xy[:, np.ptp(xy, axis=0).argmax()]
    return np.argsort(np.argsort(along, kind="stable")) * N_PARTS // len(xy)
