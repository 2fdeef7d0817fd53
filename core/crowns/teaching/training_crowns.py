"""The crowns to learn from, the ground on which they are all there are, and its parts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...assessment import assess, in_area
from ...assessment.trees import box_areas, measure
from ...runtime.advice import about
from ...runtime.errors import CrownwiseError
from ...runtime.progress import Progress
from ...runtime.text import tr

N_PARTS = 4
_FEWEST_CROWNS = 12
# In crown diameters: an inferred area bridges gaps of twice the first, and has the second as a rim.
_BRIDGE, _RIM = 2.0, 0.1


@dataclass(frozen=True)
class TrainingCrowns:
    """Geometries are in the raster's pixel coordinates, and `bounds` are the crowns'."""

    crowns: Sequence[BaseGeometry]
    bounds: np.ndarray
    are_boxes: bool
    area: BaseGeometry

    @classmethod
    def of(
        cls,
        crowns: Sequence[BaseGeometry],
        area: Sequence[BaseGeometry],
        shape: tuple[int, int],
        progress: Progress,
    ) -> TrainingCrowns:
        """Without an `area`, it is the crowns and the gaps between them."""
        extent = box(0, 0, shape[1], shape[0])
        ground = unary_union(list(area)).intersection(extent) if area else extent
        kept = [
            crown for crown, counts in zip(crowns, in_area(crowns, [ground], progress)) if counts
        ]
        if len(kept) < _FEWEST_CROWNS:
            message = tr(
                "Only {count} of the {total} crowns lie on the raster and in the area. Teaching "
                "needs {least}, and does better with a hundred. Check the layers' CRS too."
            )
            counts = {"count": len(kept), "total": len(crowns), "least": _FEWEST_CROWNS}
            raise CrownwiseError(about("crowns", message.format(**counts)))
        trees = measure(kept, progress)
        training = cls(kept, trees.bounds, trees.look_like_boxes(), ground)
        if area:
            return training
        bridge, rim = _BRIDGE * training.diameter, _RIM * training.diameter
        near = unary_union([crown.convex_hull.buffer(bridge, 4) for crown in kept])
        return cls(kept, trees.bounds, training.are_boxes, near.buffer(rim - bridge, 4) & extent)

    @property
    def diameter(self) -> float:
        """In pixels."""
        return float(np.median(np.sqrt(box_areas(self.bounds))))

    def parts_at(self, xy: np.ndarray) -> np.ndarray:
        """Return the part of the area, from 0, that each of (n, 2) places is in.

        The parts are strips with as many crowns each, and a place goes with its nearest crown.
        """
        centres = (self.bounds[:, :2] + self.bounds[:, 2:]) / 2
        along = centres[:, np.ptp(centres, axis=0).argmax()]
        parts = np.argsort(np.argsort(along, kind="stable")) * N_PARTS // len(centres)
        return parts[cKDTree(centres).query(xy)[1]]

    def tally(self, found: Sequence[BaseGeometry]) -> np.ndarray:
        """Return (crowns, 2): twice the matches at each true crown, and the crowns at or near it.

        F1 is the sum of the first column over that of the second.
        """
        found = [crown for crown, counts in zip(found, in_area(found, [self.area])) if counts]
        counts = np.column_stack([np.zeros(len(self.crowns)), np.ones(len(self.crowns))])
        if found:
            result = assess(found, self.crowns, boxes=self.are_boxes)
            centres = (self.bounds[:, :2] + self.bounds[:, 2:]) / 2
            nearest = cKDTree(centres).query([crown.centroid.coords[0] for crown in found])[1]
            counts[result.partner[result.partner >= 0], 0] = 2
            np.add.at(counts[:, 1], np.where(result.partner >= 0, result.partner, nearest), 1)
        return counts
