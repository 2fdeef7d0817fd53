"""Counting accuracy by site, with samples and without, beside the published method and the peer.

An argument names a model file to use in place of the shipped one.
"""

from __future__ import annotations

import json
import sys
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any, Callable

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree
from shapely.geometry import Point, shape
from shapely.geometry.base import BaseGeometry
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis

from crownwise.algorithms.io.rasters.band_choice import choose_bands
from crownwise.algorithms.io.rasters.scene import RasterScene, open_raster
from crownwise.algorithms.io.rasters.shapes import Shapes
from crownwise.core.assessment import assess
from crownwise.core.counting import Counter, Training, crown_width, train_default, train_published
from crownwise.core.counting.from_crowns.mixed import checked_tops, choose_network
from crownwise.core.counting.from_crowns.tops import crown_tops
from crownwise.core.crowns import CrownModel, Kind, plan_crowns
from crownwise.core.crowns.mapping import Plan
from crownwise.core.raster.scene import whole
from crownwise.core.runtime.progress import SILENT
from crownwise.tools.benchmarks.measure import plots, print_table

_POINT_TRUTH_METRES = 6
_TEST_TOWNS = "bishop", "claremont"
# Samples cost several times as much as none, so in a test town only every so many plots get them.
_SAMPLED_EVERY = 3
_TARGETS, _OTHERS = 8, 40
# In crown diameters, as in the plots that come with samples.
_TARGET_RADIUS, _OTHER_RADIUS, _CLEARANCE = 0.22, 0.11, 1.1


@dataclass(frozen=True)
class Plot:
    """Geometries and `width`, the median crown diameter, are in pixels."""

    scene: RasterScene
    truth: list[BaseGeometry]
    samples: list[BaseGeometry]
    classes: list[str]
    width: float


def read_plot(folder: Path) -> Plot:
    scene = open_raster(str(folder / "rgb.tif"))

    def read(name: str) -> tuple[list[BaseGeometry], list[Any]]:
        features = json.loads((folder / f"{name}.geojson").read_text())["features"]
        shapes = [scene.frame.from_map(shape(feature["geometry"])) for feature in features]
        return shapes, [feature["properties"].get("class") for feature in features]

    truth = read("truth")[0]
    width = float(np.median([np.sqrt(tree.envelope.area) for tree in truth]))
    width = width or _POINT_TRUTH_METRES / scene.pixel_size
    if (folder / "training.geojson").exists():
        return Plot(scene, truth, *read("training"), width)
    return Plot(scene, truth, *drawn_samples(truth, scene.shape, width), width)


def drawn_samples(
    truth: list[BaseGeometry], size: tuple[int, int], width: float
) -> tuple[list[BaseGeometry], list[str]]:
    """Return discs on true points and discs clear of them all, at random, and their classes."""
    random, xy = np.random.default_rng(0), np.array([tree.coords[0] for tree in truth])
    anywhere = random.uniform(0, size[::-1], (50 * _OTHERS, 2))
    clear = anywhere[cKDTree(xy).query(anywhere)[0] > _CLEARANCE * width][:_OTHERS]
    targets = [Point(p).buffer(_TARGET_RADIUS * width) for p in random.permutation(xy)[:_TARGETS]]
    others = [Point(p).buffer(_OTHER_RADIUS * width) for p in clear]
    return targets + others, ["target"] * len(targets) + ["background"] * len(others)


@cache
def model() -> CrownModel | None:
    files = [Path(name) for name in sys.argv[1:] if name.endswith(".npz")]
    return CrownModel.from_bytes(files[0].read_bytes(), files[0].name) if files else None


def plan_of(plot: Plot, diameter: float | None = None) -> Plan | None:
    scene, roles = choose_bands(plot.scene, Kind.IMAGE, SILENT)
    return plan_crowns(
        scene, diameter, kind=Kind.IMAGE, true_scale=scene.true_scale, bands=roles, model=model()
    )


def without_samples(plot: Plot) -> np.ndarray:
    plan = plan_of(plot)
    assert plan is not None
    return np.vstack([np.zeros((0, 3)), *crown_tops(plan)])[:, :2]


