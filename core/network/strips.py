"""Two ways to convolve a strip of rows that is small enough to stay in the processor's cache.

Each takes the strip in `padded`, with zeros all round, and gives the result in an array that the
next strip overwrites.
"""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .blas import prepared, product

_CACHED_VALUES = 150_000

# Six rows of the result come from eight, as a polynomial's values at these points and at infinity.
_POINTS = 0, 1, -1, 2, -2, 0.5, -0.5
_ROWS_IN, _ROWS_OUT = 8, 6


def _at_points(degree: int) -> np.ndarray:
    return np.vstack([np.vander(_POINTS, degree + 1, increasing=True), np.eye(degree + 1)[-1]])


_FOR_KERNEL = _at_points(2).astype(np.float32)
_FOR_VALUES = np.linalg.inv(_at_points(_ROWS_IN - 1)).T.astype(np.float32, "C")
_FOR_RESULT = _at_points(_ROWS_OUT - 1).T.astype(np.float32, "C")


class Gathering:
    """For any kernel: each patch is copied into a row of a matrix (im2col)."""

    def __init__(self, kernel: np.ndarray, bias: np.ndarray, rows: int, columns: int) -> None:
        size, _, inputs, outputs = kernel.shape
        stride, weights = 2 - size % 2, kernel.reshape(-1, outputs)
        self.height = int(np.clip(_CACHED_VALUES // (columns * sum(weights.shape)), 1, rows))
        sides = (stride * (side - 1) + size for side in (self.height, columns))
        self.padded = np.zeros((*sides, inputs), np.float32)
        patches = sliding_window_view(self.padded, (size, size, inputs))
        self._patches = patches[::stride, ::stride, 0]
        self._gathered = np.empty(self._patches.shape, np.float32)
        self._result = np.empty((self.height, columns, outputs), np.float32)
        self._biases = np.tile(bias, (columns, 1))
        matrix = self._gathered.reshape(-1, len(weights))
        self._multiply = prepared(matrix, weights, self._result.reshape(-1, outputs))

    def __call__(self) -> np.ndarray:
        self._gathered[:] = self._patches
        self._multiply()
        self._result += self._biases
        return self._result


class Winograd:
    """For a kernel of 3 × 3, in under half of the multiplications.

    This is the minimal filtering F(6, 3) of Lavin and Gray (2016), down the columns alone. Whole
    rows are then transformed by one matrix product, and no patches have to be gathered.
    """

    def __init__(self, kernel: np.ndarray, bias: np.ndarray, rows: int, columns: int) -> None:
        (inputs, outputs), thirds = kernel.shape[2:], (columns + 4) // 3
        line = 3 * thirds * inputs
        bands = int(np.clip(_CACHED_VALUES // (_ROWS_IN * line), 1, -(-rows // _ROWS_OUT)))
        self.height = bands * _ROWS_OUT
        self.padded = np.zeros((self.height + 2, 3 * thirds, inputs), np.float32)
        by_band = sliding_window_view(self.padded.reshape(-1, line), (_ROWS_IN, line))
        flat = np.zeros((_ROWS_IN, bands * line + 2 * inputs), np.float32)
        transformed = flat[:, : bands * line].reshape(_ROWS_IN, bands, line).swapaxes(0, 1)
        self._transform = prepared(_FOR_VALUES, by_band[::_ROWS_OUT, 0], transformed)

        # Every third column's three neighbours lie end to end, and so are the rows of a matrix.
        triples = sliding_window_view(flat, 3 * inputs, axis=1)[:, ::inputs]
        triples = triples.reshape(_ROWS_IN, -1, 3, 3 * inputs).swapaxes(1, 2)
        weights = product(_FOR_KERNEL, kernel.reshape(3, -1)).reshape(_ROWS_IN, 1, -1, outputs)
        sums = np.empty((_ROWS_IN, bands * thirds, 3, outputs), np.float32)
        self._multiply = prepared(triples, weights, sums.swapaxes(1, 2))

        # Every row of the result takes the value at the point 1 once, so the bias is added there.
        self._at_one, self._biases = sums[1].reshape(bands, -1), np.tile(bias, 3 * thirds)
        result = np.empty((bands, _ROWS_OUT, len(self._biases)), np.float32)
        by_band = sums.reshape(_ROWS_IN, bands, -1).swapaxes(0, 1)
        self._transform_back = prepared(_FOR_RESULT, by_band, result)
        self._result = result.reshape(self.height, -1, outputs)[:, :columns]

    def __call__(self) -> np.ndarray:
        self._transform()
        self._multiply()
        self._at_one += self._biases
        self._transform_back()
        return self._result
