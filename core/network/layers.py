"""Convolution as matrix products, on float32 arrays of (rows, columns, channels)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .blas import product

# Patches are gathered for this many values at a time, which then stay in the processor's cache.
_CACHED_VALUES = 150_000


class Layer(NamedTuple):
    """`kernel` is (size, size, inputs, outputs). A kernel of even size halves the resolution."""

    kernel: np.ndarray
    bias: np.ndarray

    def __call__(
        self, values: np.ndarray, added: np.ndarray | None = None, *, rectify: bool = True
    ) -> np.ndarray:
        """Convolve with zeros all round, add `added`, and set what is negative to 0."""
        size, outputs = len(self.kernel), len(self.bias)
        stride = 2 - size % 2
        if padding := (size - stride) // 2:
            values = np.pad(values, [(padding, padding)] * 2 + [(0, 0)])
        patches = sliding_window_view(values, (size, size, values.shape[2]))[::stride, ::stride, 0]
        weights = self.kernel.reshape(-1, outputs)
        rows, columns = patches.shape[:2]
        result = np.empty((rows, columns, outputs), np.float32)
        strip = max(_CACHED_VALUES // (columns * len(weights)), 1)
        for top in range(0, rows, strip):
            part = result[top : top + strip]
            gathered = patches[top : top + strip].reshape(-1, len(weights))
            product(gathered, weights, part.reshape(-1, outputs))
            part += self.bias
            if added is not None:
                part += added[top : top + strip]
            if rectify:
                np.maximum(part, 0, out=part)
        return result
