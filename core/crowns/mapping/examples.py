"""A few drawn crowns, as boxes on the raster."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...assessment.trees import box_areas
from ...raster.scene import Scene
from ...runtime.errors import CrownwiseError
from ...runtime.progress import Progress
from ...runtime.text import tr

# A share of the box of the largest part of a feature.
_CRUMB = 0.1


def example_boxes(scene: Scene, examples: Sequence[BaseGeometry], progress: Progress) -> np.ndarray:
    """Return (left, top, right, bottom) of the examples whose middle lies on the scene."""
    boxes = np.array([box for example in examples for box in _crown_boxes(example)]).reshape(-1, 4)
    centres, sides = (boxes[:, :2] + boxes[:, 2:]) / 2, boxes[:, 2:] - boxes[:, :2]
    usable = ((centres >= 0) & (centres < scene.shape[::-1]) & (sides >= 1)).all(axis=1)
    if len(boxes) and not usable.any():
        raise CrownwiseError(
            tr("No example is a polygon of a pixel or more on the raster; check the CRS of both.")
        )
    if not usable.all():
        message = tr("Examples that are off the raster or under a pixel, and left out: {count}")
        progress.warn(message.format(count=np.count_nonzero(~usable)))
    return boxes[usable]


def _crown_boxes(example: BaseGeometry) -> np.ndarray:
    """A dissolved layer has several crowns in one feature, and a traced crown has crumbs."""
    boxes = np.array([part.bounds for part in getattr(example, "geoms", [example])]).reshape(-1, 4)
    areas = box_areas(boxes)
    return boxes[areas >= _CRUMB * areas.max(initial=0)]


def example_diameter(boxes: np.ndarray) -> float:
    return float(np.median(np.sqrt(box_areas(boxes))))
