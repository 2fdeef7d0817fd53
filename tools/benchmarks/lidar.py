"""Clustering beside spatstat's clusterset, and how each LiDAR step grows with its input."""

from __future__ import annotations

import resource
import shutil
import signal
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import laspy
import numpy as np
from shapely.geometry import box

from crownwise.core.geometry.region import Region
from crownwise.core.lidar import ClusterRules, find_clusters
from crownwise.core.lidar.clustering.likelihood import profile_likelihood
from crownwise.core.lidar.clustering.voronoi import tessellate
from crownwise.core.lidar.simulation import scan, simulate_forest
from crownwise.tools.benchmarks.measure import best_time, print_table, run_measured

SQUARE = box(0, 0, 1000, 1000)
# In CPU seconds. The peer takes minutes on 20,000 points, so it is stopped.
PEER_LIMIT, PEER_START_UP = 50, 5


def pattern(count: int) -> np.ndarray:
    random = np.random.default_rng(1)
    parts = (SQUARE, count * 4 // 5), (box(200, 200, 600, 450), count // 5)
    return np.vstack([Region.of(part).random_points(n, random) for part, n in parts])


def fit_time(count: int, rules: ClusterRules, repeats: int) -> float:
    fit = partial(find_clusters, pattern(count), SQUARE, rules)
    return best_time(fit, repeats, time.process_time)


def clusterset(xy: np.ndarray, folder: Path) -> list[float]:
    """Return the peer's CPU seconds and then its marks, or nothing if it ran out of time."""
    files = folder / "points.txt", folder / "ring.txt"
    np.savetxt(files[0], xy)
    np.savetxt(files[1], SQUARE.exterior.coords[:-1])
    command = ["Rscript", str(Path(__file__).with_name("clusterset.R")), *map(str, files)]
    limit = partial(resource.setrlimit, resource.RLIMIT_CPU, (PEER_LIMIT + PEER_START_UP,) * 2)
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, preexec_fn=limit)
    if done.returncode != -signal.SIGKILL:
        done.check_returncode()
    return [float(word) for word in done.stdout.split()]


def beside_spatstat(folder: Path) -> None:
    if not shutil.which("Rscript"):
        print("R with spatstat.explore is not installed, so clusterset is left out.\n")
        return
    rules, rows = ClusterRules(clusters=0, closing=0, simulations=0), []
    for count in (2_000, 20_000):
        xy, ours = pattern(count), fit_time(count, rules, 2)
        row: list[object] = [f"over {PEER_LIMIT}", f"over {PEER_LIMIT / ours:.0f}", "–"]
        if peer := clusterset(xy, folder):
            chosen = find_clusters(xy, SQUARE, rules).labels > 0
            row = [peer[0], peer[0] / ours, np.count_nonzero(chosen != np.array(peer[1:]))]
        rows.append([f"{count:,}", ours, *row])
    print_table(["Points", "CPU seconds", "clusterset", "Times faster", "Cells that differ"], rows)


def growth_of_clustering() -> None:
    rules = ClusterRules(simulations=0)
    small, large = fit_time(20_000, rules, 3), fit_time(200_000, rules, 2)
    print_table(
        ["With clusters and closing", "20,000 points", "200,000 points", "Ratio"],
        [("CPU seconds", small, large, large / small)],
    )


def simulations() -> None:
    """A test by the fit's own score would repeat the fit, less its outlines, for each pattern."""
    rows = []
    for count in (200, 2_000, 20_000):
        xy, region = pattern(count), Region.of(SQUARE)
        fit = best_time(partial(voronoi_score, xy, region), 3, time.process_time)
        test = fit_time(count, ClusterRules(), 2) - fit_time(count, ClusterRules(simulations=0), 2)
        rows.append((f"{count:,}", test, 99 * fit, 99 * fit / test))
    print_table(["Points", "99 simulations, CPU seconds", "By 99 fits", "Times faster"], rows)


def voronoi_score(xy: np.ndarray, region: Region) -> float:
    return profile_likelihood(tessellate(xy, region), 3, 1, refine=False).log_ratios.max()


def growth_of_tiled_steps(folder: Path) -> None:
    """Run from a cloud in flight strips to presumed trees, through qgis_process."""
    forest, rows = simulate_forest(1), []
    cloud, heights, trees = folder / "points.laz", folder / "chm.tif", folder / "trees.gpkg"
    for copies in (1, 4):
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
        simulations()
        growth_of_tiled_steps(Path(folder))


if __name__ == "__main__":
    main()
