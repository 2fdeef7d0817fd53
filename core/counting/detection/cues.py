"""Signs that a place is the middle of a crown, each as an image. Lengths are in crown diameters."""

from __future__ import annotations

import numpy as np
from scipy import fft
from scipy.special import expit

from ...raster.filters import GAUSSIAN_REACH, smooth
from .appearance import gradient

COVER, SURROUNDINGS, ODDS, SPOKES, RIM, OUTLINE = range(6)

_CORE, _WIDER, _OUTLINE_BLUR = 0.2, 0.4, 0.04
_SPOKE_RADIUS, _OUTLINE_RADIUS, _RIM_RADIUS, _RING_WIDTH = 0.22, 0.35, 0.45, 0.1
_FAINT_OUTLINE = 0.4
REACH = GAUSSIAN_REACH * _WIDER


def crown_cues(
    odds: np.ndarray, edges: np.ndarray, diameter: float, usual_edge: float
) -> np.ndarray:
    """Return (6, rows, columns) cues from the target's log odds and the image's edges.

    They are the target's share of a crown's core and of its surroundings; the core's mean odds;
    edges that point at the place, as a palm's fronds do; edges that circle it; and an outline of
    the target that circles it, which a half-hidden fruit still has.
    """
    share = expit(odds)
    outline = gradient(smooth(share, _OUTLINE_BLUR * diameter))
    outline *= outline / (np.abs(outline) + _FAINT_OUTLINE / diameter)
    inner, rim = _circling(orientations(edges, usual_edge), diameter, _SPOKE_RADIUS, _RIM_RADIUS)
    return np.stack(
        [
            cover(share, diameter),
            smooth(share, _WIDER * diameter),
            smooth(odds, _CORE * diameter),
            -inner,
            rim,
            *_circling(outline, diameter, _OUTLINE_RADIUS),
        ]
    )


def cover(share: np.ndarray, diameter: float) -> np.ndarray:
    """Return the target's share of a crown's core around each pixel."""
    return smooth(share, _CORE * diameter)


def orientations(edges: np.ndarray, usual_edge: float) -> np.ndarray:
    """Square the gradient, so that an edge's two sides agree, and let no one edge dominate."""
    return edges**2 / (np.abs(edges) ** 2 + usual_edge**2)


def usual_strength(edges: list[np.ndarray]) -> float:
    strengths = np.abs(np.concatenate([plane.ravel() for plane in edges]))
    strengths = strengths[strengths > 0]
    return float(np.median(strengths)) if len(strengths) else 1.0


def _circling(field: np.ndarray, diameter: float, *radii: float) -> list[np.ndarray]:
    """Return how far oriented edges on rings round each pixel run along them (+) or across (−)."""
    half = int((max(radii) + 2 * _RING_WIDTH) * diameter) + 1
    y, x = np.mgrid[-half : half + 1, -half : half + 1]
    shape = [fft.next_fast_len(side + 2 * half) for side in field.shape]
    # In double precision, so that the window's size leaves no trace in the result.
    spectrum = fft.fft2(field.astype(complex), shape)
    results = []
    for radius in radii:
        ring = np.exp(-0.5 * ((np.hypot(x, y) / diameter - radius) / _RING_WIDTH) ** 2)
        ring[half, half] = 0
        kernel = ring / ring.sum() * np.exp(-2j * np.arctan2(y, x))
        product = fft.fft(fft.fft(kernel, shape[0], axis=0), shape[1], axis=1)
        product *= spectrum
        result = fft.ifft2(product, overwrite_x=True).real[half:, half:]
        results.append(result[: field.shape[0], : field.shape[1]].astype(np.float32))
    return results
