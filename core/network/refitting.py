"""Refitting a network's last layers to a sample of cells, by Adam (Kingma and Ba 2015)."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..runtime.progress import SILENT, Progress
from .blas import one_thread, product
from .layers import Layer
from .unet import LAST_LAYERS, Network

Slopes = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From (cells, maps) and those cells' rows in the sample, to the gradient of each one's loss."""

_BATCH, _MOMENTUM, _MEMORY = 1024, 0.9, 0.99
# A step moves a weight by about this share of its layer's typical one.
_RATE = 0.02
# And back towards where it began by this much of the way, so that little data changes little.
_PULL = 0.01


def neighbourhoods(features: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return what the first of the last layers sees at some cells, one cell a row."""
    down, across = np.indices((3, 3)).reshape(2, -1)
    padded = np.pad(features, [(1, 1), (1, 1), (0, 0)])
    return padded[rows[:, None] + down, columns[:, None] + across].reshape(-1, 9 * padded.shape[2])


@one_thread()
def refit(
    network: Network,
    sample: np.ndarray,
    chosen: np.ndarray,
    slopes: Slopes,
    steps: int,
    progress: Progress = SILENT,
) -> Network:
    """Return the network with its last layers fitted to the `chosen` rows of `neighbourhoods`."""
    layers = [network.layers[name] for name in LAST_LAYERS]
    start = [part.reshape(-1, len(layer.bias)) for layer in layers for part in layer]
    sizes = [np.sqrt(np.mean(part**2)) + np.float32(1e-3) for part in start]
    weights = [part.copy() for part in start]
    means, squares = ([np.zeros_like(part) for part in start] for _ in range(2))
    rng = np.random.default_rng(0)
    for step in range(1, steps + 1):
        progress.update(step / steps)
        batch = rng.choice(chosen, _BATCH)
        rate = min(step / 20, 2 * (1 - step / steps), 1)
        for index, slope in enumerate(gradients(weights, sample[batch], batch, slopes)):
            means[index] += (1 - _MOMENTUM) * (slope - means[index])
            squares[index] += (1 - _MEMORY) * (slope**2 - squares[index])
            spread = np.sqrt(squares[index] / (1 - _MEMORY**step)) + 1e-6
            change = _RATE * sizes[index] * means[index] / spread
            weights[index] -= rate * (change + _PULL * (weights[index] - start[index]))
    refitted = {
        name: Layer(kernel.reshape(layer.kernel.shape), bias.ravel())
        for name, layer, kernel, bias in zip(LAST_LAYERS, layers, weights[::2], weights[1::2])
    }
    return Network({**network.layers, **refitted})


def gradients(
    weights: list[np.ndarray], inputs: np.ndarray, batch: np.ndarray, slopes: Slopes
) -> list[np.ndarray]:
    """Backpropagate the mean loss through a kernel, a bias, the next kernel, and so on."""
    kernels, seen = weights[::2], [inputs.astype(weights[0].dtype)]
    for kernel, bias in zip(kernels[:-1], weights[1::2]):
        seen.append(np.maximum(product(seen[-1], kernel) + bias, 0))
    slope: np.ndarray = slopes(product(seen[-1], kernels[-1]) + weights[-1], batch) / len(batch)
    found: list[np.ndarray] = []
    for depth in range(len(kernels) - 1, -1, -1):
        found = [product(seen[depth].T, slope), slope.sum(axis=0, keepdims=True), *found]
        if depth:
            slope = product(slope, kernels[depth].T) * (seen[depth] > 0)
    return found
