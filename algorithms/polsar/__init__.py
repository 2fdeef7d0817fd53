"""Algorithms for polarimetric radar images."""

from .cluster import PolsarCluster
from .cut import PolsarCut
from .segment import PolsarSegment

ALGORITHMS = [
    PolsarSegment,
    PolsarCluster,
    PolsarCut,
]
