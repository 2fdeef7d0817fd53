"""The pixels of many crowns in one window, and statistics of each crown's."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..classes.footprints import CELLS, Footprints
from ..geometry.scanlines import ranges
from ..raster.scene import Window

# As a share of the radius. The rim is left out, since neighbours overhang it and outlines err.
CORE = 0.75


@dataclass(frozen=True)
class CrownPixels:
    """Flat `places` in a window, with the crown that `owners` each in rising order, of `count`."""

    owners: np.ndarray
    places: np.ndarray
    count: int

    @classmethod
    def of(cls, crowns: Footprints, window: Window, reach: float = np.inf) -> CrownPixels:
        """Take the pixels of each crown within `reach` radii of its middle, or the middle one."""
        middles, half = crowns.centres, crowns.sides / 2
        limits = [window.left, window.top], [window.right, window.bottom]
        # Rounded, so that the last digits of a reprojected outline change nothing.
        low, high = (
            np.floor(middles + side * min(reach, 1) * half + 0.501).clip(*limits).astype(np.int32)
            for side in (-1, 1)
        )
        crown, rows = ranges(low[:, 1], high[:, 1])
        down = (rows + 0.501 - middles[crown, 1]) / half[crown, 1]
        line, columns = ranges(low[crown, 0], high[crown, 0])
        owners = crown[line]
        across = (columns + 0.501 - middles[owners, 0]) / half[owners, 0]
        y, x = (((at + 1) * CELLS / 2).astype(int).clip(0, CELLS - 1) for at in (down, across))
        inside = crowns.masks.take((crown * CELLS + y)[line] * CELLS + x)
        inside &= across**2 + (down**2)[line] <= reach**2
        owners, rows, columns = owners[inside], rows[line[inside]], columns[inside]

        x, y = np.floor(middles).astype(int).T
        bare = np.flatnonzero(window.contains(y, x) & (np.bincount(owners, None, len(x)) == 0))
        at = np.searchsorted(owners, bare)
        rows, columns = np.insert(rows, at, y[bare]), np.insert(columns, at, x[bare])
        places = (rows - window.top) * window.shape[1] + columns - window.left
        return cls(np.insert(owners, at, bare), places, len(crowns))

    def __getitem__(self, kept: np.ndarray) -> CrownPixels:
        return CrownPixels(self.owners[kept], self.places[kept], self.count)

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.owners, minlength=self.count)

    @cached_property
    def starts(self) -> np.ndarray:
        return np.cumsum(self.sizes) - self.sizes

    def take(self, image: np.ndarray) -> np.ndarray:
        return image.take(self.places)

    def mask(self, shape: tuple[int, int]) -> np.ndarray:
        marks = np.zeros(shape, bool)
        marks.put(self.places, True)
        return marks

    def mean(self, values: np.ndarray, where: np.ndarray | None = None) -> np.ndarray:
        """Return each crown's mean of a value for each pixel, or NaN if it has none."""
        owners = self.owners if where is None else self.owners[where]
        sizes = self.sizes if where is None else np.bincount(owners, minlength=self.count)
        sums = np.bincount(owners, values if where is None else values[where], self.count)
        return sums / np.where(sizes > 0, sizes, np.nan)

    def falling(self, values: np.ndarray) -> np.ndarray:
        """Return the order that puts each crown's values, with no NaN, from high to low."""
        span = float(np.ptp(values)) + 1 if len(values) else 1
        return np.argsort(self.owners * span - values, kind="stable")

    def first(self, values: np.ndarray, share: float = 0) -> np.ndarray:
        """Return each crown's first value, or that `share` of the way along; NaN if it has none."""
        at = np.where(self.sizes > 0, self.starts + (share * self.sizes).astype(int), -1)
        return np.append(values, np.nan)[at]

    def leading(self, share: float) -> np.ndarray:
        """Mark the first `share` of each crown's places, and at least one."""
        ends = self.starts + np.ceil(share * self.sizes)
        return np.arange(len(self.owners)) < ends[self.owners]
