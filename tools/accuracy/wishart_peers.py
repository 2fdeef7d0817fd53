"""The usual unsupervised radar classifiers: H/α-Wishart and H/A/α-Wishart after a boxcar."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ...core.polsar.groups import Groups
from ...core.polsar.matrices import determinant, inverse_form, to_complex
from ...core.polsar.pixels import RadarPixels

_WINDOW, _ITERATIONS = 5, 10
_ENTROPY_LIMITS = 0.5, 0.9
# The degrees that part the zones at low, middling and high entropy; the last has two zones.
_ALPHA_LIMITS = np.array([[42.5, 47.5], [40, 50], [0, 55]])


def wishart_classes(pixels: RadarPixels) -> tuple[np.ndarray, np.ndarray]:
    """Return images of 8 H/α-Wishart and 16 H/A/α-Wishart classes of T3 pixels, from 1."""
    cover = ndimage.uniform_filter(pixels.valid.astype(float), _WINDOW)[pixels.valid]
    planes = np.array(
        [ndimage.uniform_filter(pixels.image(p), _WINDOW)[pixels.valid] for p in pixels.planes]
    )
    planes /= cover
    values, vectors = np.linalg.eigh(to_complex(planes))
    shares = values / values.sum(axis=1, keepdims=True)
    entropy = -(shares * np.log(shares)).sum(axis=1) / np.log(3)
    alpha = (shares * np.degrees(np.arccos(np.abs(vectors[:, 0]).clip(0, 1)))).sum(axis=1)
    anisotropy = (values[:, 1] - values[:, 0]) / (values[:, 1] + values[:, 0])
    level = np.searchsorted(_ENTROPY_LIMITS, entropy)
    eight = _reassigned(planes, 3 * level + (alpha[:, None] > _ALPHA_LIMITS[level]).sum(axis=1))
    sixteen = _reassigned(planes, 2 * eight + (anisotropy > 0.5))
    return pixels.image(eight + 1), pixels.image(sixteen + 1)


def _reassigned(planes: np.ndarray, labels: np.ndarray) -> np.ndarray:
    everyone = Groups(planes, np.ones(len(labels)))
    for _ in range(_ITERATIONS):
        centres = everyone.pooled(np.unique(labels, return_inverse=True)[1]).means
        labels = (planes.T @ inverse_form(centres) + np.log(determinant(centres))).argmin(axis=1)
    return labels
