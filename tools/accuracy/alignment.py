"""F1 of crowns where an image's heights or its own bands are out of register."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from unittest.mock import patch

import numpy as np
from scipy import ndimage

from ...core.crowns.mapping import source
from ...core.raster.scene import ArrayScene
from ..benchmarks.measure import print_table
from .crown_plots import Plot, f1_by_site, read_plots
from .crowns import UNSEEN, mapped


def moved(scene: ArrayScene, metres: float, seed: int) -> np.ndarray:
    """Return the values, moved by whole pixels in a random direction. What comes in is mirrored."""
    angle = np.random.default_rng(seed).uniform(0, 2 * np.pi)
    down, right = np.round(metres / scene.pixel_size * np.array([np.sin(angle), np.cos(angle)]))
    return ndimage.shift(scene.values, (0, down, right), order=0, mode="reflect")


def heights_off(plot: Plot, metres: float, seed: int) -> Plot:
    assert plot.heights is not None
    return replace(plot, heights=replace(plot.heights, values=moved(plot.heights, metres, seed)))


def bands_off(plot: Plot, metres: float, seed: int) -> Plot:
    red, blue = moved(plot.scene, metres, seed)[0], moved(plot.scene, metres, seed + 100)[2]
    image = replace(plot.scene, values=np.array([red, plot.scene.values[1], blue]))
    return replace(plot, scene=image, heights=None)


def mean_f1(plots: list[Plot]) -> float:
    return float(np.mean(list(f1_by_site((p.site, p.tally(mapped(p))) for p in plots).values())))


def rows(plots: list[Plot]) -> Iterator[tuple[str, float, float]]:
    for name, spoil in ("Heights", heights_off), ("Red and blue", bands_off):
        for metres in 0, 1.5, 3:
            spoilt = [spoil(plot, metres, seed) for seed, plot in enumerate(plots)]
            with patch.multiple(
                source,
                heights_on_image=lambda _, heights, *__: heights,
                find_band_shifts=lambda *_: (),
            ):
                as_they_lie = mean_f1(spoilt)
            yield f"{name}, {metres:g} m", as_they_lie, mean_f1(spoilt)


def main() -> None:
    plots = read_plots(UNSEEN, with_heights=True)
    print_table(["Moved", "As they lie", "Aligned"], list(rows(plots)))


if __name__ == "__main__":
    main()
