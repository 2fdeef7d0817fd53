"""Counting in one step: learn from the samples, then find the trees tile by tile."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from typing import Callable

import numpy as np

from ..raster.scene import Scene, Window
from ..raster.tiling import ONE_THREAD, Engine, tile_windows
from ..runtime.errors import CrownwiseError
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from .classification.classifier import classifier_confusion, train_classifier
from .classification.comparison import PixelTraining
from .classification.confusion import Confusion, Predictor, confusion_tables
from .classification.strategy import Strategy
from .clustering.blocks import Chain, sampled_blocks, trees_in_block
from .clustering.clusters import ZAHN, Inconsistency
from .clustering.verdicts import ALL_MEASURES, Judge, train_judge
from .detection.appearance import fit_appearance, learn_appearance
from .detection.detector import Learnt, detect_in_window, learn_detector
from .detection.diameter import estimate_diameter
from .detection.surroundings import thinned, to_working_scale
from .training import Training, TrainingPixels, gather_pixels

_LEAST_DIAMETER_PIXELS = 2
_MOST_SAMPLES_A_CLASS = 500
_POINT_RADIUS = 0.12
# After coarsening, tiles smaller than this would be mostly margin.
_EFFICIENT_SIDE = 512


@dataclass(frozen=True)
class Counter:
    """A trained method. `confusion` makes its pixel tables, which only a report needs."""

    find: Callable[[float, Window], np.ndarray]
    windows: Callable[[int], list[Window]]
    confusion: Callable[[Progress], Confusion]
    cluster_confusion: Confusion | None = None
    ready: Mapping[Window, Callable[[float], np.ndarray]] = field(default_factory=dict)
    """Windows that training has already worked through."""
    steps: tuple[PixelTraining, Judge] | None = None
    """The published method's two discriminants, for a report to look into."""
    learnt: Learnt | None = None
    """The default method's detector, with which the network's crowns can be checked."""

    def trees(
        self,
        engine: Engine = ONE_THREAD,
        least_confidence: float = 0.5,
        progress: Progress = SILENT,
    ) -> Iterator[np.ndarray]:
        """Yield batches of rows of x, y and confidence, in scan order whatever the tile size."""
        windows = self.windows(engine.tile_size)
        waiting = [window for window in windows if window not in self.ready]
        found = engine.map(partial(self.find, least_confidence), waiting, progress)
        for _, row in groupby(windows, lambda window: window.top):
            progress.check()
            trees = np.concatenate(
                [self.ready[w](least_confidence) if w in self.ready else next(found) for w in row]
            )
            yield trees[np.lexsort(trees.T[:2])]
        next(found, None)  # Lets the engine finish.
        progress.update(1)


def crown_width(
    scene: Scene, training: Training, target: int, diameter: float, progress: Progress = SILENT
) -> float:
    """Return the crown diameter in pixels, from one in metres; 0 is estimated and logged."""
    if not diameter:
        width = estimate_diameter(scene, training, target, progress)
        message = tr("Crown diameter, estimated from the samples: {diameter:.3g} m.")
        progress.info(message.format(diameter=width * scene.pixel_size))
        return width
    if not _LEAST_DIAMETER_PIXELS <= diameter / scene.pixel_size <= max(scene.shape):
        raise CrownwiseError(
            tr(
                "A crown diameter of {diameter:g} m is {pixels:.3g} pixels, but it has to be at "
                "least 2 pixels and fit in the image. Check its unit, or set 0 to estimate it."
            ).format(diameter=diameter, pixels=diameter / scene.pixel_size)
        )
    return diameter / scene.pixel_size


def train_default(
    scene: Scene, training: Training, target: int, width: float, progress: Progress = SILENT
) -> Counter:
    """Train the method that parts touching crowns. `width` is the crown diameter in pixels."""
    scaled = to_working_scale(scene, thinned(training, _MOST_SAMPLES_A_CLASS), target, width)
    message = tr("Working at {size:.3g} m a pixel.")
    progress.info(message.format(size=scaled.scene.pixel_size))
    learnt = learn_appearance(
        scaled.scene, scaled.training, target, scaled.diameter, progress.part(0, 0.4)
    )
    if learnt is None:
        message = tr("The samples of '{name}', or all the others, lie too close to nodata.")
        raise CrownwiseError(message.format(name=training.classes[target]))
    appearance, pixels = learnt
    detector = learn_detector(scaled, appearance, target, progress.part(0.4, 1))

    def windows(tile_size: int) -> list[Window]:
        side = max(tile_size // scaled.scene.step, min(tile_size, _EFFICIENT_SIDE))
        return tile_windows(scaled.scene.shape, side)

    return Counter(
        partial(detect_in_window, scaled.scene, detector),
        windows,
        partial(confusion_tables, pixels, pixels.codes, list(training.classes), _predictor),
        learnt=Learnt(training, target, scaled.scene, detector),
    )


def train_published(
    scene: Scene,
    training: Training,
    target: int,
    width: float,
    strategy: Strategy | None = None,
    rule: Inconsistency = ZAHN,
    bands: Sequence[int] = (),
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    *,
    measures: Sequence[int] = ALL_MEASURES,
) -> Counter:
    """Train Gleason's chain.

    `bands` are the numbers by which `strategy` knows the scene's, and `measures` the columns of
    `Clusters.measures` by which clusters are judged.
    """
    strategy, bands = strategy or Strategy(), bands or range(1, scene.n_bands + 1)
    training = training.points_as_discs(_POINT_RADIUS * width)
    pixels = gather_pixels(scene, training, progress.part(0, 0.1))
    classifier = train_classifier(pixels, training.classes, bands, strategy, progress)
    chain = Chain(scene, classifier, classifier.outcome_of(target), rule, width)
    blocks = sampled_blocks(chain, training, target, engine, progress.part(0.1, 1))
    measured = np.concatenate([block.measures for block in blocks.values()])
    marks = np.concatenate([block.marks for block in blocks.values()])
    size = scene.pixel_size
    judge = train_judge(measured, marks, width * size, size, progress, measures)
    return Counter(
        partial(trees_in_block, chain, judge),
        lambda _: chain.blocks(),
        partial(classifier_confusion, classifier, pixels, strategy),
        judge.confusion(),
        {window: partial(block.trees, judge) for window, block in blocks.items()},
        (PixelTraining(classifier, pixels, strategy), judge),
    )


def _predictor(pixels: TrainingPixels) -> Predictor:
    present, discriminant = np.unique(pixels.codes), fit_appearance(pixels)
    return lambda values: present[discriminant.scores(values).argmax(axis=0)]
