"""Two flights compared: halves of real clouds with trees felled, and real pairs of images.

`heights` or `images` as an argument prints those tables alone.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import laspy
import numpy as np
from scipy import ndimage

from crownwise.algorithms.io.rasters.scene import open_raster
from crownwise.core import Engine, Progress
from crownwise.core.change import CrownChanges, compare_crowns
from crownwise.core.crowns import map_crowns
from crownwise.core.lidar import CanopyGrid, Returns, survey_cloud
from crownwise.core.lidar.clouds.canopy import CanopyRules, CanopyTile, model_canopy
from crownwise.core.raster.scene import whole
from crownwise.tools.benchmarks.measure import plots, print_table

# Each cloud's file, the side in metres of the square that is taken, and the pixel size.
CLOUDS = {
    "chablais3": ("lidar/chablais3/points.laz", 80, 0.5),
    "mixedconifer": ("lidar/mixedconifer_notruth/points.laz", 88, 1.0),
    "pycrown": ("lidar/pycrown_notruth/points.laz", 150, 0.5),
    "megaplot": ("lidar/megaplot_notruth/points.laz", 150, 1.0),
    "bcts_1": ("tiles/tiles_bcts/bcts_1.laz", 120, 0.5),
    "bcts_3 (left out)": ("tiles/tiles_bcts/bcts_3.laz", 120, 0.5),
    "topography (left out)": ("lidar/topography_notruth/points.laz", 200, 1.0),
}
SHIFT, STRETCH, FELLED = (0.8, 0.6), 1.03, 0.1
# A real clearcut in two years, and ground with no trees, stand in for a cleared half of a plot.
CLEARINGS = "repeat/neon_abby/abby_022/rgb_*.tif", "treeless/*_0*/rgb.tif"


@dataclass(frozen=True)
class MemoryCloud:
    returns: Returns
    name = "cloud"
    n_blocks = 1

    def read(self, block: int) -> Returns:
        return self.returns


def canopy(returns: Returns, side: int, pixel: float, *, terrain: bool = False) -> CanopyTile:
    survey = survey_cloud(MemoryCloud(returns), Engine(), Progress())
    grid = CanopyGrid(0, side, (round(side / pixel),) * 2, pixel)
    return next(model_canopy([survey], grid, CanopyRules(terrain=terrain), Engine(max(grid.shape))))


def part(returns: Returns, kept: np.ndarray) -> Returns:
    return Returns(*(values[kept] for values in returns))


def normalised_square(path: Path, side: int) -> Returns:
    las = laspy.read(path)
    x, y, z, classes, number = map(
        np.array, (las.x, las.y, las.z, las.classification, las.return_number)
    )
    x, y = (v - (v.min() + v.max() - side) / 2 for v in (x, y))
    inside = (np.minimum(x, y) > 0) & (np.maximum(x, y) < side) & ~np.isin(classes, [7, 18])
    returns = part(Returns(x, y, z, classes == 2, number == 1), inside)
    terrain = np.nan_to_num(np.asarray(canopy(returns, side, 1, terrain=True).terrain))
    places = [side - returns.y - 0.5, returns.x - 0.5]
    ground = ndimage.map_coordinates(terrain, places, order=1, mode="nearest")
    return returns._replace(z=np.where(returns.is_ground, 0, returns.z - ground))


class Trial(NamedTuple):
    found: CrownChanges
    felled: np.ndarray

    @property
    def lost_f1(self) -> float:
        lost = self.found.change[: len(self.felled)] == "lost"
        return float(2 * (lost & self.felled).sum() / (lost.sum() + self.felled.sum()))

    @property
    def true_growth(self) -> np.ndarray:
        return (STRETCH - 1) * self.found.h_before[self.found.change == "standing"]

    def row(self) -> list[object]:
        found, standing = self.found, self.found.change == "standing"
        errors = (found.h_after - found.h_before)[standing] - self.true_growth
        return [
            len(self.felled),
            self.lost_f1,
            f"{np.isin(found.change, ['new', 'unsure']).sum() / len(self.felled):.1%}",
            float(self.true_growth.mean()),
            "{:.2f} ({:.2f} to {:.2f})".format(*found.mean_growth),
            f"{np.mean(np.abs(errors) <= 2 * found.noise[standing]):.0%}",
            float(np.hypot(found.shift[0] - SHIFT[0], found.shift[1] + SHIFT[1])),
        ]


def split_trials(file: str, side: int, pixel: float) -> Iterator[Trial]:
    """The later flight is the other half of the returns, and then a quarter of that half."""
    returns, rng = normalised_square(plots() / file, side), np.random.default_rng(1)
    lots = rng.random(len(returns.x))
    before = canopy(part(returns, lots < 0.5), side, pixel).heights
    crowns = map_crowns(before, pixel)
    felled = rng.permutation(len(crowns)) < FELLED * len(crowns)
    owners = crowns.labels[
        ((side - returns.y) / pixel).astype(int), (returns.x / pixel).astype(int)
    ]
    z = np.where(np.append(False, felled)[owners], 0, STRETCH * returns.z)
    later = returns._replace(x=returns.x + SHIFT[0], y=returns.y + SHIFT[1], z=z)
    for share in (0.5, 0.125):
        after = canopy(part(later, lots > 1 - share), side, pixel).heights
        yield Trial(compare_crowns(before, after, pixel, crowns.polygons), felled)


def read(path: Path) -> tuple[np.ndarray, float]:
    scene = open_raster(str(path))
    return scene.read(whole(scene))[:3], scene.pixel_size


def heights() -> None:
    trials = {name: list(split_trials(*cloud)) for name, cloud in CLOUDS.items()}
    header = ["Trees", "F1 of lost", "New or unsure", "True growth (m)", "Found (m)"]
    header += ["Trees within twice their noise", "Error of the shift (m)"]
    for which, title in enumerate(["Like flights", "The later with a quarter of the returns"]):
        print_table([title, *header], ([name, *own[which].row()] for name, own in trials.items()))
    years = (read(plots() / f"field/repeat/cauaxi/chm_{year}.tif")[0] for year in (2012, 2014))
    found = compare_crowns(next(years), next(years), 1)
    names, counts = np.unique(found.change, return_counts=True)
    growth = "{:.2f} ({:.2f} to {:.2f})".format(*found.mean_growth)
    print_table(["Cauaxi", *names, "Growth (m)"], [["2012 to 2014", *counts, growth]])


def image_trial(plot: Path, number: int) -> tuple[list[str], list[str]]:
    """Return the changes in a site's nth plot as it is, and those of its east half once cleared."""
    (before, pixel), (after, _) = map(read, sorted(plot.glob("rgb_*.tif"))[:2])
    clearings = [path for each in CLEARINGS for path in sorted((plots() / "field").glob(each))]
    found = compare_crowns(before, after, pixel)
    ground, half = read(clearings[number % len(clearings)])[0], after.shape[2] // 2
    if after.shape != ground.shape:
        return found.change.tolist(), []
    after[:, :, half:] = ground[:, :, half:]
    crowns = [crown for crown, change in zip(found.polygons, found.change) if change != "new"]
    changes = compare_crowns(before, after, pixel, crowns).change
    inside = [crown.bounds[0] + found.shift[0] / pixel > half for crown in crowns]
    return found.change.tolist(), changes[np.flatnonzero(inside)].tolist()


def images() -> None:
    rows = []
    for site in sorted((plots() / "field/repeat").glob("n*")):
        trials = [image_trial(plot, n) for n, plot in enumerate(sorted(site.iterdir()))]
        intact, cleared = ([c for trial in trials for c in trial[n]] for n in (0, 1))
        rows.append((site.name, intact, cleared))
    rows.append(("All", [c for row in rows for c in row[1]], [c for row in rows for c in row[2]]))
    header = ["Site", "Trees", "Lost", "New", "Died", "Unsure", "Trees cleared", "Found lost"]
    print_table(header, (_image_row(*row) for row in rows))


def _image_row(site: str, intact: list[str], cleared: list[str]) -> list[object]:
    trees = len(intact) - intact.count("new")
    shares = (f"{intact.count(change) / trees:.1%}" for change in ("lost", "new", "died", "unsure"))
    found = f"{cleared.count('lost') / len(cleared):.0%}" if cleared else "–"
    return [site, trees, *shares, len(cleared), found]


def main() -> None:
    for tables in (heights, images):
        if tables.__name__ in sys.argv or len(sys.argv) == 1:
            tables()


if __name__ == "__main__":
    main()
