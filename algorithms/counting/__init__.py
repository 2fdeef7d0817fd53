"""Algorithms that count trees and fruit from a few drawn samples."""

from .classify_clusters import ClassifyClusters
from .classify_pixels import ClassifyPixels
from .cluster_pixels import ClusterPixels
from .count_trees import CountTrees

ALGORITHMS = [
    CountTrees,
    ClassifyPixels,
    ClusterPixels,
    ClassifyClusters,
]
