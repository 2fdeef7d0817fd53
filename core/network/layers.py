"""Convolution layers, on float32 arrays of (rows, columns, channels)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .strips import Gathering, Winograd


class Layer(NamedTuple):
    """`kernel` is (size, size, inputs, outputs). A kernel of even size halves the resolution."""

    kernel: np.ndarray
    bias: np.ndarray

    def __call__(
        self, values: np.ndarray, added: np.ndarray | None = None, *, rectify: bool = True
    ) -> np.ndarray:
        """Convolve with zeros all round, add `added`, and set what is negative to 0."""
        result = np.empty((*self._sides(values), len(self.bias)), np.float32)
        # numpy compares with a row several times as fast as with a number.
        floor = np.full(result.shape[1:], 0 if rectify else -np.inf, np.float32)
        for rows, strip in self.strips(values):
            if added is not None:
                strip += added[rows]
            np.maximum(strip, floor, out=result[rows])
        return result

    def strips(self, values: np.ndarray) -> Iterator[tuple[slice, np.ndarray]]:
        """Yield some rows of the bare convolution at a time, in one array that is used again."""
        size, (rows, columns) = len(self.kernel), self._sides(values)
        if values.shape[2] != self.kernel.shape[2]:
            raise ValueError(f"{values.shape} does not fit a kernel of {self.kernel.shape}")
        convolve = (Winograd if size == 3 else Gathering)(*self, rows, columns)
        margin, padded = (size - self.stride) // 2, convolve.padded
        for top in range(0, rows, convolve.height):
            first = top * self.stride - margin
            part, above = values[max(first, 0) : first + len(padded)], max(-first, 0)
            padded[above : above + len(part), margin : margin + part.shape[1]] = part
            padded[above + len(part) :] = 0
            yield slice(top, top + convolve.height), convolve()[: rows - top]

    @property
    def stride(self) -> int:
        return 2 - len(self.kernel) % 2

    def _sides(self, values: np.ndarray) -> tuple[int, int]:
        return len(values) // self.stride, values.shape[1] // self.stride
