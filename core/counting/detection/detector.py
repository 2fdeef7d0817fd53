"""The default method: a second discriminant, on cues at crown scale, and the peaks of its score."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import distance_transform_edt
from scipy.special import expit

from ...geometry.shapes import middles, pixels_under
from ...raster.coarsened import Coarsened
from ...raster.scene import Window
from ...runtime.errors import CrownwiseError
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..training import Training
from . import cues, peaks
from .appearance import Appearance
from .surroundings import Scaled, thinned, widths

_MOST_SAMPLES_A_CLASS = 40
# In crown diameters.
_PATCH, _PATCH_INSIDE, _SLACK, _WIDEST_SINGLE = 2.5, 1.8, 0.15, 2.0
_RIDGE = 0.1
# How far the weights lean towards the target's colour: a few crowns can mislead about shape.
_COLOUR_PRIOR = 0.5
_LEAST_COVER = 0.5
_STEEPNESS = 6.0


@dataclass(frozen=True)
class Detector:
    """A place's score is `weights` · cues + `offset`: 0 at other classes, 1 at sampled crowns."""

    appearance: Appearance
    usual_edge: float
    weights: np.ndarray
    offset: float
    least_cover: float

    @property
    def diameter(self) -> float:
        return self.appearance.variables.diameter

    @property
    def margin(self) -> int:
        return (
            self.appearance.variables.margin + int((cues.REACH + peaks.REACH) * self.diameter) + 4
        )


@dataclass(frozen=True)
class Learnt:
    """The samples and the detector that was learnt from them, which works on `scene`."""

    training: Training
    target: int
    scene: Coarsened
    detector: Detector

    @property
    def width(self) -> float:
        """The crown diameter, in the image's pixels."""
        return self.detector.diameter * self.scene.step

    def targets(self, *, single: bool = False) -> np.ndarray:
        """Return the (n, 2) middles of the target samples, or of those on a `single` crown."""
        training, widest = self.training, _WIDEST_SINGLE if single else np.inf
        chosen = (training.codes == self.target) & (widths(training) <= widest * self.width)
        return middles(training.shapes)[chosen]


def detect_in_window(
    scene: Coarsened, detector: Detector, least_confidence: float, window: Window
) -> np.ndarray:
    """Return rows of x, y and confidence for a window's crowns, in the full scene's pixels."""
    outer = window.grown(detector.margin, scene.shape)
    values = scene.read(outer)
    if np.isnan(values[0]).all():
        return np.zeros((0, 3))
    signs = cues.crown_cues(
        *detector.appearance.look(values), detector.diameter, detector.usual_edge
    )
    scores = sum(weight * sign for weight, sign in zip(detector.weights.tolist(), signs))
    scores = np.round(scores + detector.offset, 4)
    confidence = expit(_STEEPNESS * (scores - 0.5))
    allowed = (confidence > least_confidence) & (signs[cues.COVER] >= detector.least_cover)
    rows, columns = peaks.find_peaks(scores, allowed, detector.diameter)
    confidence, missing = confidence[rows, columns], np.isnan(values[0])
    if missing[rows, columns].any():  # A crown's middle may lie in a hole that was filled.
        nearest = distance_transform_edt(missing, return_distances=False, return_indices=True)
        rows, columns = nearest[:, rows, columns]
    own = window.within(outer).contains(rows, columns)
    rows, columns = rows[own], columns[own]
    starts = np.column_stack([columns + outer.left, rows + outer.top]) * scene.step
    ends = np.minimum(starts + scene.step, scene.scene.shape[::-1])
    return np.column_stack([(starts + ends) / 2, confidence[own]])


