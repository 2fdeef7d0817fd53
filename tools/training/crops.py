"""Training examples: a piece of a plot, at a random scale and turn, by a random sensor."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import torch
from scipy import ndimage
from torch.nn import functional

from ...core.crowns.prediction.planes import CELL, N_PLANES, Exposure, input_planes
from ...core.crowns.prediction.targets import crown_targets
from .plots import Labels, Plot
from .sensors import other_camera, other_laser

SIDE = 80
"""In cells."""

# The median size of a cell in metres, and the deviation of its logarithm. Points are on 0.6 m.
_CELLS, _POINT_CELLS = (0.44, 0.28), (0.56, 0.17)
# Of a plot that has both, the shares that show the image alone and the heights alone.
_IMAGE_ALONE, _HEIGHTS_ALONE = 0.52, 0.2
_DIAMETER_GIVEN = 0.25
# A box owns the cells out to this many times the radius of the ellipse in it.
_OWNED_RADIUS = 1.05
# A crown may reach well past the size that was guessed for its point.
_UNSURE_CELLS = 11


@dataclass(frozen=True)
class Placement:
    """Takes cells, counted from the crop's middle, to a plot's metres."""

    matrix: np.ndarray
    middle: np.ndarray
    cell_size: float

    @classmethod
    def random(cls, rng: np.random.Generator, plot: Plot) -> Placement:
        usual, spread = _POINT_CELLS if plot.labels is Labels.POINTS else _CELLS
        cell_size = usual * np.exp(np.clip(rng.normal(0, spread), -0.75, 0.55))
        # Only a quarter turn leaves a box exact; under another, it is taken for an ellipse.
        angle = np.pi / 2 * (rng.integers(4) + (rng.random() if rng.random() < 0.45 else 0))
        turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        stretch = np.exp(rng.normal(0, 0.06) * np.array([1, -1])) * [rng.choice([-1, 1]), 1]
        size = np.array(plot.size)
        slack = np.abs(size - SIDE * cell_size) / 2 + 2 * cell_size
        middle = size / 2 + rng.uniform(-1, 1, 2) * slack
        if plot.labels is Labels.POINTS and len(plot.boxes) and rng.random() < 0.7:
            # Most of a town is roofs and roads.
            tree = rng.choice(plot.boxes)[:2] + rng.uniform(-0.3, 0.3, 2) * SIDE * cell_size
            middle = np.clip(tree, size / 2 - slack, size / 2 + slack)
        return cls(cell_size * turn * stretch, middle, cell_size)

    def warp(self, plot: Plot, values: np.ndarray, mode: str = "bilinear") -> np.ndarray:
        """Return (bands, rows, columns) of a plot on the crop's pixels, NaN off the plot."""
        steps = ((np.arange(SIDE * CELL) + 0.5) / CELL - SIDE / 2).astype(np.float32)
        across, down = (2 * self.matrix.T / plot.size).astype(np.float32)
        middle = (2 * self.middle / plot.size - 1).astype(np.float32)
        grid = (steps[:, None] * across + middle) + steps[:, None, None] * down
        source = torch.from_numpy(values.astype(np.float32))[None]
        finer = self.cell_size / CELL / (plot.size[0] / values.shape[-1])
        if mode == "bilinear" and finer > 1.6:
            source = functional.interpolate(source, scale_factor=1 / round(finer), mode="area")
        warped = functional.grid_sample(source, torch.from_numpy(grid)[None], mode, "border", False)
        is_off = np.maximum(np.abs(grid[..., 0]), np.abs(grid[..., 1])) > 1
        return np.where(is_off, np.float32(np.nan), warped[0].numpy())

    def ellipse_owners(self, plot: Plot, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Give each cell to the ellipse that it is deepest in; return boxes of what shows too."""
        inverse = np.linalg.inv(self.matrix)
        centres = ((plot.boxes[:, :2] + plot.boxes[:, 2:]) / 2 - self.middle) @ inverse.T + SIDE / 2
        axes = np.maximum(plot.boxes[:, 2:] - plot.boxes[:, :2], 0.5) / 2
        halves = np.sqrt(axes**2 @ (inverse**2).T)
        near = (np.abs(centres - SIDE / 2) < SIDE / 2 + halves).all(axis=1)
        owners, least = np.zeros((SIDE, SIDE), np.int16), known * np.float32(_OWNED_RADIUS**2)
        rows, columns = (np.flatnonzero(known.any(axis=axis)) for axis in (1, 0))
        limits = np.array([columns[0], rows[0]]), np.array([columns[-1], rows[-1]]) + 1
        middles, boxes = np.arange(SIDE) + 0.5, []
        for number, (centre, axis, half) in enumerate(
            zip(centres[near], axes[near], halves[near]), 1
        ):
            left, top = np.maximum(centre - half, 0).astype(int)
            right, bottom = (centre + half + 1).astype(int)
            x, y = middles[left:right] - centre[0], middles[top:bottom, None] - centre[1]
            (a, b), (c, d) = self.matrix / axis[:, None]
            squares, part = (
                (a * x + b * y) ** 2 + (c * x + d * y) ** 2,
                np.s_[top:bottom, left:right],
            )
            owners[part][squares < least[part]] = number
            np.minimum(least[part], squares, out=least[part])
            boxes.append([*np.clip(centre - half, *limits), *np.clip(centre + half, *limits)])
        return owners, np.array(boxes).reshape(-1, 4)


def random_crop(rng: np.random.Generator, plot: Plot) -> dict[str, np.ndarray]:
    """Return the network's input, its targets, and what is known of how far to trust them."""
    place = Placement.random(rng, plot)
    colours = exposure = heights = None
    if plot.heights is not None:
        heights = place.warp(plot, other_laser(rng, plot.heights.astype(np.float32))[None])[0]
    true_heights, draw = heights, rng.random()
    if plot.image is not None and (heights is None or draw > _HEIGHTS_ALONE):
        colours = other_camera(rng, place.warp(plot, plot.image), plot.labels is Labels.POINTS)
        exposure = _misjudged(rng, colours)
        heights = None if draw > 1 - _IMAGE_ALONE else heights
    shown = heights if colours is None else colours[0]
    assert shown is not None
    known = ~np.isnan(shown[::CELL, ::CELL] + shown[1::CELL, 1::CELL])

    if plot.outlines is None:
        owners, boxes = place.ellipse_owners(plot, known)
    else:
        fine = np.nan_to_num(place.warp(plot, plot.outlines[None], "nearest")[0], nan=-1)
        owners, boxes = _outline_owners(fine.astype(np.int16))
        known &= fine[::CELL, ::CELL] >= 0

    unsure = np.zeros_like(known)
    if plot.labels is Labels.POINTS:
        unsure = ndimage.maximum_filter(owners > 0, _UNSURE_CELLS)
    sides = np.sqrt(np.prod(boxes[:, 2:] - boxes[:, :2], axis=1))
    diameter = None
    if (sides > 1).any() and plot.labels is not Labels.POINTS and rng.random() < _DIAMETER_GIVEN:
        diameter = np.median(sides[sides > 1]) * np.exp(rng.normal(0.05, 0.16))
    # Guessing heights from the image is a second lesson from the same plot.
    guessed = np.full(known.shape, np.nan)
    if heights is None and true_heights is not None and plot.place != "simulated":
        guessed = np.log1p(np.maximum(true_heights[::CELL, ::CELL], 0))
    planes = input_planes(colours, exposure, heights, place.cell_size, diameter)
    return {
        "planes": all_planes(planes),
        "known": known,
        "unsure": unsure,
        "heights": guessed,
        **vars(crown_targets(owners, boxes)),
    }


def all_planes(planes: np.ndarray) -> np.ndarray:
    return np.pad(planes, [(0, 0), (0, 0), (0, N_PLANES - planes.shape[2])])


def _misjudged(rng: np.random.Generator, colours: np.ndarray) -> Exposure:
    """A whole scene's exposure is not that of any one piece of it."""
    brightness = colours[:, ::4, ::4].mean(axis=0)
    own = Exposure.of(brightness[~np.isnan(brightness)])
    deviation = own.deviation * np.exp(rng.normal(0.05, 0.2))
    return Exposure(own.mean + rng.normal(0, 0.35) * deviation, deviation)


def _outline_owners(pixels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    pixels = np.maximum(pixels, 0)
    boxes = [
        (0, 0, 0, 0) if box is None else (box[1].start, box[0].start, box[1].stop, box[0].stop)
        for box in ndimage.find_objects(pixels)
    ]
    return pixels[::CELL, ::CELL], np.array(boxes).reshape(-1, 4) / CELL
