"""Random fields, cut from a few that are made once."""

from __future__ import annotations

from functools import cache

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

PIXEL = 0.2
"""In metres."""

_SIDE = 512
_GRAINS = 2.0 ** np.arange(-1, 5.1, 0.5)


def noise(rng: np.random.Generator, shape: tuple[int, ...], grain: float) -> np.ndarray:
    """Return a field of deviation 1, with features about `grain` pixels in radius."""
    return _cut(rng, _smooth_noise(_nearest_grain(grain)), shape)


def rough_noise(rng: np.random.Generator, shape: tuple[int, ...], grain: float) -> np.ndarray:
    """As `noise`, with finer features on top."""
    coarse, middle, fine = (s * noise(rng, shape, grain * s**2) for s in (1, 0.6, 0.35))
    return (coarse + middle + fine) / 1.2


def lobes(rng: np.random.Generator, shape: tuple[int, ...], radius: float) -> np.ndarray:
    """Return round bumps of about `radius` pixels with creases between, from -1 to 0.5."""
    return _cut(rng, _worley(_nearest_grain(max(radius, 1.0))), shape)


def _nearest_grain(grain: float) -> float:
    return float(_GRAINS[np.abs(np.log(_GRAINS / grain)).argmin()])


@cache
def _smooth_noise(grain: float) -> np.ndarray:
    white = np.random.default_rng(round(grain * 100)).normal(size=(_SIDE, _SIDE))
    field = ndimage.gaussian_filter(white, grain, mode="wrap")
    return ((field - field.mean()) / field.std()).astype(np.float32)


@cache
def _worley(radius: float) -> np.ndarray:
    rng = np.random.default_rng(round(radius * 100))
    middles = rng.uniform(0, _SIDE, (round((_SIDE / radius) ** 2 / np.pi), 2))
    pixels = np.indices((_SIDE, _SIDE)).reshape(2, -1).T
    distances = cKDTree(middles, boxsize=_SIDE).query(pixels)[0].reshape(_SIDE, _SIDE)
    return np.maximum(0.5 - 0.5 * (distances / radius) ** 2, -1).astype(np.float32)


def _cut(rng: np.random.Generator, field: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    top, left = (rng.integers(_SIDE - side + 1) for side in shape)
    return field[top : top + shape[0], left : left + shape[1]]
