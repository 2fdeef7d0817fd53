"""How a matrix scatters: its entropy and alpha, and its power by mechanism."""

from __future__ import annotations

import numpy as np
from scipy.special import entr

from . import matrices

SURFACE, VOLUME, DOUBLE_BOUNCE = MECHANISMS = "surface", "volume", "double bounce"


def entropy_and_alpha(planes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the entropy, 0 to 1, and the mean alpha, 0° to 90°, of (elements, n) matrices.

    They are Cloude and Pottier's (1997). Of two channels, alpha only tells which has the power.
    """
    values, vectors = np.linalg.eigh(matrices.to_complex(planes))
    shares = values.clip(0) / values.clip(0).sum(axis=1, keepdims=True)
    alphas = np.degrees(np.arccos(np.abs(vectors[:, 0]).clip(0, 1)))
    return entr(shares).sum(axis=1) / np.log(matrices.order(planes)), (shares * alphas).sum(axis=1)


def mechanism_shares(planes: np.ndarray) -> np.ndarray:
    """Return the (3, n) shares of `MECHANISMS` in the power of (9, n) T3 matrices.

    This is Yamaguchi's decomposition with rotation (2011), for a cloud of random dipoles. What the
    shares lack of 1 is helix scattering. Alpha would not do: an even mix of surface and double
    bounce, as in a town, has the alpha of a canopy.
    """
    t11, t12_real, t12_imag, t13_real, t13_imag, t22, t23_real, t23_imag, t33 = planes
    # Turned about the line of sight to the least T33, or slopes and slanting walls pass for volume.
    turn = np.arctan2(2 * t23_real, t22 - t33) / 2
    t12 = (t12_real + 1j * t12_imag) * np.cos(turn) + (t13_real + 1j * t13_imag) * np.sin(turn)
    bounce = np.hypot(t22 - t33, 2 * t23_real)
    least_t33, span = (t22 + t33 - bounce) / 2, matrices.span(planes)

    helix = 2 * np.minimum(np.abs(t23_imag), least_t33)
    volume = np.minimum(4 * least_t33 - 2 * helix, span - helix)
    surface, rest = t11 - volume / 2, span - helix - volume
    # The stronger of the two takes the power that they have in common.
    stronger = np.where(surface > bounce, surface, -bounce)
    common = np.divide(np.abs(t12) ** 2, stronger, out=np.zeros(len(span)), where=stronger != 0)
    surface = np.clip(surface + common, 0, rest)
    return np.array([surface, volume, rest - surface]) / span
