"""The image and the heights of one place, read together at any scale."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...filters import fill_small_holes
from ...resampled import Resampled
from ...scene import Derived, Scene, Window
from ...spectral import BLUE, GREEN, GREY, INDEX, RED
from ...survey import LOWEST_TREE, known_values
from .planes import CELL, USUAL_CELL_SIZE, Exposure, index_as_colours, input_planes, without_blue

# In the network's pixels, about 8 m²: so much nodata inside a crown is filled from around.
_LARGEST_HOLE = 200
# An index over this is stored as a multiple, and its usual top is put at the second.
_LARGEST_INDEX, _LEAFY_INDEX = 1.5, 0.85


@dataclass(frozen=True)
class Colours(Derived):
    """Any image as red, green and blue. `roles` are its first bands', from `core/spectral.py`."""

    roles: tuple[str, ...]
    exposure: Exposure
    index_scale: float = 1.0

    @classmethod
    def of(cls, scene: Scene, roles: tuple[str, ...], patches: list[np.ndarray]) -> Colours:
        top = float(np.percentile(known_values([patch[0] for patch in patches]), 99))
        scale = top / _LEAFY_INDEX if top > _LARGEST_INDEX else 1.0
        unexposed = cls(scene, roles, Exposure(0, 1), scale)
        brightness = known_values([unexposed._painted(patch).mean(axis=0) for patch in patches])
        return cls(scene, roles, Exposure.of(brightness), scale)

    @property
    def n_bands(self) -> int:
        return 3

    def read(self, window: Window) -> np.ndarray:
        return self._painted(self.scene.read(window))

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
class Rasters:
    """One or both. They share their upper left corner, and each has pixels of its own size."""

    colours: Colours | None = field(default=None, repr=False)
    heights: Scene | None = field(default=None, repr=False)
    lowest_tree: float = LOWEST_TREE
    """In metres."""
    true_scale: bool = True

    @property
    def main(self) -> Scene:
        """The raster in whose pixel coordinates results are given."""
        main = self.colours or self.heights
        assert main is not None
        return main

    def cells(self, cell_size: float, scene: Scene | None = None) -> Resampled:
        """Return the main raster, or another, on pixels of `cell_size` metres."""
        scene = scene or self.main
        # Rounded, so that the last digits of a reprojected pixel size change nothing.
        step = float(f"{cell_size / self.main.pixel_size:.3g}")
        return Resampled(scene, step * (self.main.pixel_size / scene.pixel_size))

    def planes(
        self, window: Window, cell_size: float, diameter: float | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the network's input for a window of cells, and which of them have data."""
        colours, heights = (
            None if scene is None else self._read(scene, window, cell_size)
            for scene in (self.colours, self.heights)
        )
        shown = heights if colours is None else colours
        assert shown is not None
        missing = np.isnan(shown[0]).reshape(window.shape[0], CELL, -1, CELL).any(axis=(1, 3))
        if heights is not None:
            # The network knows nothing under 2 m as a tree, so lower trees are shown taller.
            heights = heights[0] * np.float32(max(LOWEST_TREE / self.lowest_tree, 1))
        planes = input_planes(
            colours,
            self.colours.exposure if self.colours else None,
            heights,
            cell_size if self.true_scale else USUAL_CELL_SIZE,
            diameter and diameter / cell_size,
        )
        return planes, ~missing

    def _read(self, scene: Scene, window: Window, cell_size: float) -> np.ndarray:
        pixels = Resampled(scene, self.cells(cell_size, scene).step / CELL)
        values = pixels.read(Window(*(CELL * edge for edge in window)))
        # The raster's rim may run through the last cell, which still counts as whole.
        rows, columns = np.subtract(pixels.shape, [CELL * window.top, CELL * window.left])
        if 0 < rows < values.shape[1]:
            values[:, rows] = values[:, rows - 1]
        if 0 < columns < values.shape[2]:
            values[:, :, columns] = values[:, :, columns - 1]
        return np.stack([fill_small_holes(band, _LARGEST_HOLE) for band in values])
