"""Trains the shipped network on all sites; with --score, scores it at sites left out instead."""

from __future__ import annotations

import sys

import numpy as np
import torch
from torch import nn

from ...core.classes.dead_network import CHIP_SPREADS, SHIPPED_FILE, Ensemble, log_odds
from ...core.network import Layer
from .examples import TIGHT, Site, chips_of, read_sites, varied

_CHANNELS, _KERNELS = (3, 12, 24, 24, 24), (4, 4, 3, 3)
_VERSIONS, _EPOCHS, _BATCH, _FOLDS = 40, 80, 48, 4
# Some labels are wrong, and a network that may be certain would learn them by heart.
_SMOOTHING = 0.02


def network() -> nn.Sequential:
    blocks = [
        nn.Sequential(nn.Conv2d(a, b, size, 2 - size % 2, bias=False), nn.BatchNorm2d(b), nn.ReLU())
        for a, b, size in zip(_CHANNELS, _CHANNELS[1:], _KERNELS)
    ]
    return nn.Sequential(*blocks, nn.Dropout(0.2), nn.Conv2d(_CHANNELS[-1], 1, 1))


def recoloured(batch: torch.Tensor) -> torch.Tensor:
    """Vary the gamma, saturation and cast of (n, 3, rows, columns) planes, and turn them."""
    noise = torch.randn(4, len(batch), 1, 1, 1)
    is_colour = torch.tensor([0.0, 1, 1]).view(3, 1, 1)
    gains = torch.exp(0.2 * noise[0] + 0.2 * noise[1] * is_colour)
    casts = 0.25 * (noise[2] + torch.randn(len(batch), 3, 1, 1)) / 2**0.5 * is_colour
    batch = batch * gains + casts
    batch = batch.flip([axis for axis in (2, 3) if torch.rand(1) < 0.5])
    batch = batch.transpose(2, 3) if torch.rand(1) < 0.5 else batch
    return batch.contiguous(memory_format=torch.channels_last)


def train_ensemble(inputs: np.ndarray, is_dead: np.ndarray, crowns: np.ndarray) -> Ensemble:
    """Learn from some `crowns` of (versions, crowns, ...) planes."""
    return [train(inputs, is_dead, crowns, seed) for seed in range(len(CHIP_SPREADS))]


def train(inputs: np.ndarray, is_dead: np.ndarray, crowns: np.ndarray, seed: int) -> list[Layer]:
    torch.manual_seed(seed)
    rng, steps = np.random.default_rng(seed), len(crowns) // _BATCH
    model = network().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(model.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 6e-3, total_steps=_EPOCHS * steps)
    for _ in range(_EPOCHS):
        for batch in np.array_split(rng.permutation(crowns), steps):
            chosen = rng.integers(len(inputs), size=len(batch)), batch
            values = recoloured(torch.from_numpy(inputs[chosen]).float().permute(0, 3, 1, 2))
            wanted = torch.from_numpy(is_dead[batch]).float().clamp(_SMOOTHING, 1 - _SMOOTHING)
            given = model(values).mean(dim=(1, 2, 3))
            optimiser.zero_grad()
            nn.functional.binary_cross_entropy_with_logits(given, wanted).backward()
            optimiser.step()
            schedule.step()
    model.eval()
    convolutions = [*(nn.utils.fuse_conv_bn_eval(b[0], b[1]) for b in model[:-2]), model[-1]]
    return [
        Layer(c.weight.detach().permute(2, 3, 1, 0).numpy().copy(), c.bias.detach().numpy())
        for c in convolutions
    ]


def score(sites: list[Site], inputs: np.ndarray, is_dead: np.ndarray) -> None:
    folds = np.concatenate([np.full(len(s.boxes), n % _FOLDS) for n, s in enumerate(sites)])
    models = [train_ensemble(inputs, is_dead, np.flatnonzero(folds != n)) for n in range(_FOLDS)]
    print(f"| {len(is_dead):,} crowns at {len(sites)} sites | Precision | Recall | F1 |")
    print("|---|---|---|---|")
    for title, share, step in (
        ("The labelled boxes, with their margin", 1, 1),
        ("Boxes shrunk to the crown", TIGHT, 1),
        ("The same at 30 cm", TIGHT, 3),
        ("The same at 60 cm", TIGHT, 6),
    ):
        shown = (chips_of(site, share, step) for site in sites)
        found = np.concatenate([log_odds(c, models[n % _FOLDS]) > 0 for n, c in enumerate(shown)])
        hits, n_found, n_dead = (found & is_dead).sum(), found.sum(), is_dead.sum()
        f1 = 2 * hits / (n_found + n_dead)
        print(f"| {title} | {hits / n_found:.3f} | {hits / n_dead:.3f} | {f1:.3f} |")


def main() -> None:
    torch.set_num_threads(1)
    sites, rng = read_sites(), np.random.default_rng(0)
    inputs = np.array([np.concatenate([varied(s, rng) for s in sites]) for _ in range(_VERSIONS)])
    is_dead = np.concatenate([site.is_dead for site in sites])
    if "--score" in sys.argv:
        score(sites, inputs, is_dead)
        return
    arrays = {}
    for depth, layers in enumerate(zip(*train_ensemble(inputs, is_dead, np.arange(len(is_dead))))):
        arrays[f"kernel{depth}"], arrays[f"bias{depth}"] = map(np.stack, zip(*layers))
    np.savez(SHIPPED_FILE, **arrays)


if __name__ == "__main__":
    main()
