"""Guarded merging: a region adjacency graph, its features, and Guigues' optimal cut."""

from .adjacency import Moments, RegionAdjacency, joined_regions, measure_regions
from .cut import CROWN_COST, LEAST_LIKENESS, merge_gains, optimal_cut
from .features import evidence_planes
from .tree import LONGEST_LINK, GuardedTree, Weights, grow_tree
from .weights import WEIGHTS

__all__ = [
    "CROWN_COST",
    "LEAST_LIKENESS",
    "LONGEST_LINK",
    "WEIGHTS",
    "GuardedTree",
    "Moments",
    "RegionAdjacency",
    "Weights",
    "evidence_planes",
    "grow_tree",
    "joined_regions",
    "measure_regions",
    "merge_gains",
    "optimal_cut",
]
