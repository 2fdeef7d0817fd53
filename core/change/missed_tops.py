"""How much lower one flight sees the tops than another, for want of pulses.

Growth lifts a whole crown. Fewer pulses lower its body more than its highest point, and that
difference is in proportion to what they take off its upper pixels. It is read in squares that
are laid out without regard to the crowns, whose outlines follow the first flight's own pits.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ..raster.filters import block_means, reduce_blocks
from ..raster.scene import Window
from ..raster.survey import LOWEST_TREE

# These were fitted to five clouds, split into parts of 1 to 4 times each other's density. A square
# of so many metres counts if all of it is over this share of its top in both flights.
_SQUARE, _LEAST_FLOOR, _GAIN = 4.0, 0.3, 1.35
# In metres. Like flights give corrections of up to about this size, so such ones are shrunk.
_IDLE_CORRECTION = 0.3
# The standard deviation of the correction's error, as a share of what was read.
_ERROR_SHARE = 0.3
# Density changes from strip to strip, so the correction is a mean over 3 × 3 cells of so many
# metres, drawn towards that of the whole area as if by so many trees.
_CELL, _PRIOR_TREES, _MOST_CELLS = 50.0, 100, 1000
# Neighbouring trees read the same squares, so about this many count as one.
_TREES_A_READING = 3


def read_missed(
    before: np.ndarray, after: np.ndarray, window: Window, xy: np.ndarray, pixel_size: float
) -> np.ndarray:
    """Return the metres by which `after` is too low around (n, 2) pixel coordinates, or NaN."""
    step = max(round(_SQUARE / pixel_size), 3)
    lead = (window.top % step, 0), (window.left % step, 0)
    planes = np.array([np.pad(_closed(h), lead, constant_values=np.nan) for h in (before, after)])
    tops, floors = (reduce_blocks(extreme, planes, step) for extreme in (np.fmax, np.fmin))
    bodies = np.array([block_means(plane[None], step)[0] for plane in planes])
    is_full = ((floors > _LEAST_FLOOR * tops) & (tops > LOWEST_TREE / 2)).all(axis=0)
    rise, depths = tops[1] - tops[0], tops - bodies
    is_full &= np.abs(rise) < tops.max(axis=0) / 2
    # A growing crown is both lifted and stretched; half of a stretch is allowed for.
    stretch = rise * depths.sum(axis=0) / np.maximum(tops.sum(axis=0), 1) / 2
    missed = np.where(is_full, _GAIN * (depths[1] - depths[0] - stretch), 0)
    sums, counts = (ndimage.convolve(v.astype(float), np.ones((3, 3))) for v in (missed, is_full))
    x, y = (np.floor(xy).astype(int) // step - [window.left // step, window.top // step]).T
    at = np.ravel_multi_index((y, x), sums.shape, "clip")
    return sums.take(at) / np.where(counts.take(at) > 0, counts.take(at), np.nan)


def smooth_correction(missed: np.ndarray, xy: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the winsorized mean of the readings near each of (n, 2) metres, and its error."""
    if not (is_read := ~np.isnan(missed)).any():
        return np.zeros(len(missed)), np.full(len(missed), _IDLE_CORRECTION / 2)
    read = missed[is_read].clip(*np.percentile(missed[is_read], [5, 95]))
    side = max(_CELL, float(np.ptp(xy, axis=0).max()) / _MOST_CELLS)
    x, y = ((xy - xy.min(axis=0)) // side).astype(int).T
    grids = np.zeros((2, y.max() + 1, x.max() + 1))
    for grid, values in zip(grids, (read, 1)):
        np.add.at(grid, (y[is_read], x[is_read]), values)
    sums, counts = ndimage.convolve(grids, np.ones((1, 3, 3)), mode="constant")[:, y, x]
    means = (sums + _PRIOR_TREES * read.mean()) / (counts + _PRIOR_TREES)
    error = float(read.std()) * (_TREES_A_READING / len(read)) ** 0.5
    belief = means**4 / (means**4 + (_IDLE_CORRECTION**2 + error**2) ** 2)
    return belief * means, np.hypot(error, _ERROR_SHARE * np.maximum(means, 0))


def _closed(heights: np.ndarray) -> np.ndarray:
    """As `ndimage.grey_closing` over 3 × 3 pixels, but quicker, and passing over NaN."""
    for extreme in (np.fmax, np.fmax, np.fmin, np.fmin):
        padded = np.pad(heights, ((1, 1), (0, 0)), "edge")
        heights = extreme(extreme(padded[:-2], padded[2:]), heights).T
    return heights
