"""The blank border of an orthophoto, which files seldom declare as nodata."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..scene import Scene, Window

_WHITES = 255, 65535


@dataclass(frozen=True)
class WithoutCollar:
    """An image in which pure black is nodata, and in colour pure white too."""

    scene: Scene

    @property
    def shape(self) -> tuple[int, int]:
        return self.scene.shape

    @property
    def n_bands(self) -> int:
        return self.scene.n_bands

    @property
    def pixel_size(self) -> float:
        return self.scene.pixel_size

    def read(self, window: Window) -> np.ndarray:
        values = self.scene.read(window)
        levels = (0, *_WHITES) if len(values) > 1 else (0,)
        blank = np.logical_or.reduce([values[0] == level for level in levels])
        for band in values[1:]:
            blank &= band == values[0]
        values[:, blank] = np.nan
        return values
