"""The first pass over a scene: a sample of it, and what kind of raster it is."""

from __future__ import annotations

from enum import Enum

import numpy as np

from ..runtime.advice import about
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from ..terrain.surface_model import open_ground_level
from .bands import fraction_role
from .coarsened import Coarsened
from .filters import reduce_blocks
from .scene import ArrayScene, Scene
from .tiling import sample_windows

LOWEST_TREE = 2.0
"""In metres; anything lower on a canopy height model is not a tree."""

TALLEST_TREE = 120.0
_TALLEST_GAP = 45.0
_TALLEST_USUAL_CANOPY = 70.0

DOUBTFUL_FLOOR = 15.0
"""In metres; a hectare of any canopy has a gap or a tree that is lower."""

_AREA_WITH_A_GAP = 10_000
# In metres. Most squares of this side reach the ground of a canopy height model.
_FLOOR_SQUARE = 32.0
_MOST_COARSENING = 25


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


def detect_kind(
    patches: list[np.ndarray], scene: Scene | None = None, progress: Progress = SILENT
) -> Kind:
    """Tell an image from canopy heights, and both from a surface model, by their values.

    A surface model of low ground is told from canopy heights only if the patches' `scene` is given.
    """
    if len(patches[0]) > 1:
        return Kind.IMAGE
    values = known_values([patch[0] for patch in patches])
    if fraction_role(values):
        return Kind.IMAGE
    low, high = np.percentile(values, [1, 99])
    if low >= _TALLEST_GAP or high >= TALLEST_TREE:
        grey_levels = np.array_equal(values, np.round(values)) and low < 0.7 * high
        return Kind.IMAGE if grey_levels else Kind.ELEVATIONS
    if scene is None or _reaches_zero(patches, scene.pixel_size):
        return Kind.HEIGHTS
    return Kind.ELEVATIONS if _is_raised(scene, progress.part(0, 0)) else Kind.HEIGHTS


def _reaches_zero(patches: list[np.ndarray], pixel_size: float) -> bool:
    step = max(min(round(_FLOOR_SQUARE / pixel_size), max(patches[0].shape)), 1)
    floors = known_values([reduce_blocks(np.fmin, patch[0], step) for patch in patches])
    return bool(np.mean(np.abs(floors) < LOWEST_TREE) >= 0.75)


def _is_raised(scene: Scene, progress: Progress) -> bool:
    """Return whether a wide area has no gap, or open ground lies elsewhere than at zero."""
    coarse = Coarsened(scene, max(min(round(0.5 / scene.pixel_size), _MOST_COARSENING), 1))
    patches = [patch[0] for patch in sample_patches(coarse, progress, 256, 150_000)]
    if not patches:
        return False
    values = known_values(patches)
    if values.min() > DOUBTFUL_FLOOR and len(values) * coarse.pixel_size**2 > _AREA_WITH_A_GAP:
        return True
    found = (open_ground_level(ArrayScene(patch, coarse.pixel_size)) for patch in patches[:4])
    levels = [abs(level) for level in found if level is not None]
    return bool(levels and np.median(levels) > LOWEST_TREE)


def warn_if_too_tall(patches: list[np.ndarray], progress: Progress) -> None:
    """An ordinary forest in feet passes for a giant one in metres."""
    high = np.percentile(known_values([patch[0] for patch in patches]), 99)
    if high > _TALLEST_USUAL_CANOPY:
        message = tr(
            "The canopy reaches {high:.0f} m, as few forests do. If the heights are in feet, set "
            "their unit."
        )
        progress.warn(about("z_unit", message.format(high=high)))
