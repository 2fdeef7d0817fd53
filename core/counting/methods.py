"""The choice of a method of counting, and the one call that makes it ready for any scene."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Callable, NamedTuple

import numpy as np

from ..crowns.mapping import CrownInput, Plan
from ..raster.scene import Scene
from ..raster.tiling import Engine
from ..runtime.advice import about
from ..runtime.errors import CrownwiseError
from ..runtime.progress import Progress
from ..runtime.text import tr
from .classification.strategy import Strategy
from .clustering.clusters import ZAHN, Inconsistency
from .clustering.verdicts import ALL_MEASURES
from .counter import Counter, crown_width, train_default, train_published
from .detection.detector import Learnt
from .from_crowns.mixed import checked_tops, choose_network
from .from_crowns.tops import crown_tops
from .training import Training, has_data, usable_samples

METHODS = "best", "published"


class Method(NamedTuple):
    """`trees` is as `Counter.trees`, and `width` is the crown diameter in pixels."""

    trees: Callable[[Engine, float, Progress], Iterator[np.ndarray]]
    width: float
    training: Training = Training.named([], [])
    target: int = 0
    counter: Counter | None = None
    """What was learnt from the samples, if there are any."""
    note: str = ""
    """For the report."""


@dataclass(frozen=True)
class CountJob:
    """What a count starts from. `count_trees` and `train_published` explain the fields.

    `read_crown_input` is called only if the crown network is tried.
    """

    image: Scene
    read_crown_input: Callable[[Progress], CrownInput]
    samples: Training | None = None
    target: int = 0
    diameter: float = 0
    method: str = "best"
    true_scale: bool = True
    has_model: bool = False
    strategy: Strategy | None = None
    rule: Inconsistency = ZAHN
    bands: Sequence[int] = ()
    measures: Sequence[int] = ALL_MEASURES

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            message = tr("The method is '{method}'; choose 'best' or 'published'.")
            raise CrownwiseError(message.format(method=self.method))
        if self.method == "published" and self.samples is None:
            message = tr(
                "The published method learns from samples. Give samples, or choose the best "
                "method, which needs none."
            )
            raise CrownwiseError(about("training", message))

    @property
    def share(self) -> float:
        """Of the run's time, for `prepare`."""
        return 0.05 if self.samples is None else 0.3 if self.method == "best" else 0.6

    def prepare(self, engine: Engine, progress: Progress) -> Method | None:
        """Choose the method and train it. Return None if the image has no data."""
        if self.samples is not None:
            return self._from_samples(self.samples, engine, progress)
        progress.info(tr("With no samples, the crowns that Map crowns finds are counted."))
        if (plan := self.read_crown_input(progress).plan(progress)) is None:
            return None
        return Method(partial(crown_tops, plan), plan.diameter / self.image.pixel_size)

    def _from_samples(self, samples: Training, engine: Engine, progress: Progress) -> Method | None:
        image, target = self.image, self.target
        if not has_data(image, samples, progress):
            return None
        training = usable_samples(image, samples, progress.part(0, 0.05))
        width = crown_width(image, training, target, self.diameter, progress.part(0.05, 0.4))
        progress = progress.part(0.4, 1)
        if self.method == "best":
            counter = train_default(image, training, target, width, progress.part(0, 0.5))
        else:
            settings = self.strategy, self.rule, self.bands
            counter = train_published(
                image, training, target, width, *settings, engine, progress, measures=self.measures
            )
        method, learnt = Method(counter.trees, width, training, target, counter), counter.learnt
        if learnt and (plan := self._network(learnt, engine, progress.part(0.5, 1))):
            trees, width = partial(checked_tops, learnt, plan), plan.diameter / image.pixel_size
            note = tr(
                "The trees vary in size, so these are the crown network's crowns that have the "
                "samples' colour. Where a sample and the network disagree, the sample is followed."
            )
            return method._replace(trees=trees, width=width, note=note)
        if self.has_model:
            message = tr("The model is not used. To count with it, leave out the samples.")
            progress.warn(message)
        return method

    def _network(self, learnt: Learnt, engine: Engine, progress: Progress) -> Plan | None:
        if not self.true_scale:
            progress.info(tr("The image has no scale, so the crown network is not tried."))
            return None
        return choose_network(learnt, self._plan, engine, progress)

    def _plan(self, progress: Progress) -> Plan | None:
        # The network may yet be turned down, so its doubts are no warnings.
        progress = replace(progress, warn=progress.info)
        return self.read_crown_input(progress.part(0, 0)).plan(progress)
