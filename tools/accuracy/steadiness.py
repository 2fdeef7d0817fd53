"""How far a plot's map changes with its surroundings, its light and its turn; and treeless ones."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from shapely.affinity import rotate
from shapely.geometry import box
from shapely.geometry.base import BaseGeometry

from ...algorithms.io.rasters.scene import open_raster
from ...core.assessment import assess
from ...core.crowns import map_tiles, plan_crowns
from ...core.raster.scene import ArrayScene
from ..benchmarks.measure import print_table
from ..training.manifest import Labels, Split, entries, labelled_crowns
from .crown_plots import Plot, f1_by_site, mapped, read_plots

_DIMMED, _SHADED = 0.55, 0.3


def in_the_middle(
    plot: Plot, middle: np.ndarray, around: np.ndarray, *, turned: bool = False
) -> list[BaseGeometry]:
    """Map a mosaic of nine tiles, and return the crowns that are centred on the middle one."""
    rows, columns = middle.shape[1:]
    mosaic = np.tile(around, (1, 3, 3))
    mosaic[:, rows : 2 * rows, columns : 2 * columns] = middle
    values = mosaic[:, ::-1, ::-1].copy() if turned else mosaic
    crowns = mapped(replace(plot, scene=ArrayScene(values, plot.scene.pixel_size)))
    tile = box(columns, rows, 2 * columns, 2 * rows)
    crowns = [crown for crown in crowns if tile.contains(crown.centroid)]
    return [rotate(crown, 180, tile.centroid) for crown in crowns] if turned else crowns


def agreements(plot: Plot, other: Plot) -> dict[str, np.ndarray]:
    """Return each change's tally against the plot among copies of itself."""
    own = plot.scene.values
    usual = in_the_middle(plot, own, own)
    changed = {
        "Among another forest": in_the_middle(plot, own, other.scene.values),
        "Turned by 180°": in_the_middle(plot, own, own, turned=True),
    }
    if plot.scene.n_bands >= 3:
        shaded = own.copy()
        shaded[:, len(own[0]) // 2 :] *= _SHADED
        changed[f"In {_DIMMED:.0%} of the light"] = in_the_middle(plot, np.rint(own * _DIMMED), own)
        changed["Half in a cloud's shadow"] = in_the_middle(plot, np.rint(shaded), own)
    results = {name: assess(crowns, usual) for name, crowns in changed.items()}
    return {n: np.array([2 * r.n_matched, r.n_found + r.n_reference]) for n, r in results.items()}


def steadiness(title: str, raster: str) -> None:
    plots = read_plots(labelled_crowns(Split.TEST), raster)
    shapes = [plot.scene.shape for plot in plots]
    plots = [plot for plot in plots if plot.scene.shape == max(shapes, key=shapes.count)]
    tallies = []
    for index, plot in enumerate(plots):
        other = next(each for each in plots[index:] + plots if each.site != plot.site)
        tallies.append(agreements(plot, other))
    scores = {
        name: f1_by_site((plot.site, tally[name]) for plot, tally in zip(plots, tallies))
        for name in tallies[0]
    }
    print_table(
        [title, *dict.fromkeys(plot.site for plot in plots), "Mean"],
        [[name, *s.values(), float(np.mean(list(s.values())))] for name, s in scores.items()],
    )


def treeless() -> None:
    images = [entry for entry in entries(Split.TEST) if entry.labels is Labels.TREELESS]
    plans = [plan_crowns(open_raster(str(entry.folder() / "rgb.tif"))) for entry in images]
    crowns = sum(len(tile) for plan in plans for tile in map_tiles(plan))
    print_table(["Treeless plots", "Crowns found"], [[len(images), crowns]])


def main() -> None:
    steadiness("Imagery", "rgb")
    steadiness("Heights", "chm")
    treeless()


if __name__ == "__main__":
    main()
