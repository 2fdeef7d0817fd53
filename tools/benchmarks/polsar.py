"""Radar segmentation and clustering beside higra's Ward tree.

Each job runs in a process of its own on simulated four-look farmland, and times itself.
"""

from __future__ import annotations

import argparse
import json
import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from crownwise.core.polsar import clustering
from crownwise.core.polsar.pixels import usable_pixels
from crownwise.core.polsar.segmentation import segment
from crownwise.core.polsar.simulation import simulate_farmland
from crownwise.core.raster.tiling import Engine
from crownwise.tools.benchmarks.measure import Usage, print_table, run_measured

# Beaulieu's sizes, with the seconds that his compiled program took to segment and to cluster.
PAPER = {
    (300, 400): (0.4, 15.2),
    (600, 400): (0.83, 31.5),
    (600, 800): (1.78, 67.4),
    (1000, 1000): (3.86, 151.3),
}
LARGEST = (1000, 1000)
JOBS = {
    "higra": "higra, Ward tree on the 4-neighbour grid",
    "segment": "Segmentation",
    "published": "Clustering, published",
    "best": "Clustering, best",
    "unweighted": "Clustering, published, unweighted distance",
}


def work(job: str, planes: np.ndarray) -> None:
    if job == "higra":
        import higra

        graph = higra.get_4_adjacency_graph(planes.shape[1:])
        higra.binary_partition_tree_ward_linkage(graph, planes.reshape(9, -1).T.astype(float))
        return
    pixels = usable_pixels(planes)
    if job == "segment":
        segment(pixels, 20_000).cut(2000)
    elif job == "best":
        clustering.cluster_segments(pixels, clustering.suitable_segments(len(pixels))).cut(16)
    else:
        engine = Engine(workers=min(os.cpu_count() or 1, 8))
        clustering.cluster_pixels(pixels, weighted=job == "published", engine=engine).cut(16)


def measured(job: str, shape: tuple[int, int], folder: Path) -> Usage:
    scene = folder / f"{shape[0]}x{shape[1]}.npy"
    if not scene.exists():
        np.save(scene, simulate_farmland(shape).planes)
    usage = run_measured([sys.executable, __file__, "--work", job, scene])
    seconds, cpu_seconds = json.loads(scene.with_suffix(".json").read_text())
    return Usage(seconds, cpu_seconds, usage.peak_mb)


def time_one(job: str, scene: Path) -> None:
    planes = np.load(scene)
    start, cpu_start = time.perf_counter(), time.process_time()
    work(job, planes)
    times = time.perf_counter() - start, time.process_time() - cpu_start
    scene.with_suffix(".json").write_text(json.dumps(times))


def main(*, unweighted: bool = False) -> None:
    jobs = [job for job in JOBS if unweighted or job != "unweighted"]
    with tempfile.TemporaryDirectory() as folder:
        usages = {(job, LARGEST): measured(job, LARGEST, Path(folder)) for job in jobs}
        for shape in PAPER.keys() - {LARGEST}:
            for job in ("segment", "published"):
                usages[job, shape] = measured(job, shape, Path(folder))
    peer = usages["higra", LARGEST]
    print_table(
        ["1000 × 1000", "Seconds", "To higra", "CPU seconds", "CPU to higra", "Peak MB"],
        [
            [JOBS[job], wall, wall / peer.seconds, cpu, cpu / peer.cpu_seconds, round(peak)]
            for job in jobs
            for wall, cpu, peak in [usages[job, LARGEST]]
        ],
    )
    print_table(
        ["Seconds", "Segmentation", "Clustering", "Paper: segmentation", "Paper: clustering"],
        [
            [
                f"{shape[0]} × {shape[1]}",
                usages["segment", shape].seconds,
                usages["published", shape].seconds,
                *times,
            ]
            for shape, times in PAPER.items()
        ],
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--unweighted", action="store_true", help="time that distance too")
    parser.add_argument("--work", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.work:
        time_one(arguments.work[0], Path(arguments.work[1]))
    else:
        main(unweighted=arguments.unweighted)
