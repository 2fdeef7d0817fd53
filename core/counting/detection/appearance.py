"""How much each pixel looks like the target, by its colour, its surroundings and their texture."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...raster.filters import GAUSSIAN_REACH, fill_small_holes, smooth
from ...raster.scene import Scene, Window
from ...runtime.progress import SILENT, Progress
from ..classification.discriminant import Discriminant, fit_discriminant
from ..training import Training, TrainingPixels, gather_pixels

# Lengths are in crown diameters.
_SURROUNDINGS, _TEXTURE, _WIDEST_HOLE = 0.1, 0.08, 0.5
# Added to a brightness, as a share of the brightest, before it divides: shade is mostly noise.
_DARK = 0.04
# Half-way between the linear and the quadratic rule (Friedman 1989).
_POOLING, _RIDGE = 0.5, 0.002
# The variables are neither independent nor normal, which makes the discriminant too sure.
_TEMPER, _SUREST = 0.5, 8.0


@dataclass(frozen=True)
class Variables:
    """Describes pixels in the same way whatever the bands' units. `diameter` is in pixels."""

    diameter: float
    darkest: np.ndarray
    spans: np.ndarray

    @property
    def margin(self) -> int:
        return int((GAUSSIAN_REACH * _SURROUNDINGS + _WIDEST_HOLE) * self.diameter) + 3

    def describe(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return (variables, rows, columns), and the gradient of log brightness as x + iy."""
        hole = (_WIDEST_HOLE * self.diameter) ** 2
        bands = [
            np.maximum(fill_small_holes(band, hole) - darkest, 0) / span
            for band, darkest, span in zip(values, self.darkest.tolist(), self.spans.tolist())
        ]
        brightness = sum(bands[1:], bands[0]) / len(bands)
        lifted = brightness + _DARK
        colour = [brightness, *((band - brightness) / lifted for band in bands[:-1])]
        edges = gradient(np.log(lifted))
        roughness = smooth(
            np.where(np.isnan(lifted), lifted, np.abs(edges)), _TEXTURE * self.diameter
        )
        around = [smooth(plane, _SURROUNDINGS * self.diameter) for plane in colour]
        return np.stack([*colour, *around, np.log(roughness + 0.005)]), edges

    def read(self, scene: Scene, window: Window) -> np.ndarray:
        outer = window.grown(self.margin, scene.shape)
        rows, columns = window.within(outer).slices
        values = scene.read(outer)
        return np.where(np.isnan(values[0]), np.nan, self.describe(values)[0])[:, rows, columns]


@dataclass(frozen=True)
class Appearance:
    """`target` is the target's group in `discriminant`."""

    variables: Variables
    discriminant: Discriminant
    target: int

    def look(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the log odds of the target against its nearest rival, and the image's edges."""
        planes, edges = self.variables.describe(values)
        scores = self.discriminant.scores(planes.reshape(len(planes), -1).T)
        odds = scores[self.target] - np.delete(scores, self.target, axis=0).max(axis=0)
        odds = np.clip(_TEMPER * odds, -_SUREST, _SUREST)
        return odds.astype(np.float32).reshape(edges.shape), edges


def learn_appearance(
    scene: Scene,
    training: Training,
    target: int,
    diameter: float,
    progress: Progress = SILENT,
    like: Variables | None = None,
) -> tuple[Appearance, TrainingPixels] | None:
    """Return the model and the pixels that it learnt from, or None if a side has no pixels.

    `like` is from the same image at another scale, and saves finding the bands' ranges again.
    """
    if like is None:
        plain = gather_pixels(scene, training, progress.part(0, 0.3)).values
        if not len(plain):
            return None
        low, high = np.percentile(plain, [0.5, 99.5], axis=0)
        darkest = np.minimum(low, 0)
        like = Variables(diameter, darkest, np.where(high > darkest, high - darkest, 1))
    variables = replace(like, diameter=diameter)
    pixels = gather_pixels(scene, training, progress.part(0.3, 1), partial(variables.read, scene))
    present = np.unique(pixels.codes).tolist()
    if target not in present or len(present) < 2:
        return None
    return Appearance(variables, fit_appearance(pixels), present.index(target)), pixels


def fit_appearance(pixels: TrainingPixels) -> Discriminant:
    """Return a discriminant with a group for each class that has pixels, in the classes' order."""
    present, groups = np.unique(pixels.codes, return_inverse=True)
    return fit_discriminant(pixels.values, groups, np.ones(len(present)), _POOLING, _RIDGE)


def gradient(plane: np.ndarray) -> np.ndarray:
    """Return central differences as x + iy, and 0 beside missing data."""
    result = np.zeros(plane.shape, np.complex64)
    result.real[:, 1:-1] = (plane[:, 2:] - plane[:, :-2]) / 2
    result.imag[1:-1] = (plane[2:] - plane[:-2]) / 2
    result[np.isnan(result)] = 0
    return result
