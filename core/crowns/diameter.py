"""The typical crown diameter: the one at which a sample of the scene most looks like crowns."""

from __future__ import annotations

import numpy as np

from ..coarsened import Coarsened
from ..progress import Progress
from ..scene import ArrayScene, Scene, Window
from ..survey import Kind, sample_patches
from ..text import tr
from .canopy import Canopy, HeightCanopy
from .image_canopy import ImageCanopy
from .segmentation import segment
from .weights import WEIGHTS

# In metres: the range tried, and the size that settles a doubt.
_SMALLEST, _LARGEST, _USUAL = 1.5, 24.0, 5.0
# In pixels.
_FEWEST_ACROSS, _MOST_ACROSS, _TRIAL_ACROSS, _TRIAL_SIDE, _LARGEST_PATCH = 3, 256, 12, 144, 2048
_TRIAL_PIXELS = 40_000
# Likeness counts for less where a trial holds few crowns, and drifts up with the diameter tried.
_DOUBTFUL_CROWNS, _DRIFT = 2, 0.08
# In log odds: for the whole of the best likeness, and for each squared doubling from the usual.
_SHARPNESS, _IMAGE_PRIOR, _HEIGHT_PRIOR = 20, 1.0, 0.3


def estimate_diameter(scene: Scene, kind: Kind, true_scale: bool, progress: Progress) -> float:
    """Return metres, and report them."""
    pixel, true_scale = scene.pixel_size, true_scale or kind is not Kind.IMAGE
    least, most = (_SMALLEST / pixel, _LARGEST / pixel) if true_scale else (8, _MOST_ACROSS)
    most = max(min(most, max(scene.shape) / 2), _FEWEST_ACROSS)
    least = max(min(least, most / 2), _FEWEST_ACROSS)
    trials = least * 2 ** np.arange(0, np.log2(most / least) + 0.25, 0.5)

    side = int(np.clip(_TRIAL_SIDE * most / _TRIAL_ACROSS, _TRIAL_SIDE, _LARGEST_PATCH))
    patches = sample_patches(scene, progress.part(0, 0.2), side, min(3 * side**2, 6_000_000))
    scores = np.zeros(len(trials))
    for index, across in enumerate(trials):
        progress.update(0.2 + 0.8 * index / len(trials))
        scores[index] = _mean_likeness(patches, kind, across, progress) / across**_DRIFT

    odds = _SHARPNESS * scores / (scores.max() or 1)
    if true_scale:
        odds -= (_IMAGE_PRIOR if kind is Kind.IMAGE else _HEIGHT_PRIOR) * np.log2(
            trials * pixel / _USUAL
        ) ** 2
    across = 2 ** np.average(np.log2(trials), weights=np.exp(odds - odds.max()))
    diameter = float(f"{max(across, _FEWEST_ACROSS) * pixel:.2g}")
    progress.info(tr("Estimated crown diameter: {value:g} m").format(value=diameter))
    return diameter


def _mean_likeness(
    patches: list[np.ndarray], kind: Kind, across: float, progress: Progress
) -> float:
    """Map crowns of one size in parts of the patches, and weigh each by its size."""
    step, quiet = (
        max(round(across / _TRIAL_ACROSS), 1),
        Progress(is_cancelled=progress.is_cancelled),
    )
    share = _TRIAL_PIXELS // len(patches)
    scenes = (Coarsened(ArrayScene(patch), step) for patch in patches)
    parts = [part for scene in scenes for part in sample_patches(scene, quiet, _TRIAL_SIDE, share)]
    if not parts:
        return 0.0
    canopy: Canopy
    if kind is Kind.IMAGE:
        canopy = ImageCanopy.of(parts, across / step)
    else:
        canopy = HeightCanopy.of(parts, kind, across / step)
    likeness, areas = [], []
    for part in parts:
        found = segment(canopy, WEIGHTS[canopy.source], part, Window(0, 0, *part.shape[1:]))
        likeness.extend(found.likeness[found.is_crown])
        areas.extend(found.guarded.inside[found.is_crown, 0])
    weights = (np.array(areas) / canopy.diameter**2) ** 0.75
    return float(weights @ likeness / (weights.sum() + _DOUBTFUL_CROWNS))
