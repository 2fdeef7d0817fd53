"""The published chain over a scene of any size, in overlapping blocks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..scene import Scene, Window
from ..tiling import tile_windows
from .classifier import Classifier, classify_window
from .clusters import Clusters, Inconsistency, cluster_pixels
from .training import Training, pixels_under
from .verdicts import UNMARKED, Judge, mark_clusters

_BLOCK_SIDE = 1024
_MARGIN_IN_CROWNS, _LEAST_MARGIN = 2, 32


@dataclass(frozen=True)
class Chain:
    """The first two steps. `outcome` is the target's, and `diameter` is in pixels."""

    scene: Scene
    classifier: Classifier
    outcome: int
    rule: Inconsistency
    diameter: float

    def blocks(self) -> list[Window]:
        """A spanning tree is not local, so blocks are fixed and not the engine's tiles."""
        return tile_windows(self.scene.shape, _BLOCK_SIDE)

    def cluster(self, block: Window) -> tuple[Window, Clusters, np.ndarray]:
        """Return the block with its margin, the clusters there, and which are the block's own."""
        margin = int(min(max(_MARGIN_IN_CROWNS * self.diameter, _LEAST_MARGIN), _BLOCK_SIDE))
        outer = block.grown(margin, self.scene.shape)
        is_target = classify_window(self.scene, self.classifier, outer)[0] == self.outcome + 1
        clusters = cluster_pixels(is_target, self.rule)
        return outer, clusters, block.within(outer).holds(*clusters.centres.T[::-1])


def marked_in_block(chain: Chain, training: Training, target: int, block: Window) -> np.ndarray:
    """Return rows of four measures and a mark for the block's clusters that samples cover."""
    outer, clusters, own = chain.cluster(block)
    overlaps = [np.zeros((0, 3))]
    for index, shape in enumerate(training.shapes):
        labels = clusters.labels[pixels_under(shape, outer)]
        found, amounts = np.unique(labels[labels > 0], return_counts=True)
        overlaps.append(np.column_stack([np.full(len(found), index), found - 1, amounts]))
    marks = mark_clusters(len(own), np.concatenate(overlaps), training.codes == target)
    return np.column_stack([clusters.measures, marks])[own & (marks != UNMARKED)]


def trees_in_block(
    chain: Chain, judge: Judge, least_confidence: float, block: Window
) -> np.ndarray:
    """Return rows of x, y and confidence for the block's clusters that are judged trees."""
    outer, clusters, own = chain.cluster(block)
    confidence = judge.confidence(clusters.measures)
    found = np.column_stack([clusters.centres + np.array([outer.left, outer.top]), confidence])
    return found[own & (confidence > least_confidence)]
