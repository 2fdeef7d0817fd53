"""A scene seen on pixels of any other size."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .coarsened import Coarsened
from .scene import Derived, Window

# From this many pixels to one, they are averaged in blocks before they are interpolated.
_LEAST_AVERAGED = 1.6


@dataclass(frozen=True)
class Resampled(Derived):
    """A scene whose pixels are `step` times as wide as another's, counted from the same corner.

    Values are bilinear, and nodata where the nearest pixel is. A window may reach past the scene.
    """

    step: float

    @property
    def shape(self) -> tuple[int, int]:
        """A last row or column that would be mostly outside is left out."""
        rows, columns = (max(math.ceil(side / self.step - 0.5), 1) for side in self.scene.shape)
        return rows, columns

    @property
    def pixel_size(self) -> float:
        return self.scene.pixel_size * self.step

    def read(self, window: Window) -> np.ndarray:
        blocks = Coarsened(self.scene, round(self.step) if self.step > _LEAST_AVERAGED else 1)
        ratio = self.step / blocks.step
        rows, columns = (
            ((np.arange(part.start, part.stop) + 0.5) * ratio - 0.5).clip(0, side - 1)
            for part, side in zip(window.slices, blocks.shape)
        )
        source = Window(
            int(rows[0]), int(columns[0]), *(math.ceil(p[-1]) + 1 for p in (rows, columns))
        )
        values = blocks.read(source)
        if values.shape[1:] != window.shape or ratio != 1:
            values = _interpolated(values, rows - source.top, axis=1)
            values = _interpolated(values, columns - source.left, axis=2)
        values[:, max(self.shape[0] - window.top, 0) :] = np.nan
        values[:, :, max(self.shape[1] - window.left, 0) :] = np.nan
        return values

    def read_highest(self, window: Window) -> Highest:
        """Return the first band's highest value in each pixel, or the nearest if they are finer."""
        blocks = Coarsened(self.scene, max(int(self.step), 1))
        ratio = self.step / blocks.step
        # Under 2 blocks fit across a pixel, so its first and its last are all that it has.
        rows, columns = (
            np.minimum(_first_and_last(part, ratio), side - 1)
            for part, side in zip(window.slices, blocks.shape)
        )
        top, left = int(rows[0, 0]), int(columns[0, 0])
        source = Window(top, left, int(rows[1, -1]) + 1, int(columns[1, -1]) + 1)
        values = blocks.read_maxima(source)[0]
        return Highest(values, rows - top, columns - left, np.array([left, top]), ratio)

    def to_source(self, xy: np.ndarray) -> np.ndarray:
        """Return (n, 2) pixel coordinates in the other scene's, where both have the same rim."""
        last = np.subtract(self.shape[::-1], 1)
        to_rim = np.array(self.scene.shape[::-1]) - last * self.step
        return np.minimum(xy, last) * self.step + np.maximum(xy - last, 0) * to_rim


@dataclass(frozen=True)
class Highest:
    """`rows` and `columns` are (2, n): the first and last of `source` under a window's pixels."""

    source: np.ndarray
    rows: np.ndarray
    columns: np.ndarray
    corner: np.ndarray
    ratio: float

    @cached_property
    def values(self) -> np.ndarray:
        lines = np.fmax(*self.source[self.rows])
        return np.fmax(lines.take(self.columns[0], axis=1), lines.take(self.columns[1], axis=1))

    def places(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Return where the values of these pixels lie, as (n, 2) x and y in the whole scene."""
        y, x = self.rows[[0, 0, 1, 1]][:, rows], self.columns[[0, 1, 0, 1]][:, columns]
        best = np.fmax(self.source[y, x], -np.inf).argmax(axis=0), np.arange(len(rows))
        return (np.column_stack([x[best], y[best]]) + self.corner + 0.5) / self.ratio


def _first_and_last(pixels: slice, ratio: float) -> np.ndarray:
    starts = (np.arange(pixels.start, pixels.stop + 1) * ratio + min(ratio, 1) / 2).astype(int)
    return np.array([starts[:-1], np.maximum(starts[:-1], starts[1:] - 1)])


def _interpolated(values: np.ndarray, places: np.ndarray, axis: int) -> np.ndarray:
    nearest = np.floor(places + 0.5).astype(int)
    beside = np.where(places > nearest, nearest + 1, np.floor(places).astype(int))
    near = values.take(nearest, axis)
    change = values.take(beside, axis) - near
    change[np.isnan(change)] = 0
    change *= np.abs(places - nearest).astype(np.float32).reshape([-1] + [1] * (2 - axis))
    return near + change
