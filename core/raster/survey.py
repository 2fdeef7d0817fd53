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
from .relief import is_bare_terrain, is_hillside, sinks_below_zero
from .scene import ArrayScene, Scene, name_of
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

    A terrain model is a surface model too. Either is told from canopy heights, if its ground is
    low, and a terrain in whole metres from an image, only if the patches' `scene` is given.
    """
    if is_image(patches, scene, progress):
        return Kind.IMAGE
    planes = [patch[0] for patch in patches]
    low, high = np.percentile(known_values(planes), [1, 99])
    if _is_too_high(low, high) or sinks_below_zero(planes, scene.pixel_size if scene else 1.0):
        return Kind.ELEVATIONS
    if scene is None:
        return Kind.HEIGHTS
    if high > LOWEST_TREE and is_bare_terrain(scene, LOWEST_TREE, progress):
        return Kind.ELEVATIONS
    if _reaches_zero(patches, scene.pixel_size):
        return Kind.HEIGHTS
    return Kind.ELEVATIONS if _is_raised(scene, progress.part(0, 0)) else Kind.HEIGHTS


def is_image(patches: list[np.ndarray], scene: Scene | None, progress: Progress) -> bool:
    """Return whether `detect_kind` would give an image, which is quicker to tell."""
    if len(patches[0]) > 1:
        return True
    values = known_values([patch[0] for patch in patches])
    if fraction_role(values):
        return True
    low, high = np.percentile(values, [1, 99])
    spans_grey_levels = _is_too_high(low, high) and low < 0.7 * high
    if not (spans_grey_levels and np.array_equal(values, np.round(values))):
        return False
    return scene is None or not is_bare_terrain(scene, LOWEST_TREE, progress)


def _is_too_high(low: float, high: float) -> bool:
    return low >= _TALLEST_GAP or high >= TALLEST_TREE


def _reaches_zero(patches: list[np.ndarray], pixel_size: float) -> bool:
    step = max(min(round(_FLOOR_SQUARE / pixel_size), max(patches[0].shape)), 1)
    floors = known_values([reduce_blocks(np.fmin, patch[0], step) for patch in patches])
    return bool(np.mean(np.abs(floors) < LOWEST_TREE) >= 0.75)


def _is_raised(scene: Scene, progress: Progress) -> bool:
    """Return whether a wide area has no gap, is a hillside, or has open ground off zero."""
    coarse = Coarsened(scene, max(min(round(0.5 / scene.pixel_size), _MOST_COARSENING), 1))
    patches = [patch[0] for patch in sample_patches(coarse, progress, 256, 150_000)]
    if not patches:
        return False
    values = known_values(patches)
    if values.min() > DOUBTFUL_FLOOR and len(values) * coarse.pixel_size**2 > _AREA_WITH_A_GAP:
        return True
    if np.mean([is_hillside(patch, coarse.pixel_size) for patch in patches]) > 0.5:
        return True
    found = (open_ground_level(ArrayScene(patch, coarse.pixel_size)) for patch in patches[:4])
    levels = [abs(level) for level in found if level is not None]
    return bool(levels and np.median(levels) > LOWEST_TREE)


def warn_if_terrain(scene: Scene, progress: Progress, lowest_tree: float = LOWEST_TREE) -> bool:
    """Return whether elevations are those of the bare ground, and say so."""
    if is_terrain := is_bare_terrain(scene, lowest_tree, progress):
        message = tr(
            "Nothing stands on the ground in {name}: it looks like a terrain model (DTM), and "
            "gives no tree a height. Give a canopy height model or a surface model (DSM) instead."
        )
        progress.warn(message.format(name=name_of(scene)))
    return is_terrain


def warn_if_too_tall(patches: list[np.ndarray], progress: Progress) -> None:
    """An ordinary forest in feet passes for a giant one in metres."""
    high = np.percentile(known_values([patch[0] for patch in patches]), 99)
    if high > _TALLEST_USUAL_CANOPY:
        message = tr(
            "The canopy reaches {high:.0f} m, as few forests do. If the heights are in feet, set "
            "their unit."
        )
        progress.warn(about("z_unit", message.format(high=high)))
