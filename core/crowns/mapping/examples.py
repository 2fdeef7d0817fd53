"""A few drawn crowns choose the scale, the canopy mask and the surface of an image."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from ...assessment.trees import box_areas, box_ious
from ...errors import CrownwiseError
from ...progress import Progress
from ...scene import Scene, Window, under, whole
from ...text import tr
from ..canopy import Cover, ImageCanopy
from ..guarded import Weights
from .segmentation import segment

# In crown diameters: the surroundings in which an example is sought.
_SURROUNDINGS = 1.2
_MOST_EXAMPLES = 12
# A share of the box of the largest part of a feature.
_CRUMB = 0.1
# Examples show no false crowns, so a canopy that covers less of the scene is thought to have fewer.
_THRIFT, _CLOSED_SHARE = 0.15, 0.85
# A few crowns are a noisy test, so the canopy chosen from the whole scene stands unless another
# beats it by this many standard errors. The spread of the gains leans towards a usual one.
_STANDARD_ERRORS, _USUAL_SPREAD = 2, 0.2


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


def calibrated(
    canopy: ImageCanopy,
    weights: Weights,
    scene: Scene,
    patches: list[np.ndarray],
    boxes: np.ndarray,
    progress: Progress,
) -> ImageCanopy:
    """Return the canopy that best finds the examples while covering the least of the scene."""
    boxes = boxes[:: -(-len(boxes) // _MOST_EXAMPLES)]
    examples = [_Example.read(scene, canopy, box) for box in boxes]
    examples = [example for example in examples if example.pixels.size]
    if not examples:
        raise CrownwiseError(tr("The examples lie where the raster has no data or is masked."))
    sample = canopy.spectral.sample(patches)
    covers = [canopy.cover, *([None] if canopy.cover else []), *_learnt_covers(examples, sample)]
    trials: list[ImageCanopy] = []
    overlaps, shares = [], []
    for cover in covers:
        progress.update(len(trials) / len(covers))
        trials.append(canopy.covered_by(cover, patches))
        overlaps.append([example.best_iou(trials[-1], weights) for example in examples])
        shares.append(
            max(float(np.mean(cover.score(sample) > 0)), 0.02) if cover else _CLOSED_SHARE
        )
    merits = np.array(overlaps) * (shares[0] / np.array(shares)[:, None]) ** _THRIFT
    return trials[clear_winner(merits)]


def clear_winner(merits: np.ndarray) -> int:
    """Return the row of (trials, examples) that most surely beats the first, or else 0."""
    gains, count = merits - merits[0], merits.shape[1]
    variance = (count * gains.var(axis=1) + 2 * _USUAL_SPREAD**2) / (count + 1)
    assured = gains.mean(axis=1) - _STANDARD_ERRORS * np.sqrt(variance / count)
    return int(assured.argmax()) if assured.max() > 0 else 0


@dataclass(frozen=True)
class _Example:
    """`box` is counted from the corner of `values`, and `pixels` are the spectral of its middle."""

    values: np.ndarray
    box: np.ndarray
    pixels: np.ndarray

    @classmethod
    def read(cls, scene: Scene, canopy: ImageCanopy, box: np.ndarray) -> _Example:
        reach = math.ceil(_SURROUNDINGS * canopy.diameter)
        window = under(box, whole(scene)).grown(reach, scene.shape)
        values, box = scene.read(window), box - [window.left, window.top] * 2
        centre, radii = (box[:2] + box[2:]) / 2, np.maximum(0.4 * (box[2:] - box[:2]), 0.75)
        y, x = np.indices(window.shape) + 0.5
        middle = np.hypot((x - centre[0]) / radii[0], (y - centre[1]) / radii[1]) <= 1
        planes = canopy.spectral.planes(values)
        return cls(values, box, planes[:, middle & ~np.isnan(planes[0])])

    def best_iou(self, canopy: ImageCanopy, weights: Weights) -> float:
        found = segment(canopy, weights, self.values, Window(0, 0, *self.values.shape[1:]))
        crowns = ndimage.find_objects(found.crown_labels(found.is_crown)[1])
        boxes = np.array([(x.start, y.start, x.stop, y.stop) for y, x in crowns]).reshape(-1, 4)
        return float(box_ious(boxes, self.box[None]).max(initial=0))


def _learnt_covers(examples: list[_Example], sample: np.ndarray) -> list[Cover]:
    """Return cuts across the direction in which the examples differ from the whole scene."""
    means = np.array([example.pixels.mean(axis=1) for example in examples])
    within = np.mean([np.cov(example.pixels, bias=True) for example in examples], axis=0)
    scatter = np.cov(sample, bias=True) + within + 2 * np.cov(means.T, bias=True)
    direction = np.linalg.solve(scatter + 0.5 * np.eye(len(sample)), means.mean(axis=0))
    direction /= (direction @ sample).std() or 1
    scores = [direction @ example.pixels for example in examples]
    levels = (np.mean([np.quantile(s, share) for s in scores]) for share in (0.02, 0.1, 0.25))
    return [Cover(tuple(direction), float(level)) for level in levels]
