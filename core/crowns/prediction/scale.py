"""The scale at which the network sees a scene's crowns best."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ...raster.tiling import sample_windows
from ...runtime.progress import Progress
from .boxes import Boxes
from .model import CrownModel, Scale
from .planes import USUAL_CELL_SIZE, Inputs
from .rasters import Rasters
from .scene import Prediction
from .targets import CENTRE, QUALITY

_USUAL_DIAMETER, _SMALL_DIAMETER = 5.0, 3.6
"""In metres: that of the training crowns. Down to the second, they suit cells of the usual size."""
# The cells follow the crowns' size by this power. The network copes with the rest.
_FOLLOWING = 0.5
# In metres. Only a scene of crowns under this, such as a nursery, chooses finer cells by itself.
_SEEDLINGS = 1.5
# In metres: the usual cells of heights, and those for finer pixels, which show smaller trees.
_HEIGHTS_CELL_SIZE, _FINE_CELL_SIZE = 0.5, 0.33
# A coarse raster is enlarged no further than to so many cells a pixel.
_MOST_CELLS_A_PIXEL = {Inputs.IMAGE: 1.4, Inputs.HEIGHTS: 1.5, Inputs.EXPOSED: 1.4}
_VERSION_1_ON_HEIGHTS = 2.5
_TRIAL_SIDE, _TRIAL_CELLS = 160, 60_000
# A picture with no scale is tried with cells of so many pixels.
_TRIAL_STEPS = 1, 2, 4, 8, 16


class _Trial(NamedTuple):
    diameter: float
    quality: float


def choose_scale(
    rasters: Rasters, model: CrownModel, diameter: float | None, progress: Progress
) -> Scale:
    """Return the scale for crowns of a given `diameter`, or else the usual one.

    A scale that followed the scene's crowns would make each crown depend on all the others.
    So a sample chooses it only for seedlings, for pixels of no known size, and for version 1.
    """
    if model.scale:
        diameter = diameter or model.scale.diameter
        size = model.scale.cell_size * (diameter / model.scale.diameter) ** _FOLLOWING
        return Scale(max(size, _finest_cell(rasters, model)), diameter)
    if not diameter:
        sizes = [_cell_size(rasters, model, _USUAL_DIAMETER)]
        if not rasters.true_scale:
            steps = [s for s in _TRIAL_STEPS if s == 1 or 24 * s <= min(rasters.main.shape)]
            sizes = [step * rasters.main.pixel_size for step in steps]
        shares = np.linspace(0, 1, len(sizes) + 1)
        trials = [
            _trial(Prediction(rasters, model, size), progress.part(start, end))
            for size, start, end in zip(sizes, shares, shares[1:])
        ]
        diameter = float(f"{max(trials, key=lambda trial: trial.quality).diameter:.2g}")
        if rasters.true_scale and diameter >= _SEEDLINGS and model.inputs is not Inputs.EXPOSED:
            return Scale(sizes[0], diameter)
    return Scale(_cell_size(rasters, model, diameter), diameter)


def _cell_size(rasters: Rasters, model: CrownModel, diameter: float) -> float:
    following = _FOLLOWING if rasters.true_scale else 1
    # In quarters of an octave, so that two clips of one forest mostly get the same.
    ratio = diameter / np.clip(diameter, _SMALL_DIAMETER, _USUAL_DIAMETER)
    octaves = round(4 * following * math.log2(ratio)) / 4
    usual = USUAL_CELL_SIZE
    if model.inputs is Inputs.HEIGHTS:
        is_fine = rasters.main.pixel_size < _FINE_CELL_SIZE and diameter <= _USUAL_DIAMETER
        usual = _FINE_CELL_SIZE if is_fine else _HEIGHTS_CELL_SIZE
    return max(usual * 2**octaves, _finest_cell(rasters, model))


def _finest_cell(rasters: Rasters, model: CrownModel) -> float:
    if model.inputs is Inputs.EXPOSED and rasters.colours is None:
        return rasters.main.pixel_size / _VERSION_1_ON_HEIGHTS
    return rasters.main.pixel_size / _MOST_CELLS_A_PIXEL[model.inputs]


def _trial(maps: Prediction, progress: Progress) -> _Trial:
    """Return the median size of the crowns in a sample, and how well it expects to outline them."""
    sample, seen = [], 0
    for window in sample_windows(maps.shape, _TRIAL_SIDE):
        progress.update(seen / _TRIAL_CELLS)
        values = maps.predict(window, halo=0).astype(np.float32)
        sample.append(values[:, ~np.isnan(values[0])])
        if (seen := seen + sample[-1].shape[1]) >= _TRIAL_CELLS:
            break
    values = np.hstack(sample)
    boxes, centre, quality = Boxes.of(values), expit(values[CENTRE]), expit(values[QUALITY])
    sides, sure = np.sqrt(boxes.width * boxes.height), (centre * quality) ** 2
    if sure.sum() < 0.01:
        return _Trial(_USUAL_DIAMETER * maps.pixel_size / USUAL_CELL_SIZE, 0)
    order = np.argsort(sides)
    shares = np.cumsum((sure / sides**2)[order], dtype=float)
    median = sides[order[np.searchsorted(shares, shares[-1] / 2)]]
    return _Trial(float(median) * maps.pixel_size, float(sure @ quality / (sure.sum() + 1)))
