"""Classification strategies compared on the same samples, as in Gleason's figures 8 to 10."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ...runtime.errors import CrownwiseError
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..training import TrainingPixels
from .classifier import Classifier, train_classifier
from .confusion import Confusion, Predictor, confusion_tables
from .discriminant import LINEAR, fit_discriminant, select_variables
from .strategy import Split, Strategy
from .variables import DENSITIES, VALUES, variable_values

# Each of two dozen strategies is trained eleven times; this keeps that to a second or two.
_MOST_PIXELS = 10_000
# A smaller gain is a handful of pixels, and no reason to change a strategy.
_LEAST_GAIN = 0.005


class PixelTraining(NamedTuple):
    """A classifier, with the pixels and the strategy that it was trained by."""

    classifier: Classifier
    pixels: TrainingPixels
    strategy: Strategy


@dataclass(frozen=True)
class Trial:
    """A strategy's tables, whose first row and column are the target, and the second the rest."""

    grouping: str
    classifier: Classifier
    strategy: Strategy
    confusion: Confusion


def compare_strategies(run: PixelTraining, target: int, progress: Progress = SILENT) -> list[Trial]:
    """Return the run's own strategy, then each grouping by each set of variables and priors."""
    pixels = _thinned(run.pixels)
    classes, bands = run.classifier.classes, run.classifier.bands
    tried = [(tr("This run"), run.strategy)]
    for (name, splits), kind in product(_groupings(pixels, target), (VALUES, DENSITIES)):
        plain = Strategy(splits, run.strategy.pooling, variables=kind)
        try:
            whole = train_classifier(pixels, classes, bands, plain)
        except CrownwiseError:
            continue  # The bands have no density, or a stage's classes are all of one colour.
        for each in dict.fromkeys([splits, _on_best_two(whole, pixels)]):
            tried += [(name, replace(plain, splits=each, proportional=p)) for p in (False, True)]
    trials = []
    for done, (name, strategy) in enumerate(tried):
        part = progress.part(done / len(tried), (done + 1) / len(tried))
        trials.append(_trial(name, PixelTraining(run.classifier, pixels, strategy), target, part))
    return trials


def target_rates(table: np.ndarray) -> tuple[float, float]:
    """Return the shares of the target's pixels, and of the others, that were given the target."""
    found, mistaken = (row[0] / row.sum() if row.any() else np.nan for row in table)
    return float(found), float(mistaken)


def best_trial(trials: list[Trial]) -> Trial | None:
    """Return the best by the cross-validated share found less that mistaken; the first if close."""
    merits = np.array([np.subtract(*target_rates(t.confusion.validated)) for t in trials])
    merits[0] += _LEAST_GAIN
    return None if np.isnan(merits).all() else trials[int(np.nanargmax(merits))]


def _trial(name: str, run: PixelTraining, target: int, progress: Progress) -> Trial:
    def trained(some: TrainingPixels) -> Classifier:
        return train_classifier(some, run.classifier.classes, run.classifier.bands, run.strategy)

    def train(some: TrainingPixels) -> Predictor:
        classifier = trained(some)
        return lambda values: classifier.classify(values)[0] != classifier.outcome_of(target)

    names = [run.classifier.classes[target], tr("other")]
    tables = confusion_tables(run.pixels, run.pixels.codes != target, names, train, progress)
    return Trial(name, trained(run.pixels), run.strategy, tables)


def _groupings(pixels: TrainingPixels, target: int) -> Iterator[tuple[str, tuple[Split, ...]]]:
    """Yield Gleason's strategies A and B, and one in stages like his D."""
    codes = range(pixels.codes.max() + 1)
    others = tuple(code for code in codes if code != target)
    yield tr("Pooled"), (Split(((target,), others)),)
    if len(others) > 1:
        yield tr("Apart"), (Split(tuple((code,) for code in codes)),)
        linear = fit_discriminant(pixels.values, pixels.codes, np.ones(len(codes)), LINEAR)
        rival = others[linear.scores(linear.means[[target]])[others, 0].argmax()]
        pair, rest = tuple(sorted((target, rival))), tuple(c for c in others if c != rival)
        yield tr("Staged"), (Split((pair, rest)), Split(((target,), (rival,))))


def _on_best_two(classifier: Classifier, pixels: TrainingPixels) -> tuple[Split, ...]:
    """Return the stages, each on the two of its variables that part its groups best."""
    splits = []
    for stage in classifier.stages:
        own, groups = pixels.in_groups(stage.groups)
        values = variable_values(own.values, classifier.bands, stage.variables)
        two = sorted(select_variables(values, groups, count=2))
        bands = tuple(stage.bands[index] for index in two) if len(stage.bands) > 2 else ()
        splits.append(Split(stage.groups, bands))
    return tuple(splits)


def _thinned(pixels: TrainingPixels) -> TrainingPixels:
    """Return evenly spaced pixels, with at least one of each sample."""
    kept = np.diff(pixels.samples, prepend=-1) != 0
    kept[:: len(kept) // _MOST_PIXELS + 1] = True
    return pixels.only(kept)
