"""The crown diameter, estimated from how the image changes outwards from the target's samples."""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from ...geometry.shapes import middles
from ...raster.scene import Scene
from ...runtime.progress import SILENT, Progress
from ..training import Training
from .appearance import Appearance, learn_appearance
from .cues import orientations, usual_strength
from .surroundings import WORKING_DIAMETER, Scaled, thinned, to_working_scale, widths

_MOST_SAMPLES_A_CLASS = 16
_NARROWEST, _WIDEST_FROM_POINTS = 4.0, 400.0
_TRIALS_AN_OCTAVE = 6


def estimate_diameter(
    scene: Scene, training: Training, target: int, progress: Progress = SILENT
) -> float:
    """Return the diameter in pixels that best fits the samples' surroundings, taken ring by ring.

    A crown ends where the target's colour ends, where edges circle it, or where spokes stop.
    """
    training = thinned(training, _MOST_SAMPLES_A_CLASS)
    drawn = float(np.median(widths(training)[training.codes == target]))
    widest = max(min(6 * drawn if drawn > 8 else _WIDEST_FROM_POINTS, min(scene.shape) / 2), 8)
    octaves = WORKING_DIAMETER * 2.0 ** np.arange(-2, 12)
    octaves = octaves[(octaves < widest * 2**0.5) & (octaves > min(drawn, widest) / 8)]
    best, best_fit, like = max(drawn, _NARROWEST), 0.0, None
    for done, octave in enumerate(octaves):
        part = progress.part(done / len(octaves), (done + 1) / len(octaves))
        scaled = to_working_scale(scene, training, target, octave)
        learnt = learn_appearance(
            scaled.scene, scaled.training, target, scaled.diameter, part, like
        )
        if learnt is None:
            continue
        like, profiles = learnt[0].variables, _profiles(scaled, learnt[0], target, part)
        for ratio in 2 ** (np.arange(_TRIALS_AN_OCTAVE) / _TRIALS_AN_OCTAVE - 0.5):
            if _NARROWEST <= octave * ratio <= widest:
                fit = _fit(ratio, *profiles)
                if fit > best_fit:
                    best, best_fit = float(octave * ratio), fit
    return best


def _profiles(
    scaled: Scaled, appearance: Appearance, target: int, progress: Progress
) -> tuple[np.ndarray, ...]:
    """Return the radius, target share and circling of edges at each pixel round the samples."""
    offsets, shares, edges = [], [], []
    for x, y in middles(scaled.training.shapes)[scaled.training.codes == target]:
        progress.check()
        window = scaled.around(np.array([x, y]), 1.5)
        odds, gradients = appearance.look(scaled.scene.read(window))
        rows, columns = np.nonzero(~np.isnan(odds))
        offsets.append(columns + window.left + 0.5 - x + 1j * (rows + window.top + 0.5 - y))
        shares.append(expit(odds[rows, columns]))
        edges.append(gradients[rows, columns])
    offset = np.concatenate(offsets)
    oriented = orientations(np.concatenate(edges), usual_strength(edges))
    circling = (oriented * np.exp(-2j * np.angle(offset))).real
    return np.abs(offset) / scaled.diameter, np.concatenate(shares), circling


def _fit(ratio: float, radii: np.ndarray, shares: np.ndarray, circling: np.ndarray) -> float:
    def ring(values: np.ndarray, inner: float, outer: float) -> float:
        inside = (radii >= inner * ratio) & (radii < outer * ratio)
        return float(values[inside].mean()) if inside.any() else np.nan

    colour = ring(shares, 0.1, 0.42) - ring(shares, 0.46, 0.75)
    rim = ring(circling, 0.35, 0.58)
    spokes = min(-ring(circling, 0.12, 0.48), ring(circling, 0.66, 0.95))
    return colour + max(rim, 0) + 5 * max(spokes, 0)
