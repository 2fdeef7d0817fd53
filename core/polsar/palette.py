"""Map colours that stay near the Pauli colours, but apart from white and from each other."""

from __future__ import annotations

import numpy as np

# The weakest of red, green and blue is at most this, or a class would pass for nodata on paper.
_PALEST = 185
# Distances in Oklab, where about 0.02 can just be seen. The wider one is plain even between
# patches that do not touch; `_ROOM` over the cube root of their number is what many colours get.
_PLAIN_GAP, _ROOM = 0.11, 0.3
_LEVELS = np.linspace(10, 255, 20).round()

# Ottosson's (2020) matrices from linear sRGB to cone responses, and from their cube roots to Oklab.
_TO_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]])
_TO_OKLAB = np.array(
    [[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]
)


def off_white(colours: np.ndarray) -> np.ndarray:
    """Return (n, 3) bytes with the palest darkened."""
    return colours - (np.maximum(colours.min(axis=1, keepdims=True), _PALEST) - _PALEST)


def kept_apart(colours: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Return (n, 3) bytes, each moved as little as keeps it apart from those of larger groups."""
    grid = np.stack(np.meshgrid(*[_LEVELS.astype(np.uint8)] * 3), axis=-1).reshape(-1, 3)
    choices = np.vstack([off_white(colours), grid[grid.min(axis=1) <= _PALEST]])
    places = _oklab(choices)
    gap = min(_PLAIN_GAP, _ROOM / np.cbrt(max(len(colours), 1)))
    clearance, chosen = np.full(len(choices), np.inf), np.arange(len(colours))
    for group in np.argsort(-sizes, kind="stable"):
        free = np.flatnonzero(clearance >= min(gap, clearance.max()))
        chosen[group] = free[np.linalg.norm(places[free] - places[group], axis=1).argmin()]
        clearance = np.minimum(clearance, np.linalg.norm(places - places[chosen[group]], axis=1))
    return choices[chosen]


def _oklab(colours: np.ndarray) -> np.ndarray:
    levels = colours / 255
    linear = np.where(levels > 0.04045, ((levels + 0.055) / 1.055) ** 2.4, levels / 12.92)
    return np.cbrt(linear @ _TO_CONES.T) @ _TO_OKLAB.T
