"""The blank border of an orthophoto, which files seldom declare as nodata."""

from __future__ import annotations

import numpy as np

from ...scene import Derived, Window

_WHITES = 255, 65535


class WithoutCollar(Derived):
    """An image in which pure black is nodata, and in colour pure white too."""

    def read(self, window: Window) -> np.ndarray:
        values = self.scene.read(window)
        levels = (0, *_WHITES) if len(values) > 1 else (0,)
        blank = np.logical_or.reduce([values[0] == level for level in levels])
        for band in values[1:]:
            blank &= band == values[0]
        values[:, blank] = np.nan
        return values
