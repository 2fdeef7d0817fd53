"""A simulated stand of three species and dead trees, seen in colour and near infrared."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..crowns.simulation import simulate_stand
from ..trees import DEAD

# What each class does to the red, green and blue of its crowns, and its infrared over its green.
_TINTS = {
    "spruce": (1, 1, 1, 1.5),
    "oak": (1, 1, 1, 1.9),
    "birch": (1.03, 1.06, 0.97, 1.7),
    DEAD: (1.3, 1.25, 1.2, 0.95),
}
_GROUND_INFRARED, _DEAD_SHARE, _TREE_SPREAD = 1.2, 0.1, 0.03


class SpeciesStand(NamedTuple):
    """`image` is (4, rows, columns). `classes[label - 1]` goes with each of the `labels`."""

    image: np.ndarray
    heights: np.ndarray
    labels: np.ndarray
    classes: np.ndarray
    pixel_size: float


def simulate_species(size: float = 100, seed: int = 1) -> SpeciesStand:
    stand, rng = simulate_stand(size, seed + 100), np.random.default_rng(seed)
    count = len(stand.is_conifer)
    classes = np.where(stand.is_conifer, "spruce", rng.choice(["oak", "birch"], count))
    classes[rng.random(count) < _DEAD_SHARE] = DEAD
    tints = np.array([_TINTS[name] for name in classes])
    tints[:, 3] *= rng.normal(1, _TREE_SPREAD, count)
    # Bare wood is grey, so its red and blue follow its green.
    is_bare = np.append(False, classes == DEAD)[stand.labels]
    image = np.where(is_bare, stand.rgb[1], stand.rgb[[0, 1, 2, 1]])
    image = image * np.vstack([(1, 1, 1, _GROUND_INFRARED), tints]).T[:, stand.labels]
    image = image.clip(1, 255).astype(np.uint8)
    return SpeciesStand(image, stand.heights, stand.labels, classes, stand.pixel_size)
