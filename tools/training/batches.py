"""Which plots make up each batch."""

from __future__ import annotations

from collections import Counter
from functools import cache

import numpy as np
import torch

from .crops import random_crop
from .loss import TRUST
from .plots import Labels, Plot
from .simulation import simulate_plot

CROPS = 12
_SIMULATED_PLOTS = 2400
# The rest of a batch is simulated.
_SHARES = {
    Labels.BOXES: 0.3,
    Labels.MOST_BOXES: 0.06,
    Labels.SOME_BOXES: 0.19,
    Labels.POINTS: 0.17,
    Labels.OUTLINES: 0.02,
}

_simulated = cache(simulate_plot)


class Batches:
    def __init__(self, plots: list[Plot]) -> None:
        """A place is drawn by the square root of its crowns, so that a large one does not rule."""
        self._plots = plots
        worth = np.array([(len(p.boxes) + 5) * (0.4 if p.image is None else 1) for p in plots])
        of_place: Counter[tuple[str, Labels]] = Counter()
        for plot, crowns in zip(plots, worth):
            of_place[plot.place, plot.labels] += crowns
        chances = worth / np.sqrt([of_place[plot.place, plot.labels] for plot in plots])
        for labels, share in _SHARES.items():
            alike = np.array([plot.labels is labels for plot in plots])
            chances[alike] *= share / chances[alike].sum()
        self._limits = np.cumsum(chances)

    def draw(self, seed: int, step: int) -> dict[str, torch.Tensor]:
        """Return the same batch for the same step, so that a resumed run goes on unchanged."""
        rng = np.random.default_rng([seed, step])
        crops = []
        for index in np.searchsorted(self._limits, (np.arange(CROPS) + rng.random(CROPS)) / CROPS):
            is_real = index < len(self._plots)
            plot = self._plots[index] if is_real else _simulated(rng.integers(_SIMULATED_PLOTS))
            crops.append({**random_crop(rng, plot), "trust": np.array(TRUST[plot.labels])})
        return {
            name: torch.from_numpy(np.stack([crop[name] for crop in crops], dtype=np.float32))
            for name in crops[0]
        }
