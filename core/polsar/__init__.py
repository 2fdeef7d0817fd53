"""Hierarchical segmentation and clustering of polarimetric radar images (Beaulieu 2019)."""

from .clustering import cluster_pixels, cluster_segments
from .dendrogram import Dendrogram
from .pixels import usable_pixels
from .segmentation import segment

__all__ = ["Dendrogram", "cluster_pixels", "cluster_segments", "segment", "usable_pixels"]
