"""What the reports say of Gleason's two discriminants, and of others that could have been used."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core import Progress
from ...core.counting.classification.classifier import Classifier, stage_confusion
from ...core.counting.classification.comparison import (
    PixelTraining,
    Trial,
    best_trial,
    compare_strategies,
    target_rates,
)
from ...core.counting.classification.confusion import Confusion, share_correct
from ...core.counting.classification.strategy import group_name
from ...core.counting.classification.variables import listed
from ...core.counting.clustering.verdicts import ALL_MEASURES, GLEASONS_MEASURES, Judge
from ...core.runtime.text import tr
from ..report import Report
from ..report.bars import draw_bars
from .report import add_confusion, add_confusion_tables
from .settings import measure_names


def add_stages(report: Report, classifier: Classifier, whole: Confusion) -> None:
    """Add each stage's variables and priors, and its own tables if there are several stages."""
    for number, stage in enumerate(classifier.stages, 1):
        confusion = stage_confusion(classifier, stage, whole)
        shares = zip(confusion.names, stage.discriminant.priors)
        settings = tr("Bands: {bands}. Priors: {priors}.").format(
            bands=listed(stage.variables), priors="; ".join(f"{n} {p:.3g}" for n, p in shares)
        )
        if len(classifier.stages) == 1:
            report.paragraph(settings)
            return
        report.heading(tr("Stage {number}").format(number=number))
        if number > 1:
            settings += " " + tr("Only pixels that the earlier stages passed on are counted.")
        report.paragraph(settings)
        add_confusion_tables(report, confusion, tr("pixels"))


def add_comparison(report: Report, run: PixelTraining, target: int, progress: Progress) -> None:
    own, *others = trials = compare_strategies(run, target, progress)
    report.heading(tr("Strategies compared"))
    report.paragraph(
        tr(
            "How other strategies do on the same samples. 'Found' is the share of the pixels of "
            "'{target}' that were given that class, and 'mistaken' the share of all other pixels "
            "that were; both are cross-validated, and 'apparent' is the share found without that. "
            "The other classes are pooled, kept apart, or staged so that the one most like it is "
            "parted from it last. A d before a band marks its optical density."
        ).format(target=run.classifier.classes[target])
    )
    equal, proportional = others[::2], others[1::2]
    found = {
        name: [100 * target_rates(trial.confusion.validated)[0] for trial in some]
        for name, some in ((tr("Equal priors"), equal), (tr("Proportional priors"), proportional))
    }
    if np.isfinite(list(found.values())).any():
        labels = [f"{trial.grouping}: {_bands(trial)}" for trial in equal]
        report.figure(draw_bars(labels, found), tr("Pixels found, %, cross-validated."))

    def row(trial: Trial) -> list[object]:
        priors = tr("proportional") if trial.strategy.proportional else tr("equal")
        apparent = target_rates(trial.confusion.apparent)[0]
        rates = 100 * np.array([apparent, *target_rates(trial.confusion.validated)])
        return [
            trial.grouping,
            _bands(trial),
            tr("as set") if trial is own else priors,
            *rates,
        ]

    header = tr("Classes"), tr("Bands"), tr("Priors"), tr("Apparent, %")
    report.table([*header, tr("Found, %"), tr("Mistaken, %")], map(row, trials))
    best = best_trial(trials)
    if best is own:
        report.paragraph(tr("No other strategy does clearly better than this run's."))
    elif best:
        advice = tr(
            "Found less mistaken is highest for the stages below. It is the best of many tries on "
            "few samples, so a small lead may be luck. To try it, put this in 'Pooled classes and "
            "stages', with 'Variables' left at band values:"
        )
        report.paragraph(advice)
        report.note(_as_stages(best))


def add_judge(report: Report, judge: Judge) -> None:
    """Add the cluster discriminant's tables, and how other sets of measures would have done."""
    if not (confusion := judge.confusion()):
        report.note(tr("Too few clusters were marked, so a size and shape rule was used."))
        return
    explanation = tr(
        "These tables count the marked clusters. A cluster may hold several trees, and a tree may "
        "have no cluster, so they are not the accuracy of the count."
    )
    add_confusion(report, tr("Accuracy of the clusters"), confusion, explanation, tr("clusters"))

    def row(used: Sequence[int]) -> list[object]:
        tables = judge.confusion(used) or confusion
        name = ", ".join(measure_names()[index] for index in used)
        if used == judge.used:
            name = tr("{measures} (this run)").format(measures=name)
        return [name, *(100 * share_correct(t) for t in (tables.apparent, tables.validated))]

    sets = dict.fromkeys([judge.used, ALL_MEASURES, GLEASONS_MEASURES, *zip(ALL_MEASURES)])
    report.table([tr("Measures"), tr("Apparent, %"), tr("Cross-validated, %")], map(row, sets))


def _bands(trial: Trial) -> str:
    return "; ".join(listed(stage.variables) for stage in trial.classifier.stages)


def _as_stages(trial: Trial) -> str:
    """Return the text that `parse_stages` reads as this trial's strategy."""
    priors = "proportional" if trial.strategy.proportional else "equal"
    return "; ".join(
        " | ".join(group_name(group, trial.classifier.classes) for group in stage.groups)
        + f" @ {listed(stage.variables)} = {priors}"
        for stage in trial.classifier.stages
    )
