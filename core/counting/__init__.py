"""Counting trees and fruit from a few drawn samples, after Gleason (1976)."""

from .classification.classifier import Classifier, train_classifier
from .classification.strategy import Strategy
from .clustering.clusters import Clusters, Inconsistency, cluster_pixels
from .counter import Counter, crown_width, train_default, train_published
from .training import Training, gather_pixels

__all__ = [
    "Classifier",
    "Clusters",
    "Counter",
    "Inconsistency",
    "Strategy",
    "Training",
    "cluster_pixels",
    "crown_width",
    "gather_pixels",
    "train_classifier",
    "train_default",
    "train_published",
]