def have_colour(
    scene: Coarsened, detector: Detector, places: tuple[Window, np.ndarray]
) -> np.ndarray:
    """Mark which of a window's (n, 2) points, in the full scene's pixels, have enough cover."""
    window, xy = places
    outer = window.grown(detector.margin, scene.shape)
    odds = detector.appearance.look(scene.read(outer))[0]
    columns, rows = (xy // scene.step - (outer.left, outer.top)).astype(int).T
    at = np.ravel_multi_index((rows, columns), outer.shape, "clip")
    return cues.cover(expit(odds), detector.diameter).take(at) >= detector.least_cover


def learn_detector(
    scaled: Scaled, appearance: Appearance, target: int, progress: Progress = SILENT
) -> Detector:
    """Weigh the cues by Fisher's rule, between the sampled crowns and the image around samples."""
    training = thinned(scaled.training, _MOST_SAMPLES_A_CLASS)
    centres, diameter = middles(training.shapes), scaled.diameter
    windows = [scaled.around(middle, _PATCH) for middle in centres]
    looks = []
    for done, window in enumerate(windows):
        progress.update(done / len(windows) / 2)
        looks.append(appearance.look(scaled.scene.read(window)))
    usual_edge = cues.usual_strength([edges for _, edges in looks])

    anywhere, crowns, others = [], [], []
    for index, (window, look, width) in enumerate(zip(windows, looks, widths(training))):
        progress.update((1 + index / len(windows)) / 2)
        signs = cues.crown_cues(*look, diameter, usual_edge)
        middle = centres[index] - (window.left, window.top)
        anywhere.append(_near(signs, middle, _PATCH_INSIDE * diameter)[::3])
        if training.codes[index] != target:
            others.append(_near(signs, middle, _SLACK * diameter)[:1])
        elif width <= _WIDEST_SINGLE * diameter:
            crowns.append(_near(signs, middle, _SLACK * diameter))
        else:
            inside = pixels_under(training.shapes[index], window)
            crowns += [
                _near(signs, xy, _SLACK * diameter) for xy in _guess(signs, inside, diameter)
            ]
    crowns = [near for near in crowns if len(near)]
    if not crowns or not sum(map(len, others)):
        raise _indistinct(training.classes[target])

    at_crowns = np.array([near[0] for near in crowns])
    weights = _fisher_weights(at_crowns, np.concatenate(anywhere))
    high = np.median([(near @ weights).max() for near in crowns])
    low = np.median(np.concatenate(others) @ weights)
    if not high - low > 1e-3:
        raise _indistinct(training.classes[target])
    least_cover = _LEAST_COVER * float(np.median(at_crowns[:, cues.COVER]))
    weights, offset = weights / (high - low), float(-low / (high - low))
    return Detector(appearance, usual_edge, weights, offset, least_cover)


def _fisher_weights(at_crowns: np.ndarray, anywhere: np.ndarray) -> np.ndarray:
    spread = np.maximum(anywhere.std(axis=0), 1e-4)
    covariance = np.cov((anywhere / spread).T, bias=True) + _RIDGE * np.eye(len(spread))
    weights = np.linalg.solve(covariance, (at_crowns.mean(axis=0) - anywhere.mean(axis=0)) / spread)
    weights[cues.COVER] += _COLOUR_PRIOR * np.sqrt(weights @ covariance @ weights)
    return weights / spread


def _near(signs: np.ndarray, centre: np.ndarray, radius: float) -> np.ndarray:
    """Return the (n, cues) values at pixels with data within a radius of (x, y), nearest first."""
    rows, columns = np.indices(signs.shape[1:]) + 0.5
    distances = np.hypot(columns - centre[0], rows - centre[1])
    inside = (distances <= max(radius, 1)) & ~np.isnan(signs[cues.COVER])
    return signs[:, inside].T[np.argsort(distances[inside], kind="stable")].astype(float)


def _guess(signs: np.ndarray, inside: tuple[np.ndarray, np.ndarray], diameter: float) -> np.ndarray:
    """Return likely (x, y) middles in a sample that was drawn over several crowns."""
    scores = signs[cues.COVER] - signs[cues.SURROUNDINGS] / 2 + np.maximum(signs[cues.SPOKES], 0)
    allowed = np.zeros(scores.shape, bool)
    allowed[inside] = ~np.isnan(scores[inside])
    allowed &= scores >= 0.6 * scores[allowed].max(initial=0)
    return np.column_stack(peaks.find_peaks(scores, allowed, diameter)[::-1]) + 0.5


def _indistinct(name: str) -> CrownwiseError:
    message = tr(
        "The samples of '{name}' look no different from the others at this crown diameter. "
        "Check the diameter, and draw each sample in the middle of one crown."
    )
    return CrownwiseError(message.format(name=name))
