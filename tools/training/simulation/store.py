"""Simulated plots kept on disk, as drawing one takes longer than learning from it."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path

import numpy as np

from ..manifest import checksum
from ..plots import Plot
from .scenes import simulate_plot, simulated


@cache
def stored_plot(folder: Path, seed: int) -> Plot:
    file = folder / f"simulated-{_simulator()}" / f"{seed}.npz"
    if file.exists():
        with np.load(file) as arrays:
            return simulated(*arrays.values())
    plot, unfinished = simulate_plot(seed), file.with_name(f"unfinished-{os.getpid()}.npz")
    file.parent.mkdir(exist_ok=True)
    np.savez(unfinished, *map(np.asarray, (plot.image, plot.heights, plot.outlines)))
    unfinished.replace(file)
    return plot


@cache
def _simulator() -> str:
    return checksum(sorted(Path(__file__).parent.glob("*.py")))
