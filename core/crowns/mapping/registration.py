"""Heights moved onto the image that they go with."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import expit

from ...raster.alignment import BLOCK, REACH, Alignment, Shifted, align, greenness
from ...raster.scene import Derived, Scene, Window, name_of
from ...raster.survey import LOWEST_TREE, known_values
from ...runtime.advice import about
from ...runtime.progress import Progress
from ...runtime.text import tr
from ..prediction import (
    CANOPY,
    CENTRE,
    USUAL_CELL_SIZE,
    Colours,
    Prediction,
    Rasters,
    shipped_model,
)

# In metres. Trees lean in an image, so sound pairs seem up to about the first apart, and moving
# them gains nothing. Small crowns can miss each other at the second, which halves their match.
_LEAN, _LEAST_SHIFT = 0.9, 0.4
_MOST_CELLS_A_PIXEL = 1.4
# The network runs on this share of a scene, within these numbers of blocks.
_SAMPLED_SHARE, _FEWEST_BLOCKS, _MOST_BLOCKS = 0.1, 4, 32
# No match is worth a warning only on so many square metres, with this share of them under trees.
_TELLING_AREA, _TELLING_COVER = 1000, 0.1
# A match of this confidence is too weak to move heights by, but vouches for them where they lie.
_WEAK_MATCH = 3.5


@dataclass(frozen=True)
class _TreesInImage(Derived):
    """The canopy and the crowns' centres as the network sees them, and greenness.

    Brightness would draw the heights towards the sun.
    """

    scene: Prediction

    @property
    def n_bands(self) -> int:
        return 3

    def read(self, window: Window) -> np.ndarray:
        maps = self.scene.predict(window, halo=0)[[CANOPY, CENTRE]].astype(np.float32)
        colours = self.scene.cells.read(window)
        if np.isnan(colours).all():
            return colours
        values = np.array([*expit(maps), greenness(colours)])
        values[:, np.isnan(values).any(axis=0)] = np.nan
        return values


@dataclass(frozen=True)
class _TreesInHeights(Derived):
    """What goes with each band of `_TreesInImage`. `floor` is the level of the lowest ground."""

    floor: float

    @property
    def n_bands(self) -> int:
        return 3

    def read(self, window: Window) -> np.ndarray:
        heights = self.scene.read(window)[0]
        cover = np.log1p(np.maximum(heights - np.float32(self.floor), 0))
        return np.array([cover, heights, cover])


def heights_on_image(
    colours: Colours, heights: Scene, patches: list[np.ndarray], progress: Progress
) -> Scene:
    """Return heights or elevations, of which `patches` are a sample, in register with an image."""
    if max(heights.pixel_size, colours.pixel_size) > REACH:
        return heights
    values = known_values([patch[0] for patch in patches])
    floor = float(np.percentile(values, 1))
    found, name = _find(colours, _TreesInHeights(heights, floor), progress), name_of(heights)
    fits_as_it_lies = found.unshifted > found.correlation / 2
    least = max(_LEAN if fits_as_it_lies else _LEAST_SHIFT, heights.pixel_size / 2)
    if found.shift.longest >= least:
        message = tr("The heights in {name} lie {shift} off the image, and are moved onto it.")
        progress.info(message.format(name=name, shift=found.shift.describe()))
        return Shifted(heights, found.shift, nearest=True)
    is_wide = len(values) * heights.pixel_size**2 >= _TELLING_AREA
    if found.found or (fits_as_it_lies and found.confidence >= _WEAK_MATCH):
        progress.info(tr("The heights in {name} are in register with the image.").format(name=name))
    elif is_wide and np.mean(values > floor + LOWEST_TREE) >= _TELLING_COVER:
        message = tr(
            "The trees in {name} do not match those in the image at any shift of up to {reach:g} "
            "m, so the heights are used as they lie. Check that both show the same place and "
            "year, or map from one alone."
        )
        progress.warn(about("heights", message.format(name=name, reach=REACH)))
    return heights


def _find(colours: Colours, heights: Scene, progress: Progress) -> Alignment:
    cell = max(USUAL_CELL_SIZE, colours.pixel_size / _MOST_CELLS_A_PIXEL)
    trees = _TreesInImage(Prediction(Rasters(colours), shipped_model(), cell))
    cell = max(trees.pixel_size, heights.pixel_size / 2)
    blocks = np.prod(trees.shape, dtype=float) * (trees.pixel_size / cell / BLOCK) ** 2
    count = int(np.clip(_SAMPLED_SHARE * blocks, _FEWEST_BLOCKS, _MOST_BLOCKS))
    search = partial(align, trees, heights, reach=REACH + _LEAN, cell=cell)
    found = search(progress=progress, most_blocks=count)
    if not found.found and found.blocks == count < _MOST_BLOCKS:  # These may have had no trees.
        found = search(progress=progress.part(1, 1), most_blocks=_MOST_BLOCKS)
    return found
