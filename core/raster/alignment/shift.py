"""A shift that may vary from place to place, and a scene with that shift undone."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...runtime.text import tr
from ..scene import Derived, Window


@dataclass(frozen=True, eq=False)
class Shift:
    """How far a raster's content lies from its right place, in metres.

    x runs along the columns and y down the rows. `nodes` is (2, rows, columns): x and y on a
    lattice that starts at the scene's corner, `spacing` metres apart, and is bilinear in between.
    """

    nodes: np.ndarray
    spacing: float = 1.0

    @classmethod
    def uniform(cls, x: float, y: float) -> Shift:
        return cls(np.array([x, y], float).reshape(2, 1, 1))

    @property
    def mean(self) -> tuple[float, float]:
        x, y = self.nodes.mean(axis=(1, 2))
        return float(x), float(y)

    @property
    def longest(self) -> float:
        return float(np.hypot(*self.nodes).max())

    @property
    def variation(self) -> float:
        """The farthest that the shift strays from its mean."""
        return float(np.hypot(*(self.nodes - np.reshape(self.mean, (2, 1, 1)))).max())

    def describe(self) -> str:
        """Return the length and direction in words. Up is north, unless the raster is rotated."""
        x, y = self.mean
        across = tr("{length:.1f} m right") if x > -0.05 else tr("{length:.1f} m left")
        down = tr("{length:.1f} m down") if y > -0.05 else tr("{length:.1f} m up")
        parts = [across.format(length=abs(x)), down.format(length=abs(y))]
        if self.variation >= 0.05:
            parts.append(tr("varying by {length:.1f} m").format(length=self.variation))
        return f"{np.hypot(x, y):.1f} m ({', '.join(parts)})"

    def at(self, xy: np.ndarray, pixel_size: float) -> np.ndarray:
        """Return the shift at (..., 2) pixel coordinates, in pixels of that size.

        What the reference shows at `xy`, the other raster shows at `xy + shift.at(xy, size)`.
        """
        places = np.reshape(xy, (-1, 2)).T[::-1] * (pixel_size / self.spacing)
        parts = [ndimage.map_coordinates(n, places, order=1, mode="nearest") for n in self.nodes]
        return np.column_stack(parts).reshape(np.shape(xy)) / pixel_size


NO_SHIFT = Shift.uniform(0, 0)


@dataclass(frozen=True)
class Shifted(Derived):
    """A scene moved back by its `shift`, on its own grid. What comes from outside it is nodata.

    Values are bilinear, and nodata where the nearest pixel is. With `nearest` they are that
    pixel's, which keeps the heights of tops.
    """

    shift: Shift
    nearest: bool = False

    def read(self, window: Window) -> np.ndarray:
        if not self.shift.nodes.any() or 0 in window.shape:
            return self.scene.read(window)
        rows, columns = self._sources(window)
        last_row, last_column = np.subtract(self.shape, 1)
        outside = (rows < -0.5) | (rows >= last_row + 0.5)
        outside = outside | (columns < -0.5) | (columns >= last_column + 0.5)
        rows, columns = rows.clip(0, last_row), columns.clip(0, last_column)
        top, left = int(rows.min()), int(columns.min())
        bottom, right = int(np.ceil(rows.max())) + 1, int(np.ceil(columns.max())) + 1
        source = self.scene.read(Window(top, left, bottom, right))
        values = _sampled(source, rows - top, columns - left, self.nearest)
        values[:, outside] = np.nan
        return values

    def _sources(self, window: Window) -> tuple[np.ndarray, np.ndarray]:
        """Return the rows and columns to read, in shapes that broadcast to the window's."""
        rows, columns = np.ogrid[window.slices]
        if self.shift.nodes.size == 2:
            x, y = self.shift.nodes / self.pixel_size
        else:
            centres = np.stack(np.broadcast_arrays(columns + 0.5, rows + 0.5), axis=-1)
            x, y = np.moveaxis(self.shift.at(centres, self.pixel_size), -1, 0)
        return rows + y, columns + x


def _sampled(
    source: np.ndarray, rows: np.ndarray, columns: np.ndarray, nearest: bool
) -> np.ndarray:
    flat, width = source.reshape(len(source), -1), source.shape[2]

    def pixels(row: np.ndarray, column: np.ndarray) -> np.ndarray:
        return flat.take(row.astype(np.intp) * width + column.astype(np.intp), axis=1)

    near = pixels(rows + 0.5, columns + 0.5)
    if nearest:
        return near
    values = near.copy()
    down, across = (rows % 1).astype(np.float32), (columns % 1).astype(np.float32)
    for row, row_weight in (rows, 1 - down), (np.ceil(rows), down):
        for column, column_weight in (columns, 1 - across), (np.ceil(columns), across):
            change = pixels(row, column) - near
            change[np.isnan(change)] = 0
            values += change * (row_weight * column_weight)
    return values
