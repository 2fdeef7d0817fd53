"""The alignment in height: how far one raster's open ground lies above another's."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...runtime.progress import SILENT, Progress
from ..gaps import dilated
from ..scene import Scene, Window
from ..tiling import sample_windows
from .drift import fit_drift

# In metres: the side of a square that gives one reading, and what stands too high for open ground.
_SQUARE, _HIGHEST_HERB = 48.0, 1.5
_MOST_SQUARES, _MOST_PIXELS, _FEWEST_OPEN = 100, 1_500_000, 20
# Herbs and slash come and go, so the ground is this percentile of what is open.
_GROUND_PERCENTILE = 10
# In metres. A canopy model whose lowest heights are so near to 0 stands on its own ground.
_ON_ZERO = 0.1
# In metres. To `fit_drift`, a tenth of this is of no account.
_STEP = 0.3


@dataclass(frozen=True, eq=False)
class Rise:
    """Metres on a lattice of `nodes`, as in `Shift`, with the standard `error` of their mean."""

    nodes: np.ndarray
    spacing: float = 1.0
    error: float = 0.0

    @property
    def mean(self) -> float:
        return float(self.nodes.mean())

    @property
    def variation(self) -> float:
        return float(np.abs(self.nodes - self.mean).max())

    def over(self, window: Window, pixel_size: float) -> np.ndarray:
        """Return the rise at a window's pixels, in a shape that broadcasts to it."""
        if self.nodes.size == 1:
            return self.nodes.astype(np.float32)
        places = (np.mgrid[window.slices] + 0.5) * (pixel_size / self.spacing)
        return ndimage.map_coordinates(self.nodes, places, np.float32, order=1, mode="nearest")


NO_RISE = Rise(np.zeros((1, 1)))


def level(reference: Scene, other: Scene, progress: Progress = SILENT) -> Rise | None:
    """Find how far `other` lies above `reference`, or None if they share no open ground.

    Both are on one grid and in register, and the reference holds heights above the ground.

    >>> from ..scene import ArrayScene
    >>> heights = np.kron(np.eye(4) * 20, np.ones((10, 10)))
    >>> level(ArrayScene(heights), ArrayScene(1.1 * heights + 0.5)).mean
    0.5
    """
    size = reference.pixel_size
    side = max(round(_SQUARE / size), 16)
    places, rises, seen = [], [], 0
    for window in sample_windows(reference.shape, side):
        progress.check()
        first = reference.read(window)[0]
        if np.isnan(first).all():
            continue
        if (rise := _rise_in(first, other.read(window)[0])) is not None:
            places.append([window.left + window.right, window.top + window.bottom])
            rises.append(rise)
        if (seen := seen + 1) >= min(_MOST_SQUARES, max(_MOST_PIXELS / side**2, 12)):
            break
    if not rises:
        return None
    readings, middle = np.array(rises), float(np.median(rises))
    error = 1.86 * float(np.median(np.abs(readings - middle))) / len(rises) ** 0.5
    extent = np.array(reference.shape[::-1]) * size
    twice = np.column_stack([readings, readings])
    if drift := fit_drift(np.array(places) * size / 2, twice, extent, _STEP):
        return Rise(drift.nodes[0], drift.spacing, error)
    return Rise(np.full((1, 1), middle), error=error)


def _rise_in(first: np.ndarray, second: np.ndarray) -> float | None:
    known = ~np.isnan(first + second)
    is_open = known & ~dilated(first > _HIGHEST_HERB, 1)
    if np.count_nonzero(is_open) < _FEWEST_OPEN:
        return None
    if all(abs(np.percentile(values[known], 1)) < _ON_ZERO for values in (first, second)):
        return 0.0
    low, high = (np.percentile(values[is_open], _GROUND_PERCENTILE) for values in (first, second))
    return float(high - low)
