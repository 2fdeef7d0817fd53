"""Merge trees as arrays: built once by agglomeration, and cut in many ways."""

from .agglomeration import AdditiveLinkage, Contraction, Linkage, agglomerate
from .termination import PathCurves, count_breaks, histogram_threshold, path_curves, trim
from .tree import Hierarchy

__all__ = [
    "AdditiveLinkage",
    "Contraction",
    "Hierarchy",
    "Linkage",
    "PathCurves",
    "agglomerate",
    "count_breaks",
    "histogram_threshold",
    "path_curves",
    "trim",
]
