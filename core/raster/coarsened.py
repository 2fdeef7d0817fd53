"""A scene seen at a lower resolution."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from .filters import block_means, reduce_blocks
from .scene import Derived, Window

_MOST_PIXELS_READ = 4_000_000


@dataclass(frozen=True)
class Coarsened(Derived):
    """A scene whose pixels are the means of `step` × `step` pixels of another.

    Specks of nodata vanish, while a wide area of it takes every block that it touches.
    """

    step: int

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.scene.shape
        return -(-rows // self.step), -(-columns // self.step)

    @property
    def pixel_size(self) -> float:
        return self.scene.pixel_size * self.step

    def read(self, window: Window) -> np.ndarray:
        if self.step == 1:
            return self.scene.read(window)
        outer = window.grown(1, self.shape)
        means, gaps = [], []
        for strip in self._strips(outer):
            means.append(block_means(strip, self.step))
            gaps.append(reduce_blocks(np.logical_or, np.isnan(strip[0]), self.step))
        values, has_gap = np.concatenate(means, axis=1), np.concatenate(gaps)
        if has_gap.any():
            values[:, has_gap & ndimage.maximum_filter(np.isnan(values[0]), 3)] = np.nan
        rows, columns = window.within(outer).slices
        return values[:, rows, columns]

    def read_maxima(self, window: Window) -> np.ndarray:
        """As `read`, with each block's highest value."""
        strips = self._strips(window)
        return np.concatenate([reduce_blocks(np.fmax, s, self.step) for s in strips], axis=1)

    def _strips(self, window: Window) -> Iterator[np.ndarray]:
        top, left, bottom, right = (self.step * edge for edge in window)
        bottom, right = min(bottom, self.scene.shape[0]), min(right, self.scene.shape[1])
        height = self.step * max(_MOST_PIXELS_READ // (self.step * (right - left)), 1)
        for row in range(top, bottom, height):
            yield self.scene.read(Window(row, left, min(row + height, bottom), right))
