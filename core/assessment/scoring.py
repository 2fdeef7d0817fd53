"""Found trees scored against reference trees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..runtime.progress import SILENT, Progress
from .matching import largest_matching
from .pairs import distances, near_points, overlapping_crowns, points_in_crowns
from .trees import Trees, measure


@dataclass(frozen=True)
class Assessment:
    """The arrays have a value for each found tree.

    `partner` is the index of its reference tree, or -1. `status` is "matched", or else "merged"
    (it holds several reference trees), "split" (it is one of several pieces of one) or "extra".
    `n_splits` counts the reference trees in several pieces and `n_merges` the found trees that
    hold several, matched or not. A ratio over no trees is 0. `found` and `reference` hold the
    trees' measures as they were compared.
    """

    status: np.ndarray
    partner: np.ndarray
    iou: np.ndarray
    distance: np.ndarray
    n_splits: int
    n_merges: int
    by_boxes: bool
    found: Trees
    reference: Trees

    @property
    def n_found(self) -> int:
        return len(self.partner)

    @property
    def n_reference(self) -> int:
        return len(self.reference)

    @property
    def n_matched(self) -> int:
        return int(np.count_nonzero(self.partner >= 0))

    @property
    def missed(self) -> np.ndarray:
        """The indices of the reference trees with no match."""
        return np.setdiff1d(np.arange(self.n_reference), self.partner)

    @property
    def precision(self) -> float:
        return self.n_matched / (self.n_found or 1)

    @property
    def recall(self) -> float:
        return self.n_matched / (self.n_reference or 1)

    @property
    def f1(self) -> float:
        return 2 * self.n_matched / (self.n_found + self.n_reference or 1)

    @property
    def count_error(self) -> float:
        """The surplus of found trees, as a share of the reference trees."""
        return self.n_found / self.n_reference - 1 if self.n_reference else 0.0


def assess(
    found: Sequence[BaseGeometry],
    reference: Sequence[BaseGeometry],
    *,
    iou: float = 0.4,
    distance: float = 6.0,
    boxes: bool | None = None,
    progress: Progress = SILENT,
) -> Assessment:
    """Match as many trees as possible, one to one. Each side is valid polygons or 2D points.

    Crowns match at an intersection over union of `iou` or more, taken between bounding boxes if
    `boxes` is true, or if it is None and the reference is boxes. A point matches a crown that
    holds it, or a point within `distance`.
    """
    ours = measure(found, progress.part(0, 0.15))
    theirs = measure(reference, progress.part(0.15, 0.3))
    by_boxes = False
    if ours.are_points and theirs.are_points:
        pairs = near_points(ours, theirs, distance)
    elif ours.are_points or theirs.are_points:
        pairs = points_in_crowns(ours, theirs, progress.part(0.3, 0.9))
    else:
        by_boxes = theirs.look_like_boxes() if boxes is None else boxes
        if by_boxes:
            ours, theirs = ours.as_boxes(), theirs.as_boxes()
        pairs = overlapping_crowns(ours, theirs, iou, by_boxes, progress.part(0.3, 0.9))

    allowed = np.flatnonzero(~np.isnan(pairs.cost))
    ends = pairs.found[allowed], pairs.reference[allowed]
    chosen = allowed[largest_matching(*ends, pairs.cost[allowed], progress.part(0.9, 1))]
    matched, partners = pairs.found[chosen], pairs.reference[chosen]

    is_split = np.bincount(pairs.reference[pairs.is_piece], minlength=len(theirs)) > 1
    is_merge = np.bincount(pairs.found[pairs.is_held], minlength=len(ours)) > 1
    status = np.full(len(ours), "extra", "U7")
    status[pairs.found[pairs.is_piece & is_split[pairs.reference]]] = "split"
    status[is_merge] = "merged"
    status[matched] = "matched"

    partner, (overlap, apart) = np.full(len(ours), -1), np.full((2, len(ours)), np.nan)
    partner[matched], overlap[matched] = partners, pairs.iou[chosen]
    apart[matched] = distances(ours, theirs, matched, partners)
    n_splits, n_merges = int(is_split.sum()), int(is_merge.sum())
    return Assessment(status, partner, overlap, apart, n_splits, n_merges, by_boxes, ours, theirs)
