"""What the crown network is given: an image, heights or both, as planes of about unit spread."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...raster.filters import smooth

CELL = 2
"""The network's maps have one cell for this many pixels a side."""
USUAL_CELL_SIZE = 0.4
"""In metres. The network was trained on cells of about half to twice this."""
N_PLANES = 8

# As a share of the mean, so that the noise of a blank scene is not stretched into crowns.
_LEAST_CONTRAST = 0.12
_MOST_DEVIATIONS = 4.0
# In pixels: relief is the height over the mean of this neighbourhood.
_RELIEF_SIGMA = 4.0
_USUAL_CROWN_CELLS = 10.0


@dataclass(frozen=True)
class Exposure:
    """The mean and the standard deviation of a whole image's brightness."""

    mean: float
    deviation: float

    @classmethod
    def of(cls, brightness: np.ndarray) -> Exposure:
        """`brightness` is a sample with no NaN. Glints and odd fill values are clipped."""
        clipped = np.clip(brightness, *np.percentile(brightness, [0.5, 99.5]))
        mean = float(clipped.mean(dtype=float))
        return cls(mean, math.hypot(clipped.std(dtype=float), _LEAST_CONTRAST * mean) or 1.0)


def input_planes(
    colours: np.ndarray | None,
    exposure: Exposure | None,
    heights: np.ndarray | None,
    cell_size: float,
    crown_cells: float | None = None,
) -> np.ndarray:
    """Return float32 (rows, columns, up to `N_PLANES`). What is missing is 0, or left off the end.

    `colours` is (3, rows, columns) of red, green and blue, and `heights` is (rows, columns) in
    metres above the ground; both have NaN for nodata. `cell_size` is in metres, and
    `crown_cells` is the typical crown's diameter in cells, if somebody has given it.
    """
    shape = next(values.shape[-2:] for values in (colours, heights) if values is not None)
    count = N_PLANES if crown_cells else 4 if heights is None else 6
    planes = np.zeros((count, *shape), np.float32)
    if colours is not None and exposure is not None:
        red, green, blue = (colours - np.float32(exposure.mean)) / np.float32(exposure.deviation)
        planes[0] = (red + green + blue) / 3
        planes[1] = 2 * (green - red)
        planes[2] = red + green - 2 * blue
        planes[3] = ~np.isnan(red)
    if heights is not None:
        # Heights shrink with the ground plan, so that a crown keeps its shape at any scale.
        scaled = np.maximum(heights, 0) * np.float32(USUAL_CELL_SIZE / cell_size)
        planes[4] = 0.5 + np.log1p(scaled) / 2
        planes[5] = np.arcsinh(scaled - smooth(scaled, _RELIEF_SIGMA))
    planes[np.isnan(planes)] = 0
    if crown_cells:
        planes[6] = np.maximum(planes[3], planes[4] > 0)
        planes[7] = planes[6] * (2 * math.log(crown_cells / _USUAL_CROWN_CELLS))
    np.clip(planes, -_MOST_DEVIATIONS, _MOST_DEVIATIONS, out=planes)
    return np.ascontiguousarray(planes.transpose(1, 2, 0))


def without_blue(red: np.ndarray, green: np.ndarray) -> np.ndarray:
    """Return colours whose blue is guessed: it is low over leaves, and equal to red over grey."""
    return np.stack([red, green, 0.9 * np.minimum(red, green)])


def index_as_colours(index: np.ndarray) -> np.ndarray:
    """Paint a vegetation index, such as NDVI, from grey where it is 0 to dark green at 1."""
    leafy = np.clip(index, -0.2, 1)
    return np.stack([1 - 0.8 * leafy, 1 - 0.45 * leafy, 1 - 0.85 * leafy])
