"""Algorithms that map and repair crowns."""

from .delineate_isols import DelineateIsols
from .map_crowns import MapCrowns

ALGORITHMS = [
    MapCrowns,
    DelineateIsols,
]