def ours(
    plot: Plot,
    train: Callable[..., Counter] = train_default,
    *,
    estimates: bool = False,
    points: bool = False,
    network: bool = True,
) -> np.ndarray:
    samples = [sample.centroid for sample in plot.samples] if points else plot.samples
    training = Training.named(samples, plot.classes)
    target = training.classes.index("target")
    width = crown_width(plot.scene, training, target, 0) if estimates else plot.width
    counter = train(plot.scene, training, target, width)
    trees = counter.trees()
    if network and counter.learnt and plot.scene.true_scale:
        diameter = None if estimates else width * plot.scene.pixel_size
        if plan := choose_network(counter.learnt, lambda _: plan_of(plot, diameter)):
            trees = checked_tops(counter.learnt, plan)
    return np.concatenate(list(trees))[:, :2]


def peer_labels(plot: Plot) -> np.ndarray:
    """Return the connected components of scikit-learn's quadratic discriminant."""
    window = whole(plot.scene)
    values = plot.scene.read(window).reshape(plot.scene.n_bands, -1).T
    sample = Shapes(plot.samples).burn(window).ravel()
    is_target = np.array([name == "target" for name in plot.classes])[sample[sample > 0] - 1]
    rule = QuadraticDiscriminantAnalysis().fit(values[sample > 0], is_target)
    return ndimage.label(rule.predict(values).reshape(window.shape))[0]


def peer(plot: Plot) -> np.ndarray:
    labels = peer_labels(plot)
    rows, columns = np.nonzero(labels)
    label = labels[rows, columns]
    sizes = np.bincount(label)
    sums = np.column_stack([np.bincount(label, along + 0.5) for along in (columns, rows)])
    large = sizes > 0.1 * plot.width**2
    return sums[large] / sizes[large, None]


METHODS: dict[str, Callable[[Plot], np.ndarray]] = {
    "No samples": without_samples,
    "Default": ours,
    "Default, diameter estimated": partial(ours, estimates=True),
    "Default, point samples, diameter estimated": partial(ours, estimates=True, points=True),
    "Published": partial(ours, train=train_published),
    "Peer": peer,
}


TOWN_METHODS: dict[str, Callable[[Plot], np.ndarray]] = {
    "No samples": without_samples,
    "Default, diameter estimated": partial(ours, estimates=True),
    "The same, never using the network": partial(ours, estimates=True, network=False),
}


def main() -> None:
    print("F1, and in brackets the error of the count.\n")
    folders = plots() / "training"
    towns = {t: list(map(read_plot, sorted(folders.glob(f"naip_{t}_*")))) for t in _TEST_TOWNS}
    _print_scores("Test towns (at least 0.60)", towns, {"No samples": without_samples})
    sampled = {
        town: [plot for plot in site if len(plot.truth) >= 2 * _TARGETS][::_SAMPLED_EVERY]
        for town, site in towns.items()
    }
    _print_scores("A third of their plots", sampled, TOWN_METHODS)
    sites: dict[str, list[Plot]] = defaultdict(list)
    for folder in sorted((plots() / "counting").iterdir()):
        sites[folder.name.split("_")[0]].append(read_plot(folder))
    _print_scores("Method", sites, METHODS)


def _print_scores(
    title: str, sites: dict[str, list[Plot]], methods: dict[str, Callable[[Plot], np.ndarray]]
) -> None:
    def row(name: str) -> list[object]:
        matched, found, true = np.array(
            [np.sum([_tally(p, methods[name](p)) for p in site], axis=0) for site in sites.values()]
        ).T
        scores = 2 * matched / (found + true)
        cells = (f"{f1:.3f} ({error:+.0%})" for f1, error in zip(scores, found / true - 1))
        return [name, *cells, f"{scores.mean():.3f}"]

    print_table([title, *sites, "Mean F1"], [row(name) for name in methods])


def _tally(plot: Plot, xy: np.ndarray) -> tuple[int, int, int]:
    distance = _POINT_TRUTH_METRES / plot.scene.pixel_size
    score = assess([Point(point) for point in xy], plot.truth, distance=distance)
    return score.n_matched, score.n_found, score.n_reference


if __name__ == "__main__":
    main()
