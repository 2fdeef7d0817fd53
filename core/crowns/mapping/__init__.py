"""Whole scenes: a survey that settles the scale and the canopy, and then the work by tiles."""

from .delineation import choose_rules, delineate_tiles
from .evidence import ByNetwork
from .given_isols import merge_guarded
from .plan import Plan, plan_crowns
from .tiles import CrownTile, map_tiles

__all__ = [
    "ByNetwork",
    "CrownTile",
    "Plan",
    "choose_rules",
    "delineate_tiles",
    "map_tiles",
    "merge_guarded",
    "plan_crowns",
]
