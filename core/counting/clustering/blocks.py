"""The published chain over a scene of any size, in overlapping blocks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.shapes import pixels_under
from ...raster.scene import Scene, Window
from ...raster.tiling import Engine, tile_windows
from ...runtime.progress import Progress
from ..classification.classifier import Classifier, classify_window
from ..training import Training
from .clusters import Clusters, Inconsistency, cluster_pixels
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

    def cluster(self, block: Window) -> tuple[Window, Clusters]:
        """Return the block with its margin, and the clusters there."""
        margin = int(min(max(_MARGIN_IN_CROWNS * self.diameter, _LEAST_MARGIN), _BLOCK_SIDE))
        outer = block.grown(margin, self.scene.shape)
        is_target = classify_window(self.scene, self.classifier, outer)[0] == self.outcome + 1
        return outer, cluster_pixels(is_target, self.rule)


@dataclass(frozen=True)
class ClusterBlock:
    """The clusters whose middles lie in one block."""

    centres: np.ndarray
    measures: np.ndarray
    marks: np.ndarray

    def trees(self, judge: Judge, least: float) -> np.ndarray:
        """Return rows of x, y and confidence for the clusters with a confidence over `least`."""
        confidence = judge.confidence(self.measures)
        return np.column_stack([self.centres, confidence])[confidence > least]


def sampled_blocks(
    chain: Chain, training: Training, target: int, engine: Engine, progress: Progress
) -> dict[Window, ClusterBlock]:
    """Return the blocks that hold samples, with the clusters under the samples marked."""
    left, top, right, bottom = np.array([shape.bounds for shape in training.shapes]).T
    windows = [
        w
        for w in chain.blocks()
        if np.any((right >= w.left) & (left < w.right) & (bottom >= w.top) & (top < w.bottom))
    ]
    blocks = {}
    # The samples stay on this thread, as shapely 1.8 cannot share a geometry between threads.
    for (outer, clusters), window in zip(engine.map(chain.cluster, windows, progress), windows):
        overlaps = [np.zeros((0, 3))]
        for index, shape in enumerate(training.shapes):
            progress.check()
            labels = clusters.labels[pixels_under(shape, outer)]
            found, amounts = np.unique(labels[labels > 0], return_counts=True)
            overlaps.append(np.column_stack([np.full(len(found), index), found - 1, amounts]))
        count = len(clusters.centres)
        marks = mark_clusters(count, np.concatenate(overlaps), training.codes == target)
        blocks[window] = _own(window, outer, clusters, marks)
    return blocks


def trees_in_block(chain: Chain, judge: Judge, least: float, window: Window) -> np.ndarray:
    outer, clusters = chain.cluster(window)
    unmarked = np.full(len(clusters.centres), UNMARKED)
    return _own(window, outer, clusters, unmarked).trees(judge, least)


def _own(window: Window, outer: Window, clusters: Clusters, marks: np.ndarray) -> ClusterBlock:
    centres = clusters.centres + np.array([outer.left, outer.top])
    own = window.contains(centres[:, 1], centres[:, 0])
    return ClusterBlock(centres[own], clusters.measures[own], marks[own])
