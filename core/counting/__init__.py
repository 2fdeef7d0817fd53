"""Counting trees and fruit. `count_trees` does the whole job; the rest are its steps."""

from .classification.classifier import Classifier, train_classifier
from .classification.strategy import Strategy
from .clustering.clusters import Clusters, Inconsistency, cluster_pixels
from .counter import Counter, crown_width, train_default, train_published
from .from_arrays import count_trees
from .training import Training, gather_pixels

__all__ = [
    "Classifier",
    "Clusters",
    "Counter",
    "Inconsistency",
    "Strategy",
    "Training",
    "cluster_pixels",
    "count_trees",
    "crown_width",
    "gather_pixels",
    "train_classifier",
    "train_default",
    "train_published",
]
