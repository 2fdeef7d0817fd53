"""Label rasters and polygons as scenes of ISOLs, which workers without QGIS can read."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....core import CrownwiseError
from ....core.raster.scene import Window
from ....core.runtime.text import tr
from ..rasters.scene import RasterScene
from ..rasters.shapes import Shapes

_LARGEST_ID = 2**53


@dataclass(frozen=True)
class LabelIsols:
    """A raster of ids, in which nodata, 0 and negative values lie between the ISOLs."""

    raster: RasterScene

    @property
    def shape(self) -> tuple[int, int]:
        return self.raster.shape

    @property
    def pixel_size(self) -> float:
        return self.raster.pixel_size

    def read(self, window: Window) -> np.ndarray:
        values = self.raster.read(window, np.float64)[0]
        ids = np.minimum(np.fmax(values, 0, out=values), _LARGEST_ID).astype(np.int64)
        if (ids != values).any():
            raise CrownwiseError(
                tr(
                    "{name} holds values such as {value:.6g}, which are not ids of ISOLs. For "
                    "heights or an image, run Delineate ISOLs first."
                ).format(name=self.raster.name, value=values[ids != values][0])
            )
        return ids


@dataclass(frozen=True)
class BurntIsols:
    """Polygons in pixel coordinates, with their places from 1 as ids."""

    shapes: Shapes
    shape: tuple[int, int]
    pixel_size: float

    def read(self, window: Window) -> np.ndarray:
        return self.shapes.burn(window)
