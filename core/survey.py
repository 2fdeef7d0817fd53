"""The first pass over a scene: a sample of it, and what kind of raster it is."""

from __future__ import annotations

from enum import Enum

import numpy as np

from .progress import Progress
from .scene import Scene
from .text import tr
from .tiling import sample_windows

LOWEST_TREE = 2.0
"""In metres; anything lower on a canopy height model is not a tree."""

TALLEST_TREE = 120.0
_TALLEST_GAP = 45.0
_TALLEST_USUAL_CANOPY = 70.0


class Kind(Enum):
    IMAGE = "image"
    HEIGHTS = "canopy heights"
    ELEVATIONS = "surface elevations"


def sample_patches(
    scene: Scene, progress: Progress, side: int = 512, pixels: int = 1_000_000
) -> list[np.ndarray]:
    """Return (bands, rows, columns) patches with data, spread over the scene; none if it has none.

    The sample depends on the scene alone, not on the tiles that it is later worked in.
    """
    patches: list[np.ndarray] = []
    seen = 0
    for window in sample_windows(scene.shape, side):
        progress.update(seen / pixels)
        patch = scene.read(window)
        if count := np.count_nonzero(~np.isnan(patch[0])):
            patches.append(patch)
            seen += count
        if seen >= pixels:
            break
    return patches


def known_values(planes: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([plane[~np.isnan(plane)] for plane in planes])


def detect_kind(patches: list[np.ndarray]) -> Kind:
    """Tell an image from canopy heights, and both from a surface model, by their values."""
    if len(patches[0]) > 1:
        return Kind.IMAGE
    values = known_values([patch[0] for patch in patches])
    low, high = np.percentile(values, [1, 99])
    if low < _TALLEST_GAP and high < TALLEST_TREE:
        return Kind.HEIGHTS
    grey_levels = np.array_equal(values, np.round(values)) and low < 0.7 * high
    return Kind.IMAGE if grey_levels else Kind.ELEVATIONS


def warn_if_too_tall(patches: list[np.ndarray], progress: Progress) -> None:
    """An ordinary forest in feet passes for a giant one in metres."""
    high = np.percentile(known_values([patch[0] for patch in patches]), 99)
    if high > _TALLEST_USUAL_CANOPY:
        message = tr(
            "The canopy reaches {high:.0f} m, as few forests do. If the heights are in feet, set "
            "their unit (Z_UNIT)."
        )
        progress.warn(message.format(high=high))
