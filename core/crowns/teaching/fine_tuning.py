"""Teach, check on what was left out, and keep the better model."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...network import Network, refit
from ...raster.tiling import ONE_THREAD
from ...runtime.errors import CrownwiseError
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..mapping import ByNetwork
from ..prediction import CrownModel, Prediction, choose_scale
from .patches import Patch, cores_under, crowns_in, patches_under
from .sample import Sample
from .training_crowns import N_PARTS, TrainingCrowns

# Steps of refitting: one for so many cells of the sample, within these limits.
_CELLS_A_STEP, _FEWEST_STEPS, _MOST_STEPS = 250, 100, 400
# A gain in F1 counts if it is this large, and this many standard errors.
_LEAST_GAIN, _STANDARD_ERRORS = 0.02, 1.0


@dataclass(frozen=True)
class Taught:
    """The scores are F1 over all the training crowns, each mapped by layers that never saw it.

    Unless it `is_better`, `model` is the one that teaching began with.
    """

    model: CrownModel
    before: float
    after: float
    is_better: bool


def teach(evidence: ByNetwork, training: TrainingCrowns, progress: Progress = SILENT) -> Taught:
    """Refit the last layers of the model in `evidence`, which is that of a default run."""
    rasters, model = evidence.maps.rasters, evidence.maps.model
    diameter = float(f"{training.diameter * rasters.main.pixel_size:.3g}")
    scale = choose_scale(rasters, replace(model, scale=None), diameter, progress)
    steered = replace(evidence, maps=Prediction(rasters, model, *scale))
    patches = patches_under(training.area, steered, progress.part(0, 0.08))
    if not patches:
        raise CrownwiseError(tr("The crowns lie where the raster has no data."))
    cores = list(cores_under(training.area, evidence))
    untaught = ONE_THREAD.map(
        partial(crowns_in, evidence=evidence), cores, progress.part(0.08, 0.16)
    )
    before = training.tally(list(chain.from_iterable(untaught)))
    sample = Sample.of(training, patches, progress.part(0.16, 0.5))

    def fitted(left_out: int) -> Network:
        steps = progress.part(*(0.5 + 0.5 * np.array([left_out, left_out + 1]) / (N_PARTS + 1)))
        cells = np.flatnonzero(sample.answers.parts != left_out)
        if not len(cells):
            raise CrownwiseError(tr("Most of the crowns lie where the raster has no data."))
        count = int(np.clip(len(cells) // _CELLS_A_STEP, _FEWEST_STEPS, _MOST_STEPS))
        return refit(model.network, sample.inputs, cells, sample.slopes, count, steps)

    unseen: list[BaseGeometry] = []
    for part in range(N_PARTS):
        if found := _crowns(patches, fitted(part), progress):
            parts = training.parts_at(np.array([crown.centroid.coords[0] for crown in found]))
            unseen += [crown for crown, own in zip(found, parts) if own == part]
    after = training.tally(unseen)
    if is_better := is_clear_gain(before, after):
        model = CrownModel(fitted(N_PARTS), scale)
    return Taught(model, _f1(before), _f1(after), is_better)


def is_clear_gain(before: np.ndarray, after: np.ndarray) -> bool:
    """Compare two of `TrainingCrowns.tally`, with the delta method's error for a ratio of sums."""
    first, second = ((t[:, 0] - _f1(t) * t[:, 1]) / t[:, 1].sum() for t in (before, after))
    error = float(np.linalg.norm(second - first))
    return _f1(after) - _f1(before) >= max(_LEAST_GAIN, _STANDARD_ERRORS * error)


def _f1(tally: np.ndarray) -> float:
    return float(tally[:, 0].sum() / tally[:, 1].sum())


def _crowns(patches: list[Patch], network: Network, progress: Progress) -> list[BaseGeometry]:
    crowns = []
    for patch in patches:
        progress.check()
        crowns += patch.crowns(network)
    return crowns
