"""A layer of ISOL polygons, and how it lies on the pixels that measure it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely.wkb

from ....core import Progress
from ....core.crowns.isols import follows_pixels
from ....core.crowns.outlines import IsolPolygons
from ....core.geometry.tracing import Outlines
from ..frame import Frame
from ..layers.features import POLYGONS, Features
from ..layers.wkb import outlines_wkb, wkb_outlines


@dataclass(frozen=True)
class IsolLayer:
    """Outline i, which is in the coordinates of `frame`, is that of feature `order[i]`."""

    features: Features
    order: np.ndarray
    outlines: Outlines
    frame: Frame

    @classmethod
    def read(cls, features: Features, progress: Progress) -> IsolLayer:
        """Smaller ISOLs come later and lie on top, so that one inside another keeps its ground."""
        areas, blobs = [], []
        for geometry in features.of_kinds(POLYGONS).geometries:
            progress.check()
            areas.append(geometry.area)
            blobs.append(geometry.wkb)
        order = np.argsort(-np.round(areas, 6), kind="stable")
        return cls(features, order, wkb_outlines(blobs[index] for index in order), features.frame)

    def on_pixels(self, matrix: np.ndarray, corner: np.ndarray) -> IsolLayer:
        """Return the layer on the pixels that have these sides and, one of them, this corner."""
        xy = (self.outlines.xy - corner) @ np.linalg.inv(matrix).T
        first = np.floor(xy.min(axis=0).round(4)) if len(xy) else np.zeros(2)
        (a, b, x), (d, e, y), _ = self.frame.matrix @ [
            *np.c_[matrix, corner + matrix @ first],
            (0, 0, 1),
        ]
        frame = Frame(self.frame.crs, tuple(map(float, (x, a, b, y, d, e))))
        return replace(self, outlines=replace(self.outlines, xy=xy - first), frame=frame)

    @cached_property
    def polygons(self) -> IsolPolygons:
        shapes = map(shapely.wkb.loads, outlines_wkb(self.outlines, Frame()))
        # Rounding in the change of frame can push a touching corner across an edge.
        valid = [shape if shape.is_valid else shape.buffer(0) for shape in shapes]
        return IsolPolygons(valid)

    def needed_polygons(self, boxes: np.ndarray) -> IsolPolygons | None:
        """Return the polygons, unless pixels alone can draw the shapes that have these `boxes`."""
        # A sliver along the side of a pixel follows the pixels, and yet has none.
        all_drawn = boxes[:, 2].min(initial=1) > 0
        return None if all_drawn and follows_pixels(self.outlines) else self.polygons

    def isol_ids(self) -> np.ndarray | None:
        """Return the features' own `isol_id` values, if they are all different whole numbers."""
        if self.features.fields.lookupField("isol_id") < 0:
            return None
        ids = self.features.column("isol_id")
        whole = all(isinstance(i, (int, float)) and 0 < i < 2**63 and i == int(i) for i in ids)
        return np.array(ids, np.int64) if whole and len(set(ids)) == len(ids) else None
