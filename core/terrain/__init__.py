"""The terrain under a forest, found among the lowest points of a cloud or a surface model."""

from .surface_model import HeightsAboveTerrain, heights_above_terrain

__all__ = ["HeightsAboveTerrain", "heights_above_terrain"]
