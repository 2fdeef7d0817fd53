"""Algorithms that go from a point cloud to clusters of trees by height."""

from .canopy_height import CanopyHeight
from .height_clusters import HeightClusters
from .point_clusters import PointClusters
from .presumed_trees import PresumedTrees

ALGORITHMS = [
    CanopyHeight,
    PresumedTrees,
    PointClusters,
    HeightClusters,
]
