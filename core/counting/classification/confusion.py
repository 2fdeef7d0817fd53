"""How well a classifier knows its samples: apparently, and when they are held out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from ...runtime.errors import CancelledError, CrownwiseError
from ...runtime.progress import SILENT, Progress
from ..training import TrainingPixels

Predictor = Callable[[np.ndarray], np.ndarray]

_MOST_FOLDS = 10


@dataclass(frozen=True)
class Confusion:
    """Counts of training pixels, with a row for each true class and a column for each given one.

    A class with one sample cannot be held out, so its row of `validated` is empty.
    """

    names: list[str]
    apparent: np.ndarray
    validated: np.ndarray


def confusion_tables(
    pixels: TrainingPixels,
    truth: np.ndarray,
    names: list[str],
    train: Callable[[TrainingPixels], Predictor],
    progress: Progress = SILENT,
) -> Confusion:
    """Cross-validate by whole samples, since the pixels of one polygon are much alike."""
    samples, first = np.unique(pixels.samples, return_index=True)
    codes = pixels.codes[first]
    # Dealt class by class, so that no fold takes all of one.
    folds = np.full(samples.max() + 1, -1)
    dealt = np.argsort(codes, kind="stable")
    dealt = dealt[np.bincount(codes)[codes[dealt]] > 1]
    folds[samples[dealt]] = np.arange(len(dealt)) % _MOST_FOLDS

    def table(learnt: np.ndarray, tested: np.ndarray) -> np.ndarray:
        given = train(pixels.only(learnt))(pixels.values[tested])
        cells = np.bincount(truth[tested] * len(names) + given, minlength=len(names) ** 2)
        return cells.reshape(len(names), -1)

    everything = np.ones(len(truth), bool)
    apparent = table(everything, everything)
    validated = np.zeros_like(apparent)
    for fold in range(folds.max() + 1):
        progress.update(fold / _MOST_FOLDS)
        held_out = folds[pixels.samples] == fold
        try:
            validated += table(~held_out, held_out)
        except CancelledError:
            raise
        except CrownwiseError:
            continue  # What is left of the samples does not vary, so this fold tells nothing.
    return Confusion(names, apparent, validated)


def share_correct(table: np.ndarray) -> float:
    return float(np.trace(table) / table.sum()) if table.any() else np.nan
