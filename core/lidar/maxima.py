"""Tree tops as local maxima, in a window that widens with height (Popescu and Wynne 2004)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..scene import Window

_WIDEST_RADIUS = 8.0
_WIDEST_FLAT_TOP = 20.0
_ADJACENT = 1.5


@dataclass(frozen=True)
class Maxima:
    """A top is the highest point within `radius + growth × height` metres."""

    pixel_size: float
    min_height: float
    radius: float
    growth: float

    @property
    def margin(self) -> int:
        return int((_WIDEST_RADIUS + _WIDEST_FLAT_TOP) / self.pixel_size) + 3

    def find(self, heights: np.ndarray, window: Window, inside: np.ndarray) -> np.ndarray:
        """Return flat indices of tops. Trees outside the stand still overtop those inside."""
        reach = int(max(_WIDEST_RADIUS / self.pixel_size, _ADJACENT))
        padded = np.pad(
            np.where(heights >= self.min_height, heights, -1), reach, constant_values=-1
        )
        tops = _summits(padded, _WIDEST_FLAT_TOP / self.pixel_size)
        radii = np.minimum(self.radius + self.growth * padded.flat[tops], _WIDEST_RADIUS)
        tops = _highest_within(padded, tops, np.maximum(radii / self.pixel_size, _ADJACENT), reach)
        rows, columns = np.divmod(tops, padded.shape[1])
        tops = (rows - reach) * heights.shape[1] + columns - reach
        return tops[inside.flat[tops]]


def _summits(heights: np.ndarray, widest: float) -> np.ndarray:
    """Return the middle pixel of each level patch that has only lower pixels around it."""
    width, flat = heights.shape[1], heights.ravel()
    across = np.maximum(np.maximum(heights[:, :-2], heights[:, 2:]), heights[:, 1:-1])
    around = np.maximum(np.maximum(across[:-2], across[2:]), across[1:-1])
    unbeaten = np.pad((heights[1:-1, 1:-1] == around) & (around >= 0), 1)
    pixels = np.flatnonzero(unbeaten)
    if not len(pixels):
        return pixels
    patch = ndimage.label(unbeaten, np.ones((3, 3)))[0].ravel()[pixels] - 1
    # A terrace runs on, at its own level, to a pixel that has a higher neighbour.
    unfit = np.zeros(len(pixels), bool)
    for step in (-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1):
        unfit |= (flat[pixels + step] == flat[pixels]) & ~unbeaten.ravel()[pixels + step]
    sizes = np.bincount(patch)
    off_centre = np.zeros(len(pixels))
    for position in np.divmod(pixels, width):
        # Whole numbers until the last moment, so that ties fall alike in every tile.
        offset = position * sizes[patch] - np.bincount(patch, position)[patch]
        unfit |= np.abs(offset) > widest / 2 * sizes[patch]
        off_centre += offset**2
    middles = np.lexsort((off_centre, patch))[np.cumsum(sizes) - sizes]
    return np.sort(pixels[middles[np.bincount(patch, unfit) == 0]])


def _highest_within(
    heights: np.ndarray, tops: np.ndarray, radii: np.ndarray, reach: int
) -> np.ndarray:
    """Keep the tops with nothing higher in their radius; of equal tops, the first in scan order."""
    flat = heights.ravel()
    is_top = np.zeros(flat.shape, bool)
    is_top[tops] = True
    rows, columns = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1)
    distances, steps = np.hypot(rows, columns), rows * heights.shape[1] + columns
    kept = []
    for distance in np.unique(distances[distances > _ADJACENT]):
        done = radii < distance - 1e-3
        kept.append(tops[done])
        tops, radii = tops[~done], radii[~done]
        if not len(tops):
            break
        others, own = tops[:, None] + steps[distances == distance], flat[tops, None]
        tied = (flat[others] == own) & is_top[others] & (others < tops[:, None])
        stands_out = ~((flat[others] > own) | tied).any(axis=1)
        tops, radii = tops[stands_out], radii[stands_out]
    return np.sort(np.concatenate([*kept, tops]))
