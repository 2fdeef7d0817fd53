"""The grid of cells that lies over a raster's pixels."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..raster.scene import Scene, Window

# In pixels: what rounding in a raster's georeferencing may add to a whole number.
_ROUNDING = 1e-3


@dataclass(frozen=True)
class Cells:
    """Squares of `size` metres, or `step` pixels, from the pixel coordinates `corner` (x, y).

    `step` need not be whole: a pixel belongs to the cell that holds its centre.
    """

    size: float
    step: float
    corner: tuple[float, float]
    shape: tuple[int, int]

    @classmethod
    def over(cls, scene: Scene, size: float, anchor: tuple[float, float] = (0, 0)) -> Cells:
        """Return the cells that cover a scene, on lines that run through the point `anchor`."""
        step = size / scene.pixel_size
        x, y = (at - step * math.ceil((at - _ROUNDING) / step) for at in anchor)
        rows, columns = (
            math.ceil((length - start - _ROUNDING) / step)
            for length, start in zip(scene.shape, (y, x))
        )
        return cls(size, step, (x, y), (rows, columns))

    def pixels(self, cells: Window) -> Window:
        """Return the pixels of some cells, which may reach past the raster."""
        rows, columns = self._edges(cells)
        return Window(int(rows[0]), int(columns[0]), int(rows[-1]), int(columns[-1]))

    def patches(self, values: np.ndarray, cells: Window, missing: float) -> np.ndarray:
        """Return a row for each cell of the values in its `pixels`, filled up with `missing`."""
        for axis, edges in enumerate(self._edges(cells)):
            widths = np.diff(edges)
            # Each narrower cell gets one more line of pixels at its end.
            if len(ends := edges[1:][widths < widths.max()] - edges[0]):
                values = np.insert(values, ends, missing, axis)
        rows, columns = cells.shape
        blocks = values.reshape(rows, len(values) // rows, columns, -1)
        return blocks.swapaxes(1, 2).reshape(rows * columns, -1)

    def _edges(self, cells: Window) -> list[np.ndarray]:
        spans = (cells.top, cells.bottom, self.corner[1]), (cells.left, cells.right, self.corner[0])
        return [
            np.ceil(start + self.step * np.arange(first, last + 1) - 0.5 - _ROUNDING).astype(int)
            for first, last, start in spans
        ]
