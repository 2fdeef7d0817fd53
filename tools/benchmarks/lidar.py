"""Clustering beside spatstat's clusterset, and how each LiDAR step grows with its input."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import laspy
import numpy as np
from shapely.geometry import box

from crownwise.core.lidar import ClusterRules, find_clusters
from crownwise.core.lidar.region import Region
from crownwise.core.lidar.simulation import scan, simulate_forest
from crownwise.tools.benchmarks.measure import best_time, print_table, run_measured

SQUARE = box(0, 0, 1000, 1000)


def pattern(count: int) -> np.ndarray:
    random = np.random.default_rng(1)
    parts = (SQUARE, count * 4 // 5), (box(200, 200, 600, 450), count // 5)
    return np.vstack([Region.of(part).random_points(n, random) for part, n in parts])


def fit_time(count: int, rules: ClusterRules, repeats: int) -> float:
    fit = partial(find_clusters, pattern(count), SQUARE, rules)
    return best_time(fit, repeats, time.process_time)


def beside_spatstat(folder: Path, count: int = 20_000) -> None:
    if not shutil.which("Rscript"):
        print("R with spatstat.explore is not installed, so clusterset is left out.\n")
        return
    xy, rules = pattern(count), ClusterRules(clusters=0, closing=0, simulations=0)
    files = folder / "points.txt", folder / "ring.txt"
    np.savetxt(files[0], xy)
    np.savetxt(files[1], SQUARE.exterior.coords[:-1])
    command = ["Rscript", str(Path(__file__).with_name("clusterset.R")), *map(str, files)]
    peer, *marks = map(float, subprocess.check_output(command, text=True).split())
    differing = np.count_nonzero((find_clusters(xy, SQUARE, rules).labels > 0) != np.array(marks))
    ours = fit_time(count, rules, 3)
    print_table(
        ["Points", "CPU seconds", "clusterset", "Times faster", "Cells that differ"],
        [(f"{count:,}", ours, peer, peer / ours, differing)],
    )


def growth_of_clustering() -> None:
    rules = ClusterRules(simulations=0)
    small, large = fit_time(20_000, rules, 3), fit_time(200_000, rules, 2)
    print_table(
        ["With clusters and closing", "20,000 points", "200,000 points", "Ratio"],
        [("CPU seconds", small, large, large / small)],
    )


def growth_of_tiled_steps(folder: Path) -> None:
    """Run from a cloud in flight strips to presumed trees, through qgis_process."""
    forest, rows = simulate_forest(1), []
    cloud, heights, trees = folder / "points.laz", folder / "chm.tif", folder / "trees.gpkg"
    for copies in (2, 5):
        returns = scan(np.tile(forest.heights, (copies, copies)), forest.pixel_size, 4, seed=1)
        order = np.lexsort((returns.x, returns.y // 300))
        las = laspy.create(point_format=0)
        las.x, las.y, las.z = (values[order] for values in returns[:3])
        las.classification = np.where(returns.is_ground[order], 2, 1)
        las.write(cloud)
        for name, arguments in (
            ("canopyheight", [f"INPUT={cloud}", "RESOLUTION=0.5", f"OUTPUT={heights}"]),
            ("presumedtrees", [f"INPUT={heights}", f"OUTPUT={trees}"]),
        ):
            used = run_measured(["qgis_process", "run", f"crownwise:{name}", "--", *arguments])
            rows.append((name, len(order) / 1e6, forest.heights.size * copies**2 / 1e6, *used))
    header = ["Algorithm", "Million returns", "Megapixels", "Seconds", "CPU seconds", "Peak MB"]
    print_table(header, sorted(rows))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        beside_spatstat(Path(folder))
        growth_of_clustering()
        growth_of_tiled_steps(Path(folder))


if __name__ == "__main__":
    main()
