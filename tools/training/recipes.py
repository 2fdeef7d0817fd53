"""All that is chosen about the training of each shipped network."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...core.crowns.prediction import Inputs
from .manifest import Labels


@dataclass(frozen=True)
class Recipe:
    inputs: Inputs
    widths: tuple[int, ...]
    """The channels at each level."""
    head: int
    steps: int
    crops: int
    """In a step."""
    side: int
    """Of a crop, in cells."""
    rate: float
    shares: Mapping[str, float]
    """Of the crops, by the labels of their plots. The rest are simulated."""
    start: str | None = None
    """The weights to begin from, as `git show` names them; else random ones."""
    simulated_plots: int = 1500
    seed: int = 1


IMAGE = Recipe(
    Inputs.IMAGE,
    widths=(32, 48, 80, 128),
    head=48,
    steps=7500,
    crops=8,
    side=80,
    rate=1.5e-3,
    shares={
        Labels.BOXES.value: 0.36,
        Labels.MOST_BOXES.value: 0.05,
        Labels.SOME_BOXES.value: 0.16,
        Labels.POINTS.value: 0.12,
        Labels.OUTLINES.value: 0.015,
        Labels.TREELESS.value: 0.025,
    },
    start="8a9b624:core/crowns/maps/crowns.npz",
)
HEIGHTS = Recipe(
    Inputs.HEIGHTS,
    widths=(16, 32, 48, 64),
    head=32,
    steps=6000,
    crops=12,
    side=64,
    rate=4e-3,
    shares={Labels.BOXES.value: 0.52, Labels.MOST_BOXES.value: 0.06},
)
RECIPES = {recipe.inputs.value: recipe for recipe in (IMAGE, HEIGHTS)}
