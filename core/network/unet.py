"""The forward pass of a residual U-Net (Ronneberger et al. 2015; He et al. 2016)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .blas import one_thread
from .layers import Layer

LAST_LAYERS = "join1", "head", "maps"
"""Those that can be refitted: one of 3 × 3 cells, and two of a single cell."""


@dataclass(frozen=True, eq=False)
class Network:
    """Its shape follows from the names of its layers, in the order that `features` uses them."""

    layers: Mapping[str, Layer]

    @property
    def depth(self) -> int:
        """How often the maps' resolution is halved on the way down."""
        return sum(name.startswith("down") for name in self.layers)

    def __call__(self, planes: np.ndarray) -> np.ndarray:
        """Take (rows, columns, planes) to (rows / 2, columns / 2, maps), rounding up."""
        return self.maps(self.features(planes))

    @one_thread()
    def features(self, planes: np.ndarray) -> np.ndarray:
        """Return what the `LAST_LAYERS` are given at each cell."""
        layers, (rows, columns) = self.layers, planes.shape[:2]
        whole = 2 ** (self.depth + 1)
        if rows % whole or columns % whole:
            planes = np.pad(planes, [(0, -rows % whole), (0, -columns % whole), (0, 0)])
        values, skips = layers["fine"](layers["stem"](planes)), []
        for level in range(1, self.depth + 1):
            skips.append(values)
            values, block = layers[f"down{level}"](values), 0
            while (name := f"block{level}_{block}") + "a" in layers:
                values, block = layers[name + "b"](layers[name + "a"](values), values), block + 1
        for level in range(self.depth, 0, -1):
            coarse, skip = layers[f"up{level}"](values, rectify=False), skips.pop()
            quarters = skip.reshape(len(coarse), 2, -1, 2, coarse.shape[2])
            quarters += coarse[:, None, :, None]
            values = skip if level == 1 else layers[f"join{level}"](skip)
        return values[: -(-rows // 2), : -(-columns // 2)]

    @one_thread()
    def maps(self, features: np.ndarray) -> np.ndarray:
        spatial, hidden, last = (self.layers[name] for name in LAST_LAYERS)
        return last(hidden(spatial(features)), rectify=False)
