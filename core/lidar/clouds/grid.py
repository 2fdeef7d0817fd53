"""The pixels of a canopy height model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...raster.scene import Window
from ...runtime.errors import CrownwiseError
from ...runtime.text import tr
from .cloud import CloudSurvey

_MOST_PIXELS = 4e9


@dataclass(frozen=True)
class CanopyGrid:
    """North-up pixels whose edges are whole multiples of `pixel_size` metres."""

    west: float
    north: float
    shape: tuple[int, int]
    pixel_size: float

    @classmethod
    def covering(cls, survey: CloudSurvey, pixel_size: float) -> CanopyGrid:
        west, south = np.floor(np.nanmin(survey.bounds[:, :2], axis=0) / pixel_size)
        east, north = np.ceil(np.nanmax(survey.bounds[:, 2:], axis=0) / pixel_size)
        rows, columns = max(int(north - south), 1), max(int(east - west), 1)
        if rows * columns > _MOST_PIXELS:
            raise CrownwiseError(
                tr(
                    "The canopy model would be {columns:,} by {rows:,} pixels, and the limit is "
                    "{most:,.0f} in all. Use larger pixels, or remove far stray points."
                ).format(columns=columns, rows=rows, most=_MOST_PIXELS)
            )
        return cls(float(west * pixel_size), float(north * pixel_size), (rows, columns), pixel_size)

    def place(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return pixel coordinates. Points on the far edges are moved just inside."""
        u, v = (x - self.west) / self.pixel_size, (self.north - y) / self.pixel_size
        return u.clip(0, self.shape[1] - 1e-6), v.clip(0, self.shape[0] - 1e-6)

    def bounds(self, window: Window | None = None) -> tuple[float, float, float, float]:
        """Return the west, south, east and north of a window, or of the whole grid."""
        top, left, bottom, right = np.multiply(window or (0, 0, *self.shape), self.pixel_size)
        return self.west + left, self.north - bottom, self.west + right, self.north - top
