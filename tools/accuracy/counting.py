"""Counting accuracy by site: the default method, the published one and the peer."""

from __future__ import annotations

import json
from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Callable

import numpy as np
from scipy import ndimage
from shapely.geometry import Point, shape
from shapely.geometry.base import BaseGeometry
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis

from crownwise.algorithms.io.rasters.scene import RasterScene, open_raster
from crownwise.algorithms.io.rasters.shapes import Shapes
from crownwise.core.assessment import assess
from crownwise.core.counting import Counter, Training, crown_width, train_default, train_published
from crownwise.core.scene import whole
from crownwise.tools.benchmarks.measure import plots, print_table

_POINT_TRUTH_METRES = 6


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
    return Plot(scene, truth, *read("training"), width or _POINT_TRUTH_METRES / scene.pixel_size)


def ours(
    plot: Plot,
    train: Callable[..., Counter] = train_default,
    *,
    estimates: bool = False,
    points: bool = False,
) -> np.ndarray:
    samples = [sample.centroid for sample in plot.samples] if points else plot.samples
    training = Training.named(samples, plot.classes)
    target = training.classes.index("target")
    width = crown_width(plot.scene, training, target, 0) if estimates else plot.width
    return np.concatenate(list(train(plot.scene, training, target, width).trees()))[:, :2]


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
    "Default": ours,
    "Default, diameter estimated": partial(ours, estimates=True),
    "Default, point samples, diameter estimated": partial(ours, estimates=True, points=True),
    "Published": partial(ours, train=train_published),
    "Peer": peer,
}


def main() -> None:
    sites: dict[str, list[Plot]] = defaultdict(list)
    for folder in sorted((plots() / "counting").iterdir()):
        sites[folder.name.split("_")[0]].append(read_plot(folder))

    def row(name: str) -> list[object]:
        matched, found, true = np.array(
            [np.sum([_tally(p, METHODS[name](p)) for p in site], axis=0) for site in sites.values()]
        ).T
        scores = 2 * matched / (found + true)
        cells = (f"{f1:.3f} ({error:+.0%})" for f1, error in zip(scores, found / true - 1))
        return [name, *cells, f"{scores.mean():.3f}"]

    print("F1, and in brackets the error of the count.\n")
    print_table(["Method", *sites, "Mean F1"], [row(name) for name in METHODS])


def _tally(plot: Plot, xy: np.ndarray) -> tuple[int, int, int]:
    distance = _POINT_TRUTH_METRES / plot.scene.pixel_size
    score = assess([Point(point) for point in xy], plot.truth, distance=distance)
    return score.n_matched, score.n_found, score.n_reference


if __name__ == "__main__":
    main()
