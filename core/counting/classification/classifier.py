"""Gleason's first step: pixels classified by one discriminant, or by a hierarchy of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...raster.scene import Scene, Window
from ...runtime.errors import CrownwiseError
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..training import TrainingPixels
from .confusion import Confusion, Predictor, confusion_tables
from .discriminant import (
    LINEAR,
    Discriminant,
    fit_discriminant,
    independent_variables,
    select_variables,
)
from .strategy import Group, Split, Strategy, group_name
from .variables import DENSITIES, VALUES, Variable, listed, variable_values


@dataclass(frozen=True)
class Stage:
    """`bands` has an entry for each variable. So has `whites`, if any is an optical density."""

    groups: tuple[Group, ...]
    bands: tuple[int, ...]
    discriminant: Discriminant
    whites: tuple[float, ...] = ()

    @property
    def variables(self) -> list[Variable]:
        return list(map(Variable, self.bands, self.whites or [0.0] * len(self.bands)))

    @property
    def pool(self) -> Group:
        """The group of an earlier stage that this one parts."""
        return tuple(sorted(code for group in self.groups for code in group))


@dataclass(frozen=True)
class Classifier:
    """`bands` are the image's numbers for the columns of the values that are classified."""

    classes: tuple[str, ...]
    bands: tuple[int, ...]
    stages: tuple[Stage, ...]

    @property
    def outcomes(self) -> list[Group]:
        """The groups that no stage parts further: single classes, or classes left pooled."""
        parted = [stage.pool for stage in self.stages]
        return sorted(g for stage in self.stages for g in stage.groups if g not in parted)

    @property
    def names(self) -> list[str]:
        return [group_name(group, self.classes) for group in self.outcomes]

    def outcome_of(self, code: int) -> int:
        return next(index for index, group in enumerate(self.outcomes) if code in group)

    def classify(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the index in `outcomes` of (n, bands) values, and that outcome's probability."""
        # Until its last stage, a pixel goes by the first class of the group that it is in.
        first_class, probability = np.zeros(len(values), np.intp), np.ones(len(values))
        for stage in self.stages:
            here = slice(None) if stage is self.stages[0] else first_class == stage.pool[0]
            own = variable_values(values.T[:, here].T, self.bands, stage.variables)
            chances = stage.discriminant.probabilities(own)
            first_class[here] = np.array([g[0] for g in stage.groups])[chances.argmax(axis=0)]
            probability[here] *= chances.max(axis=0)
        outcomes = np.array([self.outcome_of(code) for code in range(len(self.classes))])
        return outcomes[first_class], probability


def classify_window(
    scene: Scene, classifier: Classifier, window: Window
) -> tuple[np.ndarray, np.ndarray]:
    """Return each pixel's outcome, from 1 with 0 for nodata, and its probability."""
    values = scene.read(window).reshape(scene.n_bands, -1)
    missing = np.isnan(values).any(axis=0)
    values[:, missing] = 0
    outcome, probability = classifier.classify(values.T)
    return (
        np.where(missing, 0, outcome + 1).astype(np.uint16).reshape(window.shape),
        np.where(missing, np.nan, probability).astype(np.float32).reshape(window.shape),
    )


def train_classifier(
    pixels: TrainingPixels,
    classes: Sequence[str],
    bands: Sequence[int],
    strategy: Strategy,
    progress: Progress = SILENT,
) -> Classifier:
    splits = strategy.splits or (Split(tuple((code,) for code in range(len(classes)))),)
    stages = [_train_stage(pixels, classes, list(bands), s, strategy, progress) for s in splits]
    return Classifier(tuple(classes), tuple(bands), tuple(stages))


def classifier_confusion(
    classifier: Classifier, pixels: TrainingPixels, strategy: Strategy, progress: Progress = SILENT
) -> Confusion:
    """Return the tables of a classifier that `strategy` trained on `pixels`."""

    def train(some: TrainingPixels) -> Predictor:
        retrained = train_classifier(some, classifier.classes, classifier.bands, strategy)
        return lambda values: retrained.classify(values)[0]

    outcomes = np.array([classifier.outcome_of(code) for code in range(len(classifier.classes))])
    return confusion_tables(pixels, outcomes[pixels.codes], classifier.names, train, progress)


def stage_confusion(classifier: Classifier, stage: Stage, whole: Confusion) -> Confusion:
    """Return a stage's tables, over the pixels of its classes that earlier stages passed to it."""
    member = np.array([[o[0] in group for o in classifier.outcomes] for group in stage.groups], int)
    names = [group_name(group, classifier.classes) for group in stage.groups]
    return Confusion(names, member @ whole.apparent @ member.T, member @ whole.validated @ member.T)


def _train_stage(
    pixels: TrainingPixels,
    classes: Sequence[str],
    bands: list[int],
    split: Split,
    strategy: Strategy,
    progress: Progress,
) -> Stage:
    progress.check()
    names = [group_name(group, classes) for group in split.groups]
    wanted = _wanted_variables(pixels.values, bands, split, strategy.variables)
    pixels, groups = pixels.in_groups(split.groups)
    values = variable_values(pixels.values, bands, wanted)
    columns = _useful_columns(values, wanted, names, progress)
    if strategy.selects_bands:
        columns = [columns[i] for i in select_variables(values[:, columns], groups)]
    used = [wanted[column] for column in columns]
    message = tr("Telling {groups} apart by bands {bands}.")
    progress.info(message.format(groups=" | ".join(names), bands=listed(used)))

    values, sizes = values[:, columns], np.bincount(groups)
    for index, name in enumerate(names if strategy.pooling != LINEAR else []):
        if sizes[index] <= len(used):
            message = tr("The class '{name}' has too few pixels ({n}) for a covariance of its own.")
            progress.warn(message.format(name=name, n=sizes[index]))
        elif len(independent_variables(values[groups == index])) < len(used):
            message = tr("The class '{name}' does not vary in every band; a little was added.")
            progress.warn(message.format(name=name))
    discriminant = fit_discriminant(
        values, groups, strategy.weights(split, sizes), strategy.pooling
    )
    numbers, whites = zip(*used)
    return Stage(split.groups, numbers, discriminant, whites if any(whites) else ())


def _wanted_variables(
    values: np.ndarray, bands: list[int], split: Split, kind: int
) -> list[Variable]:
    """A density's white is the band's brightest value in the samples."""
    for band in (*split.bands, *split.densities):
        if band not in bands:
            message = tr("A stage asks for band {band}, but the bands in use are {bands}.")
            raise CrownwiseError(message.format(band=band, bands=", ".join(map(str, bands))))
    named = split.bands if split.bands or split.densities else bands
    variables = [Variable(band) for band in named if kind != DENSITIES]
    for band in dict.fromkeys([*(named if kind != VALUES else ()), *split.densities]):
        column = values[:, bands.index(band)]
        if np.median(column) < 0:
            message = tr(
                "Band {band} is mostly below 0, so it has no optical density. "
                "Use its values, or leave it out."
            )
            raise CrownwiseError(message.format(band=band))
        variables.append(Variable(band, float(column.max()) or 1.0))
    return variables


def _useful_columns(
    values: np.ndarray, variables: list[Variable], names: list[str], progress: Progress
) -> list[int]:
    useful = independent_variables(values)
    if not useful:
        raise CrownwiseError(
            tr(
                "The samples of {classes} have one and the same value in bands {bands}, so they "
                "cannot be told apart. Use other bands or other samples."
            ).format(classes=", ".join(names), bands=listed(variables))
        )
    for column, variable in enumerate(variables):
        if column not in useful:
            message = tr("Band {band} is constant or repeats other bands, so it was left out.")
            progress.warn(message.format(band=str(variable)))
    return useful
