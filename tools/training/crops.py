"""Training examples: a mosaic of pieces of plots, each at its own scale and by its own sensor."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import ndimage

from ...core.crowns.prediction.planes import (
    USUAL_CELL_SIZE,
    Inputs,
    in_local_light,
    input_planes,
)
from ...core.crowns.prediction.targets import crown_targets
from .dead import kill_trees, plant_dead_trees
from .loss import TRUST, Trust
from .manifest import Labels
from .placement import Placement
from .plots import Plot
from .recipes import Recipe
from .sensors import cloud_shadow, other_camera, other_laser

# The median size of a cell in metres, and the deviation of its logarithm. Points are on 0.6 m.
_CELLS, _POINT_CELLS = (0.43, 0.22), (0.5, 0.15)
# So many pieces are shrunk, to stand for stands of small trees that no labelled plot shows.
_SHRUNK_SHARE, _SHRINKING = 0.22, (1.5, 2.5)
_WITH_HEIGHTS, _DIAMETER_GIVEN, _NATIVE_HEIGHTS = 0.27, 0.2, 0.3
_CUT_SHARE, _GAPS_SHARE, _SHADED_SHARE, _MOST_PIECES = 0.12, 0.2, 0.14, 4
_KILLED_SHARE, _PLANTED_SHARE, _PLANTED_ON_TREELESS = 0.1, 0.1, 0.6
# A crown may reach well past the size that was guessed for its point.
_UNSURE_CELLS = 11


class Crop:
    """Heights are scaled as if every cell were of the usual size. Boxes are in cells."""

    def __init__(self, recipe: Recipe, dead_crowns: Sequence[np.ndarray]) -> None:
        self.inputs, self.dead_crowns = recipe.inputs, dead_crowns
        self.split = recipe.inputs.pixels_a_cell
        cells, pixels = (recipe.side,) * 2, (recipe.side * self.split,) * 2
        self.colours = np.full((3, *pixels), np.nan, np.float32)
        self.heights = np.full(pixels, np.nan, np.float32)
        self.hidden_heights = np.full(cells, np.nan, np.float32)
        self.owners, self.boxes = np.zeros(cells, int), np.zeros((0, 4))
        self.covered, self.known, self.unsure = np.zeros((3, *cells), bool)
        self.trust = np.zeros((len(Trust._fields), *cells), np.float32)

    def add(self, rng: np.random.Generator, plot: Plot, free: np.ndarray) -> None:
        """Lay a piece of a plot on the `free` cells that it reaches."""
        heights = None if plot.heights is None else other_laser(rng, plot.heights.astype("f4"))
        cell_size, exact = self._cell_size(rng, plot, heights)
        place = Placement.random(rng, plot, cell_size, free, exact)
        colours = None
        if heights is not None:
            heights = place.warp(
                plot, heights[None], self.split, "nearest" if exact else "bilinear"
            )
            heights = heights[0] * np.float32(USUAL_CELL_SIZE / cell_size)
        if self.inputs is Inputs.IMAGE:
            assert plot.image is not None
            colours = place.warp(plot, plot.image, self.split, "bilinear")
        shown, last = heights if colours is None else colours[0], self.split - 1
        assert shown is not None
        corners = (
            shown[:: self.split, :: self.split] + shown[last :: self.split, last :: self.split]
        )
        cells = free & ~np.isnan(corners)
        find = place.ellipse_owners if plot.outlines is None else place.outline_owners
        owners, boxes = find(plot, cells)
        self.trust[:, cells] = np.array(TRUST[plot.labels], np.float32)[:, None]
        if plot.labels is Labels.POINTS:
            self.unsure |= cells & ndimage.maximum_filter(owners > 0, _UNSURE_CELLS)

        pixels = cells.repeat(self.split, axis=0).repeat(self.split, axis=1)
        if colours is not None:
            if heights is not None and rng.random() > _WITH_HEIGHTS:
                if plot.place != "simulated":
                    # Guessing heights from the image is a second lesson from the same plot.
                    self.hidden_heights[cells] = np.log1p(np.maximum(heights[::2, ::2][cells], 0))
                heights = None
            if plot.labels is Labels.BOXES and rng.random() < _KILLED_SHARE:
                kill_trees(rng, colours, owners)
            if heights is None and self._gets_dead_trees(rng, plot):
                count = len(boxes)
                boxes = plant_dead_trees(rng, colours, owners, boxes, cells, self.dead_crowns)
                self.trust[:, owners > count] = np.array(TRUST[Labels.BOXES], np.float32)[:, None]
                self.hidden_heights[owners > count] = np.nan
            colours = other_camera(rng, colours, plot.labels is Labels.POINTS)
            np.copyto(self.colours, colours, where=pixels)
        if heights is not None:
            np.copyto(self.heights, heights, where=pixels)
        self.owners[owners > 0] = owners[owners > 0] + len(self.boxes)
        self.boxes = np.vstack([self.boxes, boxes])
        self.covered |= cells
        self.known |= cells & (owners >= 0)

    def example(self, rng: np.random.Generator) -> dict[str, np.ndarray]:
        """Return the network's input, its targets, and how far to trust them."""
        colours, diameter = None, None
        if self.inputs is Inputs.IMAGE:
            is_shaded = rng.random() < _SHADED_SHARE
            colours = in_local_light(cloud_shadow(rng, self.colours) if is_shaded else self.colours)
        sides = np.sqrt(np.prod(self.boxes[:, 2:] - self.boxes[:, :2], axis=1))
        if (sides > 1).any() and not self.unsure.any() and rng.random() < _DIAMETER_GIVEN:
            diameter = np.median(sides[sides > 1]) * np.exp(rng.normal(0.05, 0.16))
        heights = None if colours is not None and np.isnan(self.heights).all() else self.heights
        planes = input_planes(self.inputs, colours, heights, USUAL_CELL_SIZE, diameter)
        return {
            "planes": all_planes(planes, self.inputs),
            "known": self.known,
            "unsure": self.unsure,
            "heights": self.hidden_heights,
            "trust": self.trust,
            **vars(crown_targets(self.owners, self.boxes)),
        }

    def _cell_size(
        self, rng: np.random.Generator, plot: Plot, heights: np.ndarray | None
    ) -> tuple[float, bool]:
        """Also return whether the cells are the heights' own pixels, which no warp then blurs."""
        if self.inputs is Inputs.HEIGHTS:
            assert heights is not None
            pixel = plot.size[0] / heights.shape[1]
            if pixel > 0.3 and rng.random() < _NATIVE_HEIGHTS:
                return pixel, True
            spread = rng.uniform(-0.75, 0.1) if pixel > 0.7 else rng.uniform(-0.45, 0.45)
            return max(pixel, 0.38) * np.exp(spread), False
        usual, spread = _POINT_CELLS if plot.labels is Labels.POINTS else _CELLS
        if plot.labels is Labels.BOXES and rng.random() < _SHRUNK_SHARE:
            return usual * rng.uniform(*_SHRINKING), False
        return usual * np.exp(np.clip(rng.normal(0, spread), -0.7, 0.5)), False

    def _gets_dead_trees(self, rng: np.random.Generator, plot: Plot) -> bool:
        share = _PLANTED_ON_TREELESS if plot.labels is Labels.TREELESS else _PLANTED_SHARE
        return bool(self.dead_crowns) and plot.labels is not Labels.POINTS and rng.random() < share


def random_crop(
    rng: np.random.Generator, recipe: Recipe, plots: Iterator[Plot], dead: Sequence[np.ndarray]
) -> dict[str, np.ndarray]:
    """Fill a crop with as many of the `plots` as it takes. Some are left with nodata."""
    crop = Crop(recipe, dead)
    free = np.ones_like(crop.covered)
    if rng.random() < _CUT_SHARE:
        free[rng.integers(recipe.side // 3, 2 * recipe.side // 3) :] = False
        free = np.rot90(free, rng.integers(4))
    for _ in range(_MOST_PIECES):
        crop.add(rng, next(plots), free)
        free = ~crop.covered
        if free.mean() < 0.15 or (free.mean() < 0.5 and rng.random() < _GAPS_SHARE):
            break
    return crop.example(rng)


def all_planes(planes: np.ndarray, inputs: Inputs) -> np.ndarray:
    return np.pad(planes, [(0, 0), (0, 0), (0, inputs.n_planes - planes.shape[2])])
