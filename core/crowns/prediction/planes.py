"""What a crown network is given: an image, heights or both, as planes of about unit spread."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy import ndimage

from ...raster.filters import reduce_blocks, smooth

USUAL_CELL_SIZE = 0.4
"""In metres. The networks were trained on cells of about half to twice this."""

# In cells: light is averaged twice over a square of this side, and relief is the height over the
# mean of a Gaussian of this deviation.
_LIGHT_SIDE, _RELIEF_SIGMA = 25, 2.0
# As a share of the light around. Added before the logarithm, it keeps the noise of shadows small.
_GLOW = 0.1
_LOG_GAIN, _SOFT_LIMIT = 4.5, 7.0
# As a share of the mean, so that the noise of a blank scene is not stretched into crowns.
_LEAST_CONTRAST = 0.12
_MOST_DEVIATIONS = 4.0
_USUAL_CROWN_CELLS = 10.0


class Inputs(Enum):
    """What a network was trained to be given."""

    IMAGE = "image"
    """An image relative to the light around each pixel, with heights or without."""
    HEIGHTS = "heights"
    """Heights alone."""
    EXPOSED = "exposed"
    """Models of version 1: an image relative to the whole scene's `Exposure`, heights, or both."""

    @property
    def pixels_a_cell(self) -> int:
        """The maps have one cell for so many of the planes' pixels a side."""
        return 1 if self is Inputs.HEIGHTS else 2

    @property
    def n_planes(self) -> int:
        return 4 if self is Inputs.HEIGHTS else 8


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

    def standardised(self, colours: np.ndarray) -> np.ndarray:
        return (colours - np.float32(self.mean)) / np.float32(self.deviation)


def in_local_light(colours: np.ndarray) -> np.ndarray:
    """Return the logarithm of (3, rows, columns) over the mean brightness within about 10 m.

    Brighter or dimmer light leaves the result as it is, and the edge of a cloud's shadow or of a
    mosaic's tile is a mere step, with the same colours and contrast on both sides.
    """
    colours = np.maximum(colours, 0)
    brightness = colours.sum(axis=0)
    known = ~np.isnan(brightness)
    total, count = (
        _spread(reduce_blocks(np.add, values, 2))
        for values in (np.where(known, brightness, 0), 3 * known.astype(np.float32))
    )
    gain = np.divide(count, total, out=np.zeros_like(total), where=total > 1e-12)
    colours *= gain.repeat(2, axis=0).repeat(2, axis=1)[: len(known), : known.shape[1]]
    colours += np.float32(_GLOW)
    np.log(colours, out=colours)
    colours *= np.float32(_LOG_GAIN)
    return colours


def _spread(values: np.ndarray) -> np.ndarray:
    for _ in range(2):
        values = ndimage.uniform_filter(values, _LIGHT_SIDE, mode="constant")
    return values


def input_planes(
    inputs: Inputs,
    colours: np.ndarray | None,
    heights: np.ndarray | None,
    cell_size: float,
    crown_cells: float | None = None,
) -> np.ndarray:
    """Return float32 (rows, columns, planes). What is missing is 0, or left off the end.

    `colours` is (3, rows, columns) of red, green and blue, `in_local_light` or standardised, and
    `heights` is (rows, columns) in metres above the ground; both have NaN for nodata. `cell_size`
    is in metres, and `crown_cells` is the typical crown's diameter in cells, if it was given.
    """
    shape = next(values.shape[-2:] for values in (colours, heights) if values is not None)
    first = inputs.n_planes - 4
    planes = np.zeros((first + (4 if crown_cells else 0 if heights is None else 2), *shape), "f4")
    if colours is not None:
        red, green, blue = colours
        planes[0] = (red + green + blue) / 3
        planes[1] = 2 * (green - red)
        planes[2] = red + green - 2 * blue
        planes[3] = ~np.isnan(red)
        if inputs is Inputs.IMAGE:
            planes[:3] /= 1 + np.abs(planes[:3]) / np.float32(_SOFT_LIMIT)
    if heights is not None:
        # Heights shrink with the ground plan, so that a crown keeps its shape at any scale.
        scaled = np.maximum(heights, 0) * np.float32(USUAL_CELL_SIZE / cell_size)
        around = smooth(scaled, _RELIEF_SIGMA * inputs.pixels_a_cell)
        planes[first] = 0.5 + np.log1p(scaled) / 2
        planes[first + 1] = np.arcsinh(scaled - around)
    planes[np.isnan(planes)] = 0
    if crown_cells:
        planes[-2] = (planes[first] > 0) | (colours is not None and planes[3] > 0)
        planes[-1] = planes[-2] * (2 * math.log(crown_cells / _USUAL_CROWN_CELLS))
    np.clip(planes, -_MOST_DEVIATIONS, _MOST_DEVIATIONS, out=planes)
    return np.ascontiguousarray(planes.transpose(1, 2, 0))


def without_blue(red: np.ndarray, green: np.ndarray) -> np.ndarray:
    """Return colours whose blue is guessed: it is low over leaves, and equal to red over grey."""
    return np.stack([red, green, 0.9 * np.minimum(red, green)])


def index_as_colours(index: np.ndarray) -> np.ndarray:
    """Paint a vegetation index, such as NDVI, from grey where it is 0 to dark green at 1."""
    leafy = np.clip(index, -0.2, 1)
    return np.stack([1 - 0.8 * leafy, 1 - 0.45 * leafy, 1 - 0.85 * leafy])
