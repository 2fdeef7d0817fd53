"""The method that a run of Count trees asks for, made ready to count."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Callable, NamedTuple

import numpy as np

from ...core import CrownwiseError, Progress
from ...core.counting import Counter, Training, crown_width, train_default, train_published
from ...core.counting.detection.detector import Learnt
from ...core.counting.from_crowns.mixed import checked_tops, choose_network
from ...core.counting.from_crowns.tops import crown_tops
from ...core.counting.training import has_data, usable_samples
from ...core.crowns.mapping import Plan
from ...core.raster.tiling import Engine
from ...core.runtime.text import tr
from ..crowns import planning
from ..io.inputs import Inputs
from . import settings

_BEST, _PUBLISHED = range(2)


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


class WithoutSamples:
    """Counts the crowns that Map crowns would outline."""

    share = 0.05
    """Of the run's time, for `prepare`."""

    def __init__(self, inputs: Inputs) -> None:
        if inputs.choice("METHOD") == _PUBLISHED:
            message = tr(
                "The published method learns from samples. Give samples (TRAINING), or choose "
                "the best method, which needs none."
            )
            raise CrownwiseError(message)
        if name := inputs.text("TARGET_CLASS").strip():
            message = tr("There are no samples of '{name}', so trees of every kind are counted.")
            inputs.progress.warn(message.format(name=name))
        self._inputs = inputs
        self._bands = planning.read_bands(inputs, None)
        self.image = self._bands.scene
        message = tr("The trees in {image}, found with no samples, as Map crowns finds them.")
        self.summary = message.format(image=self.image.name)

    def prepare(self, engine: Engine, progress: Progress) -> Method | None:
        """Return None if the image has no data."""
        progress.info(tr("With no samples, the crowns that Map crowns finds are counted."))
        if not self.image.true_scale:
            message = tr(
                "{name} has no scale. It is taken for trees seen from above; to count fruit or "
                "anything else, give samples."
            )
            progress.warn(message.format(name=self.image.name))
        plan = planning.read_plan(self._inputs, self._bands, self.image, progress)
        if plan is None:
            return None
        return Method(partial(crown_tops, plan), plan.diameter / self.image.pixel_size)


class FromSamples:
    """Counts what looks like the samples of one class."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.image = settings.chosen_bands(inputs, inputs.image("INPUT").colours_first())
        self._training = settings.read_training(inputs, self.image.frame)
        self._target = settings.read_target(inputs, self._training)
        self._model = planning.read_model(inputs)
        self.share = (0.3, 0.6)[inputs.choice("METHOD")]
        self.summary = tr("The class '{target}' in {image}.").format(
            target=self._training.classes[self._target], image=self.image.name
        )

    def prepare(self, engine: Engine, progress: Progress) -> Method | None:
        """Return None if the image has no data."""
        inputs, image, target = self._inputs, self.image, self._target
        if not has_data(image, self._training, progress):
            return None
        training = usable_samples(image, self._training, progress.part(0, 0.05))
        diameter = inputs.number("CROWN_DIAMETER")
        width = crown_width(image, training, target, diameter, progress.part(0.05, 0.4))
        progress = progress.part(0.4, 1)
        if inputs.choice("METHOD") == _BEST:
            counter = train_default(image, training, target, width, progress.part(0, 0.5))
        else:
            counter = train_published(
                image,
                training,
                target,
                width,
                settings.read_strategy(inputs, training.classes),
                settings.read_rule(inputs),
                image.bands,
                engine,
                progress,
                measures=settings.read_measures(inputs),
            )
        method, learnt = Method(counter.trees, width, training, target, counter), counter.learnt
        if learnt and (plan := self._network(learnt, engine, progress.part(0.5, 1))):
            trees, width = partial(checked_tops, learnt, plan), plan.diameter / image.pixel_size
            note = tr(
                "The trees vary in size, so these are the crown network's crowns that have the "
                "samples' colour. Where a sample and the network disagree, the sample is followed."
            )
            return method._replace(trees=trees, width=width, note=note)
        if self._model:
            message = tr("The model is not used. To count with it, leave out the samples.")
            progress.warn(message)
        return method

    def _network(self, learnt: Learnt, engine: Engine, progress: Progress) -> Plan | None:
        if not self.image.true_scale:
            progress.info(tr("The image has no scale, so the crown network is not tried."))
            return None
        return choose_network(learnt, self._plan, engine, progress)

    def _plan(self, progress: Progress) -> Plan | None:
        # The network may yet be turned down, so its doubts are no warnings.
        progress = replace(progress, warn=progress.info)
        inputs = replace(self._inputs, progress=progress.part(0, 0))
        bands = inputs.bands("INPUT")
        return planning.read_plan(inputs, bands, bands.scene, progress, model=self._model)
