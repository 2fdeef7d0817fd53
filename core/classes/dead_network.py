"""Three small convolutional networks that tell a leafless crown by its colour and its form."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..network import Layer
from ..network.blas import one_thread, product

SHIPPED_FILE = Path(__file__).with_name("dead.npz")
CHIP_CELLS, CHIP_SPREADS = 38, (1.25, 1.0, 0.75)
"""Each network sees a crown's bounding box, grown by its own spread, on so many cells a side."""

Ensemble = Sequence[Sequence[Layer]]

_MIDDLE = slice(CHIP_CELLS // 4, -CHIP_CELLS // 4)
# As a share of the crown's brightness. Added before the logarithm, it quiets the noise in shadow.
_HAZE = 0.1
_CHIPS_AT_A_TIME = 16


def planes(chips: np.ndarray) -> np.ndarray:
    """Return the (..., cells, cells, 3) input for (3, ..., cells, cells) red, green and blue.

    The planes are brightness, and green over red and over blue, as logarithms. They are the same
    for any exposure or bit depth. Nodata is given the crown's mean colour.
    """
    chips = np.maximum(chips, 0)
    middles = chips[..., _MIDDLE, _MIDDLE]
    known = np.maximum(np.isfinite(middles).sum(axis=(-2, -1), keepdims=True), 1)
    colours = (np.nansum(middles, axis=(-2, -1), keepdims=True) / known).astype(np.float32)
    np.copyto(chips, colours, where=np.isnan(chips))
    chips /= np.maximum(colours[:2].mean(axis=0), np.float32(1e-12))
    red, green, blue = np.log(chips + np.float32(_HAZE))
    return np.stack([red + green, 8 * (green - red), 8 * (green - blue)], axis=-1)


def log_odds(chips: np.ndarray, ensemble: Ensemble) -> np.ndarray:
    """Return the mean log odds of a dead crown, for (3, n, spreads, cells, cells) chips."""
    found = np.zeros(chips.shape[1:3])
    with one_thread():
        for first in range(0, len(found), _CHIPS_AT_A_TIME):
            part = slice(first, first + _CHIPS_AT_A_TIME)
            for member, layers in enumerate(ensemble):
                values = planes(chips[:, part, member])
                for layer in layers[:-1]:
                    values = np.maximum(_convolved(values, layer), 0)
                found[part, member] = _convolved(values, layers[-1]).mean(axis=(1, 2, 3))
    return found.mean(axis=1)


@cache
def shipped_ensemble() -> Ensemble:
    """The file has kernel0, bias0 and so on, each stacked over the networks."""
    with np.load(SHIPPED_FILE, allow_pickle=False) as arrays:
        depths = range(len(arrays.files) // 2)
        return list(zip(*(map(Layer, arrays[f"kernel{n}"], arrays[f"bias{n}"]) for n in depths)))


def _convolved(values: np.ndarray, layer: Layer) -> np.ndarray:
    """Convolve many chips with no padding. A kernel of even size halves the resolution."""
    size = len(layer.kernel)
    stride = 2 - size % 2
    windows = sliding_window_view(sliding_window_view(values, size, 1), size, 2)
    windows = windows[:, ::stride, ::stride]
    kernel = layer.kernel.reshape(-1, len(layer.bias))
    rows = np.moveaxis(windows, 3, -1).reshape(-1, len(kernel))
    return (product(rows, kernel) + layer.bias).reshape(*windows.shape[:3], -1)
