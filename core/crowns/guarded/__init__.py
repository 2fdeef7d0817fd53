"""Guarded merging: a region adjacency graph, its features, and Guigues' optimal cut."""

from .adjacency import Moments, RegionAdjacency, joined_regions, measure_regions
from .cut import CROWN_COST, LEAST_LIKENESS, merge_gains, optimal_cut
from .groups import Groups
from .map_features import MapCriteria, map_planes
from .match_features import MatchCriteria, Matches, are_trees, mostly_tree
from .surface_features import SurfaceCriteria, surface_planes
from .tree import LONGEST_LINK, Criteria, GuardedTree, Weights, grow_tree
from .weights import VERSION_1, WEIGHTS

__all__ = [
    "CROWN_COST",
    "LEAST_LIKENESS",
    "LONGEST_LINK",
    "VERSION_1",
    "WEIGHTS",
    "Criteria",
    "Groups",
    "GuardedTree",
    "MapCriteria",
    "MatchCriteria",
    "Matches",
    "Moments",
    "RegionAdjacency",
    "SurfaceCriteria",
    "Weights",
    "are_trees",
    "grow_tree",
    "joined_regions",
    "map_planes",
    "measure_regions",
    "merge_gains",
    "mostly_tree",
    "optimal_cut",
    "surface_planes",
]
