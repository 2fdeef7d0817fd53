"""Height growth, its noise, and the correction for a flight that misses more of the tops."""

from __future__ import annotations

import numpy as np

from ..runtime.progress import Progress
from ..runtime.text import tr
from .findings import Findings
from .missed_tops import smooth_correction
from .pixels import CrownPixels

READINGS = np.dtype(
    [(name, "f4") for name in ("top", "growth", "sunk", "fallen", "missed", "scatter", "pixels")]
)
"""What is read off one crown. `missed` is how much lower the second flight sees it, for want of
pulses; `scatter` is the standard deviation of its pixels' changes."""

_TOP_SHARE = 0.25
"""Growth is that of this share of a crown's highest pixels, which is steadier than its top."""

# Fitted to five clouds, split into parts of 1 to 4 times each other's density.
# The noise is the first times the scatter, over the number of pixels to the second power.
_NOISE_GAIN, _NOISE_POWER = 0.85, 0.35
# The error that all trees share even in like flights, as outlines follow the first one's noise: so
# many metres, and this share of that noise.
_LEAST_BIAS, _BIAS_SHARE = 0.08, 0.2
# In metres: the most that a flight of a quarter of the density missed, and the least worth a word.
_MOST_EXCESS, _WORTH_TELLING = 1.0, 0.1


def measure_growth(pixels: CrownPixels, before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Return each crown's `READINGS`, but for `fallen` and `missed`, from two windows."""
    readings = np.zeros(pixels.count, READINGS)
    first, second = pixels.take(before), pixels.take(after)
    change = second - first
    readings["scatter"] = np.sqrt(np.maximum(pixels.mean(change**2) - pixels.mean(change) ** 2, 0))
    first, second = first[pixels.falling(first)], second[pixels.falling(second)]
    readings["top"], readings["pixels"] = pixels.first(first), pixels.sizes
    readings["growth"] = pixels.mean(second - first, pixels.leading(_TOP_SHARE))
    is_upper = pixels.leading(0.5)
    upper = np.maximum(pixels.mean(first, is_upper), 0.01)
    readings["sunk"] = pixels.mean(first - second, is_upper) / upper
    return readings


def settle_growth(
    found: Findings, readings: np.ndarray, xy: np.ndarray, level_error: float, progress: Progress
) -> None:
    """Raise the tops of a sparser later flight, and give the standing trees' growth its errors."""
    if not (standing := found.has_growth).any():
        return
    own = readings[standing]
    correction, error = smooth_correction(own["missed"], xy[standing])
    # Crowns that have widened read like a sparse first flight, so that is only allowed for.
    raised, excess = np.maximum(correction, 0), np.clip(-correction, 0, _MOST_EXCESS)
    found.h_after[standing] += raised
    found.excess[standing] = excess
    variance = (own["scatter"] ** 2 + np.mean(own["scatter"] ** 2)) / 2
    found.noise[standing] = _NOISE_GAIN * np.sqrt(variance) / own["pixels"] ** _NOISE_POWER
    outlined = _LEAST_BIAS**2 + _BIAS_SHARE**2 * np.mean(found.noise[standing] ** 2)
    found.bias[standing] = np.sqrt(error**2 + level_error**2 + outlined)
    if raised.mean() >= _WORTH_TELLING:
        message = tr("The later flight misses more of the tops, so they are raised by {by:.2f} m.")
        progress.info(message.format(by=raised.mean()))
    if excess.mean() >= _WORTH_TELLING:
        message = tr(
            "The crowns are fuller in the later flight. Either they have widened, or the earlier "
            "flight is the sparser and growth is overstated by {by:.2f} m. The interval covers "
            "both."
        )
        progress.info(message.format(by=excess.mean()))
