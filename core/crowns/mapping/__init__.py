"""Whole scenes: a survey that settles the scale and the canopy, and then the work by tiles."""

from .delineation import choose_rules, delineate_tiles
from .evidence import ByNetwork
from .given_isols import merge_guarded
from .job import CrownInput, map_scene
from .kept import Kept, measure_tops
from .merge_job import MIN_ISOLS, EmptySurfaceError, MergeRules, merge_scene
from .plan import Plan, plan_crowns
from .segmentation import segment
from .source import Source, survey_source
from .tiles import CrownTile, map_tiles

__all__ = [
    "MIN_ISOLS",
    "ByNetwork",
    "CrownInput",
    "CrownTile",
    "EmptySurfaceError",
    "Kept",
    "MergeRules",
    "Plan",
    "Source",
    "choose_rules",
    "delineate_tiles",
    "map_scene",
    "map_tiles",
    "measure_tops",
    "merge_guarded",
    "merge_scene",
    "plan_crowns",
    "segment",
    "survey_source",
]
