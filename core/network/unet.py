"""The forward pass of a residual U-Net (Ronneberger et al. 2015; He et al. 2016)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .blas import one_thread, product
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

    @property
    def blocks(self) -> tuple[int, ...]:
        """How many residual blocks each level down has."""
        firsts = [name for name in self.layers if name.endswith("a")]
        return tuple(
            sum(name.startswith(f"block{level}_") for name in firsts)
            for level in range(1, self.depth + 1)
        )

    @property
    def stride(self) -> int:
        """How many of the planes' pixels a side make one cell of the maps."""
        return self.layers["stem"].stride

    def __call__(self, planes: np.ndarray) -> np.ndarray:
        """Take (rows, columns, planes) to (rows / stride, columns / stride, maps), rounding up.

        Planes at the end that are all zeros may be left off, which saves time.
        """
        return self.maps(self.features(planes))

    @one_thread()
    def features(self, planes: np.ndarray) -> np.ndarray:
        """Return what the `LAST_LAYERS` are given at each cell."""
        layers, (rows, columns) = self.layers, planes.shape[:2]
        whole = self.stride * 2**self.depth
        if rows % whole or columns % whole:
            planes = np.pad(planes, [(0, -rows % whole), (0, -columns % whole), (0, 0)])
        stem = Layer(layers["stem"].kernel[:, :, : planes.shape[2]].copy(), layers["stem"].bias)
        values, skips = layers["fine"](stem(planes)), []
        for level, count in enumerate(self.blocks, 1):
            skips.append(values)
            values = layers[f"down{level}"](values)
            for block in range(count):
                first, second = (layers[f"block{level}_{block}{half}"] for half in "ab")
                values = second(first(values), values)
        for level in range(self.depth, 0, -1):
            coarse, skip = layers[f"up{level}"](values, rectify=False), skips.pop()
            pairs_of_rows = skip.reshape(len(coarse), 2, *skip.shape[1:])
            pairs_of_rows += coarse.repeat(2, axis=1)[:, None]
            values = skip if level == 1 else layers[f"join{level}"](skip)
        return values[: -(-rows // self.stride), : -(-columns // self.stride)]

    @one_thread()
    def maps(self, features: np.ndarray) -> np.ndarray:
        """Strip by strip, as the hidden layer would be the largest array of all."""
        spatial, hidden, last = (self.layers[name] for name in LAST_LAYERS)
        maps = np.empty((*features.shape[:2], len(last.bias)), np.float32)
        width = features.shape[1]
        floors = [np.zeros((width, len(layer.bias)), np.float32) for layer in (spatial, hidden)]
        biases = [np.tile(layer.bias, (width, 1)) for layer in (hidden, last)]
        for rows, strip in spatial.strips(features):
            values = strip
            for layer, floor, bias in zip((hidden, last), floors, biases):
                cells = np.maximum(values, floor).reshape(-1, floor.shape[1])
                values = product(cells, layer.kernel.reshape(-1, bias.shape[1]))
                values = values.reshape(-1, *bias.shape)
                values += bias
            maps[rows] = values
        return maps
