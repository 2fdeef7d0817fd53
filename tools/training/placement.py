"""Where a plot lies in a crop: its scale, its turn and its middle."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import torch
from scipy import ndimage
from torch.nn import functional

from .manifest import Labels
from .plots import Plot

# A box owns the cells out to this many times the radius of the ellipse in it.
OWNED_RADIUS = 1.05
_TURNED_SHARE = 0.4


@dataclass(frozen=True)
class Placement:
    """Takes cells, counted from the middle of a crop of `side` cells, to a plot's metres."""

    matrix: np.ndarray
    middle: np.ndarray
    cell_size: float
    side: int

    @classmethod
    def random(
        cls, rng: np.random.Generator, plot: Plot, cell_size: float, free: np.ndarray, exact: bool
    ) -> Placement:
        """Cover the `free` cells, more or less. If `exact`, cells stay square with the pixels."""
        side = len(free)
        # Only a quarter turn leaves a box exact; under another, it is taken for an ellipse.
        is_turned = not exact and rng.random() < _TURNED_SHARE
        angle = np.pi / 2 * (rng.integers(4) + is_turned * rng.random())
        turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        stretch = np.exp(rng.normal(0, 0 if exact else 0.06) * np.array([1, -1]))
        matrix, size = cell_size * turn * stretch * [rng.choice([-1, 1]), 1], np.array(plot.size)
        slack = np.abs(size - side * cell_size) / 2 + 2 * cell_size
        shift = rng.uniform(-1, 1, 2) * slack
        if size.max() < side * cell_size:
            # In a corner, a small plot leaves the most room for others.
            corner = np.argwhere(free)[rng.integers(free.sum())][::-1] - side / 2
            shift = -matrix @ (np.sign(corner) * (slack / cell_size - rng.uniform(0, 4, 2)))
        elif plot.labels is Labels.POINTS and len(plot.boxes) and rng.random() < 0.7:
            # Most of a town is roofs and roads.
            tree = rng.choice(plot.boxes)[:2] + rng.uniform(-0.3, 0.3, 2) * side * cell_size
            shift = np.clip(tree - size / 2, -slack, slack)
        return cls(matrix, size / 2 + shift, cell_size, side)

    def warp(self, plot: Plot, values: np.ndarray, split: int, mode: str) -> np.ndarray:
        """Return (bands, rows, columns) of a plot on `split` pixels a cell, NaN off the plot."""
        steps = ((np.arange(self.side * split) + 0.5) / split - self.side / 2).astype(np.float32)
        across, down = (2 * self.matrix.T / plot.size).astype(np.float32)
        middle = (2 * self.middle / plot.size - 1).astype(np.float32)
        grid = (steps[:, None] * across + middle) + steps[:, None, None] * down
        source = torch.from_numpy(values.astype(np.float32))[None]
        finer = self.cell_size / split / (plot.size[0] / values.shape[-1])
        if mode == "bilinear" and finer > 1.6:
            shape = [round(length / round(finer)) for length in values.shape[1:]]
            source = functional.interpolate(source, shape, mode="area")
        warped = functional.grid_sample(source, torch.from_numpy(grid)[None], mode, "border", False)
        is_off = np.maximum(np.abs(grid[..., 0]), np.abs(grid[..., 1])) > 1
        return np.where(is_off, np.float32(np.nan), warped[0].numpy())

    def ellipse_owners(self, plot: Plot, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Give each cell to the ellipse that it is deepest in; return boxes of what shows too."""
        inverse, side = np.linalg.inv(self.matrix), self.side
        centres = ((plot.boxes[:, :2] + plot.boxes[:, 2:]) / 2 - self.middle) @ inverse.T + side / 2
        axes = np.maximum(plot.boxes[:, 2:] - plot.boxes[:, :2], 0.5) / 2
        halves = np.sqrt(axes**2 @ (inverse**2).T)
        near = (np.abs(centres - side / 2) < side / 2 + halves).all(axis=1)
        owners, least = np.zeros(known.shape, np.int16), known * np.float32(OWNED_RADIUS**2)
        middles = np.arange(side) + 0.5
        boxes: list[list[float]] = []
        for centre, axis, half in zip(centres[near], axes[near], halves[near]):
            left, top = np.maximum(centre - half, 0).astype(int)
            right, bottom = (centre + half + 1).astype(int)
            x, y = middles[left:right] - centre[0], middles[top:bottom, None] - centre[1]
            (a, b), (c, d) = self.matrix / axis[:, None]
            squares = (a * x + b * y) ** 2 + (c * x + d * y) ** 2
            part = np.s_[top:bottom, left:right]
            rows, columns = np.nonzero(known[part] & (squares < 1.3))
            if len(rows):
                owners[part][squares < least[part]] = len(boxes) + 1
                np.minimum(least[part], squares, out=least[part])
                low = np.maximum(centre - half, [left + columns.min(), top + rows[0]])
                high = np.minimum(centre + half, [left + columns.max() + 1, top + rows[-1] + 1])
                boxes.append([*low, *high])
        return owners, np.array(boxes).reshape(-1, 4)

    def outline_owners(self, plot: Plot, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """As `ellipse_owners`, with -1 where nobody has looked."""
        assert plot.outlines is not None
        fine = np.nan_to_num(self.warp(plot, plot.outlines[None], 2, "nearest")[0], nan=-1)
        fine = np.where(known.repeat(2, axis=0).repeat(2, axis=1), fine, -1).astype(np.int16)
        boxes = [
            (0, 0, 0, 0) if box is None else (box[1].start, box[0].start, box[1].stop, box[0].stop)
            for box in ndimage.find_objects(np.maximum(fine, 0))
        ]
        return fine[::2, ::2], np.array(boxes).reshape(-1, 4) / 2
