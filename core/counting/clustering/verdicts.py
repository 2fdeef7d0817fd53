"""Gleason's third step: each cluster is judged a tree or not by its size and shape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit
from shapely.geometry.base import BaseGeometry

from ...arrays import circle_diameter, middling_size
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..classification.confusion import Confusion, confusion_tables
from ..classification.discriminant import QUADRATIC, Discriminant, fit_discriminant
from ..training import Training, TrainingPixels

TREE, OTHER, UNMARKED = 1, 0, -1
SIZE, DIAMETER, EDGE_MEAN, EDGE_DEVIATION = ALL_MEASURES = 0, 1, 2, 3
"""The columns of `Clusters.measures`."""
GLEASONS_MEASURES = SIZE, DIAMETER, EDGE_MEAN

_FEWEST_MARKED = 5
_RIDGE = 0.02
# The size rule: areas in squared crown diameters, and the longest path over the root of the area.
_SMALLEST, _LARGEST, _STRINGIEST = 0.1, 6.0, 8.0


@dataclass(frozen=True)
class Judge:
    """A discriminant on the measures `used`, or else a rule for crowns `diameter` pixels wide.

    `examples` are the marked clusters that the discriminant learnt from.
    """

    discriminant: Discriminant | None = None
    examples: TrainingPixels | None = None
    used: tuple[int, ...] = ALL_MEASURES
    diameter: float = 1.0

    def confusion(self, used: Sequence[int] = ()) -> Confusion | None:
        """Return the discriminant's tables, or those that it would have on other measures."""
        if self.examples is None:
            return None
        examples = _on_measures(self.examples, used or self.used)
        return confusion_tables(
            examples,
            examples.codes,
            [tr("not a tree"), tr("tree")],
            lambda some: lambda values: _fit(some).scores(values).argmax(axis=0),
        )

    def confidence(self, measures: np.ndarray) -> np.ndarray:
        """Return a value from 0 to 1 for each cluster; above a half, it is a tree."""
        if self.discriminant is not None:
            return self.discriminant.probabilities(_variables(measures[:, self.used]))[TREE]
        area = measures[:, SIZE] / self.diameter**2
        stringiness = np.maximum(measures[:, DIAMETER], 1) / np.sqrt(measures[:, SIZE])
        room = np.minimum.reduce([area / _SMALLEST, _LARGEST / area, _STRINGIEST / stringiness])
        return expit(2 * np.log(room))


def mark_clusters(count: int, overlaps: np.ndarray, is_target: np.ndarray) -> np.ndarray:
    """Return marks from rows of (sample, cluster, pixels of the cluster that the sample covers).

    The cluster with the most pixels in a target sample is a tree, as is any that is at least half
    as large there. Any other cluster in a sample of another class is not.
    """
    samples, clusters, amounts = overlaps.reshape(-1, 3).T
    samples, clusters = samples.astype(int), clusters.astype(int)
    most = np.zeros(len(is_target))
    np.maximum.at(most, samples, amounts)
    marks = np.full(count, UNMARKED)
    marks[clusters[~is_target[samples]]] = OTHER
    marks[clusters[is_target[samples] & (2 * amounts >= most[samples])]] = TREE
    return marks


def mark_shapes(
    clusters: Sequence[BaseGeometry], training: Training, target: int, progress: Progress = SILENT
) -> np.ndarray:
    """As `mark_clusters`, for clusters that are polygons in the samples' coordinates."""
    bounds = np.array([cluster.bounds for cluster in clusters]).reshape(-1, 4)
    overlaps = []
    for sample, shape in enumerate(training.shapes):
        progress.update(sample / len(training.shapes))
        near = (bounds[:, :2] <= shape.bounds[2:]) & (bounds[:, 2:] >= shape.bounds[:2])
        for index in np.flatnonzero(near.all(axis=1)):
            shared = shape.intersection(clusters[index])
            if amount := shared.area if shape.area else float(not shared.is_empty):
                overlaps.append((sample, index, amount))
    return mark_clusters(len(clusters), np.array(overlaps), training.codes == target)


def train_judge(
    measures: np.ndarray,
    marks: np.ndarray,
    diameter: float,
    pixel_size: float,
    progress: Progress = SILENT,
    used: Sequence[int] = ALL_MEASURES,
) -> Judge:
    """Learn from the marked clusters. A crown `diameter` of 0 is estimated if it is needed."""
    n_trees, n_others = np.count_nonzero(marks == TREE), np.count_nonzero(marks == OTHER)
    if min(n_trees, n_others) >= _FEWEST_MARKED:
        message = tr("The cluster discriminant learnt from {trees} trees and {others} others.")
        progress.info(message.format(trees=n_trees, others=n_others))
        marked = np.flatnonzero(marks != UNMARKED)
        examples = TrainingPixels(
            _variables(measures[marked]), marks[marked], np.arange(len(marked))
        )
        return Judge(_fit(_on_measures(examples, used)), examples, tuple(used))

    width = diameter / pixel_size or _typical_width(measures[:, SIZE], marks)
    smallest, largest = (
        float(f"{k * (width * pixel_size) ** 2:.3g}") for k in (_SMALLEST, _LARGEST)
    )
    progress.warn(
        tr(
            "Too few clusters are marked for a discriminant ({trees} trees and {others} others; "
            "it takes {fewest} of each). A size and shape rule was used instead: a tree is a "
            "compact cluster of {smallest:,g} to {largest:,g} m²."
        ).format(
            trees=n_trees,
            others=n_others,
            fewest=_FEWEST_MARKED,
            smallest=smallest,
            largest=largest,
        )
    )
    return Judge(diameter=width)


def _fit(examples: TrainingPixels) -> Discriminant:
    return fit_discriminant(examples.values, examples.codes, np.ones(2), QUADRATIC, _RIDGE)


def _on_measures(examples: TrainingPixels, used: Sequence[int]) -> TrainingPixels:
    return replace(examples, values=examples.values[:, used])


def _variables(measures: np.ndarray) -> np.ndarray:
    """Sizes run from specks to hedges, and only their logarithms are at all normal."""
    return np.log1p(measures)


def _typical_width(sizes: np.ndarray, marks: np.ndarray) -> float:
    """Go by the marked trees, or else by the cluster that holds the middling pixel."""
    trees = sizes[marks == TREE]
    return float(circle_diameter(np.median(trees) if len(trees) else middling_size(sizes)))
