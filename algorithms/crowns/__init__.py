"""Algorithms that map and repair crowns."""

from .delineate_isols import DelineateIsols
from .map_crowns import MapCrowns
from .merge_isols import MergeIsols
from .teach_crowns import TeachCrowns

ALGORITHMS = [
    MapCrowns,
    DelineateIsols,
    MergeIsols,
    TeachCrowns,
]
