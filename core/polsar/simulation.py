"""A simulated radar scene: crop fields with similar signatures, under Wishart speckle."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np

from .matrices import to_planes

N_CROPS = 15
_FIELD_ROWS, _FIELD_COLUMNS = 3, 5


@dataclass(frozen=True)
class Farmland:
    """Float32 T3 `planes`, and each pixel's crop from 1."""

    planes: np.ndarray
    crops: np.ndarray


def simulate_farmland(
    shape: tuple[int, int] = (300, 400), looks: int = 4, seed: int = 1, repeats: int = 1
) -> Farmland:
    """Lay out 15 crops, each on `repeats` squared fields of uneven size."""
    rng = np.random.default_rng(seed)
    crops = _fields(shape, repeats, rng)
    return Farmland(speckled(_signatures(rng), crops, looks, rng), crops + 1)


def speckled(
    signatures: np.ndarray, classes: np.ndarray, looks: int, rng: np.random.Generator
) -> np.ndarray:
    """Return float32 planes drawn around the complex matrix `signatures[classes]` of each pixel."""
    factors = np.linalg.cholesky(signatures)
    size = factors.shape[-1]
    planes = np.empty((size * size, *classes.shape), np.float32)
    for row, line in enumerate(classes):
        noise = rng.standard_normal((len(line), size, 2 * looks)).view(complex)
        vectors = np.einsum("nij,njl->nil", factors[line], noise)
        planes[:, row] = to_planes(np.einsum("nil,njl->nij", vectors, vectors.conj())) / (2 * looks)
    return planes


def _signatures(rng: np.random.Generator) -> np.ndarray:
    """Mix surface, double-bounce and volume scattering, at five powers 1 dB apart."""
    surface, bounce = np.array([1, 0.25 + 0.1j, 0]), np.array([0.2 - 0.1j, 1, 0])
    mechanisms = [np.outer(v, v.conj()) / np.vdot(v, v) for v in (surface, bounce)]
    mechanisms.append(np.diag([0.5, 0.25, 0.25]))
    mixtures = (0.45, 0.10, 0.45), (0.30, 0.22, 0.48), (0.28, 0.08, 0.64)
    return np.array(
        [
            10 ** (decibels / 10) * np.tensordot(shares * rng.uniform(0.95, 1.05, 3), mechanisms, 1)
            for decibels, shares in product(range(-12, -7), np.array(mixtures))
        ]
    )


def _fields(shape: tuple[int, int], repeats: int, rng: np.random.Generator) -> np.ndarray:
    def strips(positions: np.ndarray, count: int) -> np.ndarray:
        edges = (np.arange(1, count) + rng.uniform(-0.25, 0.25, count - 1)) / count
        return np.searchsorted(edges, positions)

    y, x = np.indices(shape) / np.reshape(shape, (2, 1, 1))
    n_rows, n_columns = _FIELD_ROWS * repeats, _FIELD_COLUMNS * repeats
    slant = 0.08 / repeats
    rows = strips(y + slant * (x - 0.5), n_rows)
    fields = rows * n_columns
    for row in range(n_rows):
        fields[rows == row] += strips((x - slant * (y - 0.5))[rows == row], n_columns)
    return (rng.permutation(n_rows * n_columns) % N_CROPS).astype(np.uint8)[fields]
