"""The algorithm that maps a stand attribute from ground plots and canopy heights."""

from .area_model import AreaModel

ALGORITHMS = [AreaModel]
