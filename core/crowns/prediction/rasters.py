"""The image and the heights of one place, read together at any scale."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np

from ...raster.bands import BLUE, GREEN, GREY, INDEX, RED
from ...raster.filters import block_means, fill_small_holes, reduce_blocks
from ...raster.resampled import Resampled
from ...raster.scene import Derived, Scene, Window
from ...raster.survey import LOWEST_TREE, known_values
from .planes import Exposure, Inputs, in_local_light, index_as_colours, input_planes, without_blue

# In cells, about 8 m²: so much nodata inside a crown is filled from around.
_LARGEST_HOLE = 50
# As a share of the brightness. A single crown or its shadow makes several times as much.
_BLANK_RANGE = 0.04
# An index over this is stored as a multiple, and its usual top is put at the second.
_LARGEST_INDEX, _LEAFY_INDEX = 1.5, 0.85


@dataclass(frozen=True)
class Colours(Derived):
    """Any image as red, green and blue. `roles` are its first bands', from `raster/bands.py`."""

    roles: tuple[str, ...]
    exposure: Exposure
    index_scale: float = 1.0
    black: float = 0.0
    """The value of no light at all, which is under 0 in decibels or standard scores."""

    @classmethod
    def of(cls, scene: Scene, roles: tuple[str, ...], patches: list[np.ndarray]) -> Colours:
        top = float(np.percentile(known_values([patch[0] for patch in patches]), 99))
        scale = top / _LEAFY_INDEX if top > _LARGEST_INDEX else 1.0
        unexposed = cls(scene, roles, Exposure(0, 1), scale)
        brightness = known_values([unexposed._painted(patch).mean(axis=0) for patch in patches])
        exposure, darkest = Exposure.of(brightness), float(np.percentile(brightness, 2))
        black = darkest - exposure.deviation if darkest < 0 else 0.0
        return cls(scene, roles, exposure, scale, black)

    @property
    def n_bands(self) -> int:
        return 3

    def read(self, window: Window) -> np.ndarray:
        return self._painted(self.scene.read(window))

    def normalised(self, values: np.ndarray, inputs: Inputs) -> np.ndarray:
        """Return what `read` gave as a network of these `inputs` expects it."""
        if inputs is Inputs.EXPOSED:
            return self.exposure.standardised(values)
        return in_local_light(values - np.float32(self.black) if self.black else values)

    def _painted(self, values: np.ndarray) -> np.ndarray:
        if self.roles == (GREY,):
            return values[[0, 0, 0]]
        if self.roles == (INDEX,):
            return index_as_colours(values[0] / np.float32(self.index_scale))
        bands = dict(zip(self.roles, values))
        if BLUE in bands:
            return np.stack([bands[RED], bands[GREEN], bands[BLUE]])
        return without_blue(bands[RED], bands[GREEN])


@dataclass(frozen=True)
class NetworkInput:
    """Arrays of (bands, rows, columns), on the pixels that `inputs` have in a cell."""

    inputs: Inputs
    image: Colours | None
    colours: np.ndarray | None
    heights: np.ndarray | None
    cell_size: float
    """In metres."""

    @property
    def known(self) -> np.ndarray:
        """The cells that have data."""
        main = cast(np.ndarray, self.heights if self.colours is None else self.colours)
        return ~reduce_blocks(np.logical_or, np.isnan(main[0]), self.inputs.pixels_a_cell)

    @property
    def is_blank(self) -> bool:
        """Whether this is an image of one even colour, in which the network would only guess."""
        if self.colours is None or self.heights is not None:
            return False
        means = block_means(self.colours, 4).reshape(3, -1)
        ranges = np.nanmax(means, axis=1) - np.nanmin(means, axis=1)
        return bool(ranges.max() <= _BLANK_RANGE * abs(np.nanmean(means)))

    def planes(self, diameter: float | None) -> np.ndarray:
        """Return the network's input, for crowns of about `diameter` metres if that is known."""
        heights = None if self.heights is None else self.heights[0]
        across = diameter and diameter / self.cell_size
        colours = self.colours
        if self.image and colours is not None:
            colours = self.image.normalised(colours, self.inputs)
        return input_planes(self.inputs, colours, heights, self.cell_size, across)

    def halved(self) -> NetworkInput:
        colours, heights = (
            v if v is None else block_means(v, 2) for v in (self.colours, self.heights)
        )
        return replace(self, colours=colours, heights=heights, cell_size=2 * self.cell_size)


@dataclass(frozen=True)
class Rasters:
    """One or both. They share their upper left corner, and each has pixels of its own size."""

    colours: Colours | None = field(default=None, repr=False)
    heights: Scene | None = field(default=None, repr=False)
    lowest_tree: float = LOWEST_TREE
    """In metres."""
    true_scale: bool = True
    """False for an image whose pixels have no known size."""

    @property
    def main(self) -> Scene:
        """The raster in whose pixel coordinates results are given."""
        return cast(Scene, self.colours or self.heights)

    def cells(self, cell_size: float, scene: Scene | None = None) -> Resampled:
        """Return the main raster, or another, on pixels of `cell_size` metres."""
        scene = scene or self.main
        # Rounded, so that the last digits of a reprojected pixel size change nothing.
        step = float(f"{cell_size / self.main.pixel_size:.3g}")
        return Resampled(scene, step * (self.main.pixel_size / scene.pixel_size))

    def network_input(self, window: Window, cell_size: float, inputs: Inputs) -> NetworkInput:
        """Return a window of cells on the network's pixels."""
        colours, heights = (
            None if scene is None else self._read(scene, window, cell_size, inputs.pixels_a_cell)
            for scene in (self.colours, self.heights)
        )
        if heights is not None:
            # The network knows nothing under 2 m as a tree, so lower trees are shown taller.
            heights *= np.float32(max(LOWEST_TREE / self.lowest_tree, 1))
        return NetworkInput(inputs, self.colours, colours, heights, cell_size)

    def _read(self, scene: Scene, window: Window, cell_size: float, split: int) -> np.ndarray:
        pixels = Resampled(scene, self.cells(cell_size, scene).step / split)
        values = pixels.read(Window(*(split * edge for edge in window)))
        # The raster's rim may run through the last cell, which still counts as whole.
        rows, columns = np.subtract(pixels.shape, [split * window.top, split * window.left])
        if 0 < rows < values.shape[1]:
            values[:, rows] = values[:, rows - 1]
        if 0 < columns < values.shape[2]:
            values[:, :, columns] = values[:, :, columns - 1]
        return np.stack([fill_small_holes(band, _LARGEST_HOLE * split**2) for band in values])
