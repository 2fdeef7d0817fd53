"""Radar classes against the truth and their peers, and fast merging against strict merging."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from osgeo import gdal
from sklearn.metrics import adjusted_rand_score

from ...algorithms.io.radar.scene import open_polsar
from ...core.polsar.clustering import cluster_pixels, cluster_segments, suitable_segments
from ...core.polsar.dendrogram import Partition
from ...core.polsar.matrices import determinant
from ...core.polsar.pixels import RadarPixels, usable_pixels
from ...core.polsar.segmentation import segment
from ...core.polsar.simulation import simulate_farmland
from ...core.runtime.progress import SILENT
from ..benchmarks.measure import plots, print_table
from .wishart_peers import wishart_classes

_SMALL_SIDE = 80
_COAST = np.s_[:, 250 : 250 + _SMALL_SIDE, 380 : 380 + _SMALL_SIDE]


def accuracy(labels: np.ndarray, truth: np.ndarray) -> str:
    """Each class takes its commonest truth; 0 is unlabelled."""
    scored = (truth > 0) & (labels > 0)
    counts = np.zeros((labels.max() + 1, truth.max() + 1))
    np.add.at(counts, (labels[scored], truth[scored]), 1)
    return f"{counts.max(axis=1).sum() / scored.sum():.3f}"


def real_planes(name: str) -> np.ndarray:
    scene = open_polsar(str(plots() / "polsar" / name / "T3"), SILENT)
    return scene.read(scene.grid.whole, SILENT)


def labelled_scenes() -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    folder = plots() / "polsar"
    truth = gdal.Open(str(folder / "sf_airsar/truth.tif")).ReadAsArray()
    yield "sf_airsar", real_planes("sf_airsar"), truth
    canvas = gdal.Translate(
        "", str(folder / "sf_alos/T3/T11.bin"), format="MEM", outputType=gdal.GDT_Byte
    )
    canvas.GetRasterBand(1).Fill(0)
    gdal.Rasterize(canvas, str(folder / "sf_alos/truth.geojson"), attribute="class_id")
    yield "sf_alos", real_planes("sf_alos"), canvas.ReadAsArray()
    for name, farmland in {
        "15 fields, 4 looks": simulate_farmland(),
        "15 fields, 4 looks, seed 7": simulate_farmland(seed=7),
        "135 fields of 15 crops, 4 looks": simulate_farmland((450, 600), seed=8, repeats=3),
        "15 fields, 1 look": simulate_farmland(looks=1),
    }.items():
        yield name, farmland.planes, farmland.crops


def class_rows() -> Iterator[list[str]]:
    for name, planes, truth in labelled_scenes():
        pixels = usable_pixels(planes)
        best = cluster_segments(pixels, suitable_segments(len(pixels)))
        peer_8, peer_16 = wishart_classes(pixels)
        chosen = best.terminate()
        results = best.cut(8).labels, peer_8, best.cut(16).labels, peer_16, chosen.labels
        yield [name, *(accuracy(labels, truth) for labels in results), str(len(chosen.groups))]


def departure(pixels: RadarPixels, fast: Partition, strict: Partition) -> str:
    start = np.log(determinant(pixels.planes)).sum()
    lost = [p.groups.sizes @ np.log(determinant(p.groups.means)) - start for p in (fast, strict)]
    index = adjusted_rand_score(fast.labels.ravel(), strict.labels.ravel())
    return f"{lost[0] / lost[1] - 1:+.1%}, {index:.2f}"


def departure_rows() -> Iterator[list[str]]:
    for name, planes in {
        "sf_airsar, coast": real_planes("sf_airsar")[_COAST],
        "15 fields, 4 looks": simulate_farmland((_SMALL_SIDE, _SMALL_SIDE)).planes,
    }.items():
        pixels = usable_pixels(planes)
        count = len(pixels)
        pairs = {"Segmentation": [segment(pixels, 500, strict_up_to=n) for n in (0, count)]}
        for mode, weighted in (("Clustering, weighted", True), ("Clustering, unweighted", False)):
            pairs[mode] = [cluster_pixels(pixels, n, weighted=weighted) for n in (2000, count)]
        for mode, (fast, strict) in pairs.items():
            yield [name, mode, *(departure(pixels, fast.cut(n), strict.cut(n)) for n in (500, 16))]


def main() -> None:
    print_table(
        ["Scene", "Best, 8", "H/α-Wishart", "Best, 16", "H/A/α-Wishart", "Best, 0", "Classes at 0"],
        class_rows(),
    )
    print_table(["Scene", "Mode", "500 groups", "16 groups"], departure_rows())


if __name__ == "__main__":
    main()
