"""The typical crown diameter of coarse heights: that at which a sample most looks like crowns."""

from __future__ import annotations

import numpy as np

from ...raster.coarsened import Coarsened
from ...raster.scene import ArrayScene, Scene, Window
from ...raster.survey import Kind, sample_patches
from ...runtime.progress import Progress
from ..canopy import HeightCanopy
from ..guarded import Moments
from .evidence import ByRule
from .segmentation import segment

# In metres: the range tried, and the size that settles a doubt.
_SMALLEST, _LARGEST, _USUAL = 1.5, 24.0, 5.5
# In pixels.
_FEWEST_ACROSS, _TRIAL_ACROSS, _TRIAL_SIDE, _LARGEST_PATCH = 3, 12, 144, 2048
_TRIAL_PIXELS = 40_000
# Likeness counts for less where a trial holds few crowns, and drifts up with the diameter tried.
_DOUBTFUL_CROWNS, _DRIFT = 1, 0.06
# In log odds: for the whole of the best likeness, and for each squared doubling from the usual.
_SHARPNESS, _PRIOR = 20, 0.3


def estimate_diameter(scene: Scene, kind: Kind, lowest_tree: float, progress: Progress) -> float:
    """Return metres."""
    pixel = scene.pixel_size
    least, most = _SMALLEST / pixel, _LARGEST / pixel
    most = max(min(most, max(scene.shape) / 2), _FEWEST_ACROSS)
    least = max(min(least, most / 2), _FEWEST_ACROSS)
    trials = least * 2 ** np.arange(0, np.log2(most / least) + 0.25, 0.5)

    side = int(np.clip(_TRIAL_SIDE * most / _TRIAL_ACROSS, _TRIAL_SIDE, _LARGEST_PATCH))
    patches = sample_patches(scene, progress.part(0, 0.2), side, min(3 * side**2, 6_000_000))
    scores, widths = np.zeros(len(trials)), trials.copy()
    for index, across in enumerate(trials):
        progress.update(0.2 + 0.8 * index / len(trials))
        likeness, areas = _trial_crowns(patches, kind, across, lowest_tree, progress)
        if len(areas):
            weights = areas**0.75
            scores[index] = weights @ likeness / (weights.sum() + _DOUBTFUL_CROWNS) / across**_DRIFT
            # Crowns that stand alone look whole at any diameter, so their own size counts too.
            widths[index] *= np.exp(np.average(np.log(areas * 4 / np.pi), weights=likeness) / 4)

    odds = _SHARPNESS * scores / (scores.max() or 1)
    odds -= _PRIOR * np.log2(trials * pixel / _USUAL) ** 2
    across = 2 ** np.average(np.log2(widths), weights=np.exp(odds - odds.max()))
    return float(f"{max(across, _FEWEST_ACROSS) * pixel:.2g}")


def _trial_crowns(
    patches: list[np.ndarray], kind: Kind, across: float, lowest_tree: float, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Map parts of the patches; return the crowns' likeness, and areas in square diameters."""
    step, quiet = (
        max(round(across / _TRIAL_ACROSS), 1),
        Progress(is_cancelled=progress.is_cancelled),
    )
    share = _TRIAL_PIXELS // len(patches)
    scenes = (Coarsened(ArrayScene(patch, bands_last=False), step) for patch in patches)
    parts = [part for scene in scenes for part in sample_patches(scene, quiet, _TRIAL_SIDE, share)]
    if not parts:
        return np.zeros(0), np.zeros(0)
    canopy = HeightCanopy.of(parts, kind, across / step, lowest_tree)
    likeness, areas = [], []
    for part in parts:
        found = segment(ByRule.on(ArrayScene(part), canopy), Window(0, 0, *part.shape[1:]))
        likeness.extend(found.guarded.likeness[found.is_crown])
        areas.extend(Moments.of(found.guarded.inside).n_pix[found.is_crown])
    return np.array(likeness), np.array(areas) / canopy.diameter**2
