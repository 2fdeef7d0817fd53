"""A raster read on the pixels of another grid."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core import CrownwiseError
from ...core.scene import Window
from ...core.text import tr
from .frame import Frame, spatial_reference
from .raster import RasterScene


@dataclass(frozen=True)
class Regridded:
    """A `Scene` with the raster's nearest values on the pixels of `frame`, and NaN beyond it."""

    raster: RasterScene
    frame: Frame
    shape: tuple[int, int]
    pixel_size: float

    def __post_init__(self) -> None:
        theirs, ours = self.raster.frame.crs, self.frame.crs
        if theirs and ours and not spatial_reference(theirs).IsSame(spatial_reference(ours)):
            message = tr("{name} is not in the CRS of the ISOLs; warp it to theirs first.")
            raise CrownwiseError(message.format(name=self.raster.name))

    @property
    def n_bands(self) -> int:
        return self.raster.n_bands

    def read(self, window: Window) -> np.ndarray:
        (a, b, x), (d, e, y), _ = np.linalg.solve(self.raster.frame.matrix, self.frame.matrix)
        down, across = (centres + 0.5 for centres in np.ogrid[window.slices])
        columns = np.floor(a * across + b * down + x).astype(np.int64)
        rows = np.floor(d * across + e * down + y).astype(np.int64)
        inside = Window(0, 0, *self.raster.shape).holds(rows, columns)
        values = np.full((self.n_bands, *window.shape), np.nan, np.float32)
        if inside.any():
            rows, columns = rows[inside], columns[inside]
            top, left = int(rows.min()), int(columns.min())
            source = self.raster.read(
                Window(top, left, int(rows.max()) + 1, int(columns.max()) + 1)
            )
            values[:, inside] = source[:, rows - top, columns - left]
        return values
