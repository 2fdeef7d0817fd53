"""LiDAR: canopy heights from a point cloud, presumed trees, and clusters of trees by height."""

from .clouds.canopy import canopy_tiles
from .clouds.cloud import Cloud, Returns, survey_cloud
from .clouds.grid import CanopyGrid
from .clustering.clusters import Clustering, ClusterRules
from .clustering.height_clusters import HeightClusters, find_height_clusters
from .clustering.point_clusters import estimate_boundary, find_clusters
from .stands import Stand, TreeRules
from .trees import Trees, presume_trees

__all__ = [
    "CanopyGrid",
    "Cloud",
    "ClusterRules",
    "Clustering",
    "HeightClusters",
    "Returns",
    "Stand",
    "TreeRules",
    "Trees",
    "canopy_tiles",
    "estimate_boundary",
    "find_clusters",
    "find_height_clusters",
    "presume_trees",
    "survey_cloud",
]
