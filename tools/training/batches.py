"""Which plots make up each batch."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Callable

import numpy as np
import torch

from ...core.crowns.prediction import Inputs
from .crops import random_crop
from .manifest import Labels
from .plots import Plot
from .recipes import Recipe


class Batches:
    def __init__(
        self,
        recipe: Recipe,
        plots: Sequence[Plot],
        dead_crowns: Sequence[np.ndarray],
        simulated: Callable[[int], Plot],
    ) -> None:
        """A place is drawn by the square root of its crowns, so that a large one does not rule."""
        raster = "image" if recipe.inputs is Inputs.IMAGE else "heights"
        self.plots = plots = [plot for plot in plots if getattr(plot, raster) is not None]
        self._recipe, self._dead_crowns, self._simulated = recipe, dead_crowns, simulated
        worth = np.array([len(plot.boxes) + 5.0 for plot in plots])
        of_place: Counter[tuple[str, Labels]] = Counter()
        for plot, crowns in zip(plots, worth):
            of_place[plot.place, plot.labels] += crowns
        chances = worth / np.sqrt([of_place[plot.place, plot.labels] for plot in plots])
        for labels in {plot.labels for plot in plots}:
            alike = np.array([plot.labels is labels for plot in plots])
            chances[alike] *= recipe.shares.get(labels.value, 0) / chances[alike].sum()
        self._limits = np.cumsum(chances)

    def draw(self, step: int) -> dict[str, torch.Tensor]:
        """Return the same batch for the same step, so that a resumed run goes on unchanged."""
        rng, count = np.random.default_rng([self._recipe.seed, step]), self._recipe.crops
        crops = [
            random_crop(rng, self._recipe, self._plots_from(rng, first), self._dead_crowns)
            for first in (np.arange(count) + rng.random(count)) / count
        ]
        return {
            name: torch.from_numpy(np.stack([crop[name] for crop in crops], dtype=np.float32))
            for name in crops[0]
        }

    def _plots_from(self, rng: np.random.Generator, draw: float) -> Iterator[Plot]:
        while True:
            index = int(np.searchsorted(self._limits, draw))
            if index < len(self.plots):
                yield self.plots[index]
            else:
                yield self._simulated(int(rng.integers(self._recipe.simulated_plots)))
            draw = rng.random()
