"""Tree tops as local maxima, in a window that widens with height (Popescu and Wynne 2004)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

from ..raster.scene import Window

_WIDEST_RADIUS = 8.0
_WIDEST_FLAT_TOP = 20.0
# In pixels: the least radius, and a cap on both widths that keeps margins small on fine rasters.
_ADJACENT, _MOST_PIXELS = 1.5, 400
_ROUNDING = 1e-3
# A crown's other summits are looked for within so many radii. Wider merges closed broadleaves.
_CROWN_RADII = 3
# Small trees have shallow dips between them, so no more than this share of a height is asked.
_DIP_OF_HEIGHT = 0.25
_PIT_DEPTH = 2.0
# Places along the line between two tops, from the middle outwards: most lines fail at the first.
_ALONG = sorted(np.linspace(0, 1, 33)[1:-1], key=lambda share: abs(share - 0.5))


@dataclass(frozen=True)
class Maxima:
    """A top is the highest point within `radius + growth × height` metres.

    It also has the canopy fall by `dip` metres between it and every higher top near by.
    """

    pixel_size: float
    min_height: float
    radius: float
    growth: float
    dip: float = 0

    @property
    def margin(self) -> int:
        windows = 2 if self.dip else 1
        return int(windows * self._pixels(_WIDEST_RADIUS) + self._pixels(_WIDEST_FLAT_TOP)) + 2

    def find(self, heights: np.ndarray, window: Window, inside: np.ndarray) -> np.ndarray:
        """Return flat indices of tops. Trees outside the stand still overtop those inside."""
        reach = int(self._pixels(_WIDEST_RADIUS)) + 1
        padded = np.pad(
            np.where(heights >= self.min_height, heights, -1), reach, constant_values=-1
        )
        tops = _summits(padded, self._pixels(_WIDEST_FLAT_TOP))
        tops = _highest_within(padded, tops, self._radii(padded.flat[tops]))
        if self.dip and len(tops):
            own = padded.flat[tops]
            floors = own - np.minimum(self.dip, _DIP_OF_HEIGHT * own) + _ROUNDING
            tops = _parted_by_dips(padded, tops, self._radii(own, _CROWN_RADII), floors)
        rows, columns = np.divmod(tops, padded.shape[1])
        tops = (rows - reach) * heights.shape[1] + columns - reach
        return tops[inside.flat[tops]]

    def _radii(self, heights: np.ndarray, times: float = 1) -> np.ndarray:
        metres = times * (self.radius + self.growth * heights)
        return self._pixels(np.minimum(metres, _WIDEST_RADIUS))

    def _pixels(self, metres: Any) -> Any:
        return np.clip(metres / self.pixel_size, _ADJACENT, _MOST_PIXELS)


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


def _highest_within(heights: np.ndarray, tops: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Keep the tops with nothing higher in their radius; of equal tops, the first in scan order."""
    flat, reach = heights.ravel(), int(radii.max(initial=0) + _ROUNDING)
    is_top = np.zeros(flat.shape, bool)
    is_top[tops] = True
    rows, columns = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1)
    distances, steps = np.hypot(rows, columns), rows * heights.shape[1] + columns
    order = np.argsort(distances)[np.count_nonzero(distances <= _ADJACENT) :]
    rings, starts = np.unique(distances[order], return_index=True)
    kept = []
    for distance, ring in zip(rings, np.split(steps[order], starts[1:])):
        done = radii < distance - _ROUNDING
        kept.append(tops[done])
        tops, radii = tops[~done], radii[~done]
        if not len(tops):
            break
        others, own = tops[:, None] + ring, flat[tops, None]
        tied = (flat[others] == own) & is_top[others] & (others < tops[:, None])
        stands_out = ~((flat[others] > own) | tied).any(axis=1)
        tops, radii = tops[stands_out], radii[stands_out]
    return np.sort(np.concatenate([*kept, tops]))


def _parted_by_dips(
    heights: np.ndarray, tops: np.ndarray, reaches: np.ndarray, floors: np.ndarray
) -> np.ndarray:
    """Drop each top from which a straight line to a higher one in reach stays over its floor."""
    width, flat = heights.shape[1], heights.ravel()
    places = np.column_stack(np.divmod(tops, width))
    first, second = cKDTree(places).query_pairs(reaches.max() + 1, output_type="ndarray").T
    second_wins = flat[tops[first]] < flat[tops[second]]
    lower, higher = np.where(second_wins, [first, second], [second, first])
    spans = places[higher] - places[lower]
    in_reach = np.hypot(*spans.T) <= reaches[lower] + _ROUNDING
    lower, spans = lower[in_reach], spans[in_reach]
    around = (np.arange(-1, 2)[:, None] * width + np.arange(-1, 2)).ravel()
    for share in _ALONG:
        pixels = tops[lower] + np.rint(share * spans).astype(int) @ [width, 1]
        # A pulse that slipped through the crown is no dip.
        level, median = flat[pixels], np.sort(flat[pixels[:, None] + around])[:, 4]
        joined = np.where(median - level > _PIT_DEPTH, median, level) > floors[lower]
        lower, spans = lower[joined], spans[joined]
    return np.delete(tops, lower)
