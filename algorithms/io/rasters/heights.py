"""A raster of canopy heights or of surface elevations, read as heights above the ground."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....core import Progress, Window
from ....core.lidar.heights_check import check_heights, surface_model_heights
from ....core.terrain import HeightsAboveTerrain
from .scene import RasterScene


@dataclass(frozen=True)
class _LessTerrain(RasterScene):
    heights: HeightsAboveTerrain | None = None

    def read(self, window: Window, dtype: type = np.float32) -> np.ndarray:
        values = super().read(window, dtype)
        return np.maximum(values - self.heights.read_terrain(window), 0) if self.heights else values


def as_heights(scene: RasterScene, progress: Progress, *, find_terrain: bool = True) -> RasterScene:
    """Return canopy heights as they are, and a surface model less its terrain; else raise."""
    steps = progress.part(0, 0)
    if find_terrain and (heights := surface_model_heights(scene, scene.name, steps)):
        scene = _LessTerrain(**vars(scene), heights=heights)
    check_heights(scene, scene.name, steps, in_metres=bool(scene.frame.crs))
    return scene
