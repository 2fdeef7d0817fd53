"""What a count shows of its own soundness, where nobody has counted the trees to compare."""

from __future__ import annotations

import numpy as np
from shapely.geometry import Point

from ..geometry.shapes import contains_xy, middles
from .training import Training

# From plainly doubtful to clear. The middling sample has 0.95, which would halve a good count.
_CONFIDENCES = 0.2, 0.35, 0.5, 0.65, 0.8
# In crown diameters: a target sample stands for its crown, and any other for little but itself.
_TARGET_REACH, _OTHER_REACH = 0.5, 0.12


class CountEvidence:
    """Tallies trees by their confidence, and by the samples on which they lie.

    `least` is the confidence from which a tree is counted, and `width` a crown's, in pixels.
    `counts[i]` is the count that `confidences[i]` would have given.
    """

    def __init__(self, training: Training, target: int, width: float, least: float) -> None:
        self.least = least
        self.confidences = np.union1d(_CONFIDENCES, least)
        self.counts = np.zeros(len(self.confidences), int)
        self._is_target = training.codes == target
        reaches = np.where(self._is_target, _TARGET_REACH, _OTHER_REACH) * width
        self._places = [
            Point(middle).buffer(reach).union(shape) if shape.area else Point(middle).buffer(reach)
            for shape, middle, reach in zip(training.shapes, middles(training.shapes), reaches)
        ]
        self._bounds = np.array([place.bounds for place in self._places]).reshape(-1, 4)
        self._held = np.zeros(len(self._places), int)

    def counted(self, trees: np.ndarray) -> np.ndarray:
        """Take rows of x, y and confidence from `confidences[0]` up; return those that count."""
        self.counts += (trees[:, 2, None] > self.confidences).sum(axis=0)
        trees = trees[trees[:, 2] > self.least]
        xy, (low, high) = trees[:, :2], np.hsplit(self._bounds, 2)
        near = (low <= xy.max(axis=0, initial=-np.inf)) & (high >= xy.min(axis=0, initial=np.inf))
        for index in np.flatnonzero(near.all(axis=1)):
            boxed = xy[((xy >= low[index]) & (xy <= high[index])).all(axis=1)]
            if len(boxed):
                self._held[index] += contains_xy(self._places[index], *boxed.T.copy()).sum()
        return trees

    @property
    def sample_table(self) -> np.ndarray:
        """The target's samples, then the others: how many hold no tree, one, and several."""
        held = np.minimum(self._held, 2)
        return np.array(
            [np.bincount(held[k], minlength=3) for k in (self._is_target, ~self._is_target)]
        )
