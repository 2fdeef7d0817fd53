"""The usable pixels of a scene, each with a matrix that has a logarithm of its determinant."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from . import matrices
from .groups import Groups

# Files hold seven digits, so an eigenvalue much under this share of the power is rounding.
_LEAST_EIGENVALUE = 1e-6
_FIRST_LOADING = 1e-4
_BLOCK = 1 << 15


@dataclass(frozen=True)
class RadarPixels:
    """`planes` is (elements, valid pixels in scan order), positive definite, in float64."""

    valid: np.ndarray
    planes: np.ndarray

    def __len__(self) -> int:
        return self.planes.shape[1]

    def groups(self) -> Groups:
        return Groups(self.planes, np.ones(len(self)))

    def image(self, values: np.ndarray, fill: int = 0) -> np.ndarray:
        """Lay one value for each pixel out on the scene."""
        image = np.full(self.valid.shape, fill, values.dtype)
        image[self.valid] = values
        return image


def usable_pixels(scene: np.ndarray, progress: Progress = SILENT) -> RadarPixels:
    """Leave out the pixels of (elements, rows, columns) with NaN or no power; mend the singular.

    A singular matrix, as a single look gives, takes the mean of its 3 × 3 window. If that is
    singular too, as with a dead channel, a little of its power is added to the diagonal.
    """
    with np.errstate(invalid="ignore"):
        valid = np.isfinite(scene).all(axis=0) & (matrices.span(scene) > 0)
    planes = scene.reshape(len(scene), -1).compress(valid.ravel(), axis=1).astype(float)
    positions = np.flatnonzero(valid)
    n_mended = 0
    for start in range(0, len(positions), _BLOCK):
        progress.update(start / len(positions))
        singular = start + np.flatnonzero(_is_singular(planes[:, start : start + _BLOCK]))
        planes[:, singular] = _loaded(_window_means(scene, valid, positions[singular]))
        n_mended += len(singular)
    if n_mended:
        message = tr(
            "{count:,} of {total:,} pixels have a singular matrix, as single-look data do. "
            "Each takes the mean of its 3 × 3 window."
        )
        progress.info(message.format(count=n_mended, total=len(positions)))
    return RadarPixels(valid, planes)


def _is_singular(planes: np.ndarray) -> np.ndarray:
    power = matrices.span(planes)
    minors = matrices.span(matrices.adjugate(planes))
    # The determinant over the sum of the minors is about the smallest eigenvalue.
    flat = matrices.determinant(planes) <= _LEAST_EIGENVALUE * power * minors
    return flat | (minors <= _LEAST_EIGENVALUE * power ** (matrices.order(planes) - 1))


def _window_means(scene: np.ndarray, valid: np.ndarray, positions: np.ndarray) -> np.ndarray:
    rows, columns = np.divmod(positions, valid.shape[1])
    sums, counts = np.zeros((len(scene), len(positions))), np.zeros(len(positions))
    for down, across in np.ndindex(3, 3):
        row = (rows + down - 1).clip(0, valid.shape[0] - 1)
        column = (columns + across - 1).clip(0, valid.shape[1] - 1)
        sums += np.where(valid[row, column], scene[:, row, column], 0)
        counts += valid[row, column]
    return sums / counts


def _loaded(planes: np.ndarray) -> np.ndarray:
    pending, loading = np.arange(planes.shape[1]), _FIRST_LOADING
    while len(pending := pending[_is_singular(planes[:, pending])]):
        power = matrices.span(planes[:, pending])
        planes[np.ix_(matrices.diagonal(planes), pending)] += loading * power
        loading *= 10
    return planes
