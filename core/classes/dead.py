"""The chance that each crown is dead, from its colour and from infrared."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial

import numpy as np
from scipy.special import expit

from ..raster.bands import BLUE, GREEN, NIR, RED
from ..raster.scene import Scene
from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.advice import about
from ..runtime.errors import CrownwiseError
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from .chips import core_weights, grid_lines, measure_crowns, read_grids, weighted_mean
from .dead_network import CHIP_CELLS, CHIP_SPREADS, log_odds, shipped_ensemble
from .footprints import CELLS, Footprints

_COLOURS = RED, GREEN, BLUE
# A crown's NDVI is compared with this percentile of the sunlit half of a square so many metres
# wide. That is foliage wherever a third of it is, and does not depend on the sensor's calibration.
_FOLIAGE_PERCENTILE, _SURROUNDINGS = 70, 60
# Bare wood has an NDVI about 0.4 under that of foliage, and living crowns scatter by about 0.13.
# Two such normal distributions meet half-way, and their log odds rise by 0.4 / 0.13² a unit.
_EVEN_DROP, _ODDS_PER_DROP = 0.2, 24
# A cast misleads colour, so beside infrared it only decides the close cases.
_MOST_COLOUR_ODDS, _MOST_INFRARED_ODDS = 1, 4
# If even their greenest twentieth has a lower NDVI, they have no foliage to compare with.
_LEAST_FOLIAGE_NDVI = 0.1
# If that percentile is this far under the greenest, it is the ground between scattered trees.
_GROUND_DROP = 0.35
_DOUBTFUL_SHARE = 0.5


def can_tell_dead(roles: Collection[str]) -> bool:
    """Whether bands with these roles are enough for `dead_chances`."""
    return {*_COLOURS} <= {*roles} or {RED, NIR} <= {*roles}


def dead_chances(
    image: Scene,
    crowns: Footprints,
    roles: Sequence[str] = _COLOURS,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> np.ndarray:
    """Return the chance that each crown is dead, which here means leafless. It is NaN if unseen.

    `crowns` are in the image's pixels, and `roles` names its bands as `core.raster.bands` does:
    red, green and blue, or red and nir, or all four. A crown's chance depends on no other crown.
    """
    if not can_tell_dead(roles):
        message = tr(
            "Living and dead trees are told apart by red, green and blue, or by red and near "
            "infrared, and the image has neither. Choose its bands, or give samples."
        )
        raise CrownwiseError(about("bands", message))
    odds = np.empty((len(crowns), 2))
    for group, found in measure_crowns(partial(_odds, [*roles]), image, crowns, engine, progress):
        odds[group] = found
    by_colour, by_infrared = odds.T
    helping = by_colour.clip(-_MOST_COLOUR_ODDS, _MOST_COLOUR_ODDS)
    by_both = np.where(np.isnan(by_infrared), by_colour, by_infrared + helping)
    if np.sum((by_colour > 0) & (by_both < 0)) > _DOUBTFUL_SHARE * np.isfinite(by_both).sum():
        message = tr(
            "Most crowns look dead in colour, but have as much infrared as their surroundings, so "
            "they are called alive. If the whole stand is dead, choose only red, green and blue."
        )
        progress.warn(about("bands", message))
    return expit(by_both)


def _odds(roles: list[str], image: Scene, crowns: Footprints) -> np.ndarray:
    """Return the (n, 2) log odds by colour and by infrared. With no colour, those are 0."""
    lines = grid_lines(crowns.boxes, CHIP_CELLS, *CHIP_SPREADS)
    if NIR in roles:
        width = np.maximum(_SURROUNDINGS / image.pixel_size, 3 * crowns.sides.max(axis=1))
        around = grid_lines(Footprints.of_discs(crowns.centres, width).boxes, CHIP_CELLS, 1)
        lines = np.hstack([lines[0], around[0]]), np.hstack([lines[1], around[1]])
    chips = read_grids(image, *lines)
    cells = ((np.arange(CELLS) + 0.5) * CHIP_CELLS / CELLS).astype(int)
    own = chips[:, :, CHIP_SPREADS.index(1), cells[:, None], cells]
    own = own.reshape(len(chips), len(crowns), -1)
    weights = core_weights(crowns, own[0], CELLS)
    odds = np.tile([0, np.nan], (len(crowns), 1))
    if has_colour := {*_COLOURS} <= {*roles}:
        colours = chips[[roles.index(role) for role in _COLOURS], :, : len(CHIP_SPREADS)]
        odds[:, 0] = log_odds(colours, shipped_ensemble())
    if NIR in roles:
        pair = [roles.index(RED), roles.index(NIR)]
        foliage = _foliage_ndvi(*chips[pair, :, -1].reshape(2, len(crowns), -1))
        if not has_colour:  # With nothing else to go by, take an NDVI that is usual for foliage.
            foliage = np.nan_to_num(foliage, nan=2 * _EVEN_DROP)
        drop = foliage - _ndvi(*weighted_mean(np.nan_to_num(own[pair]), weights))
        by_infrared = _ODDS_PER_DROP * (drop - _EVEN_DROP)
        odds[:, 1] = by_infrared.clip(-_MOST_INFRARED_ODDS, _MOST_INFRARED_ODDS)
    odds[np.isnan(weights[:, 0])] = np.nan
    return odds


def _foliage_ndvi(red: np.ndarray, infrared: np.ndarray) -> np.ndarray:
    """Return that of each row of pixels, or NaN with no foliage. In shadow, it is mostly noise."""
    light = red + infrared
    is_lit = light >= _percentile(light, 50)[:, None]
    ndvi = np.where(is_lit, _ndvi(red, infrared), np.nan)
    usual, greenest = _percentile(ndvi, _FOLIAGE_PERCENTILE), _percentile(ndvi, 95)
    is_foliage = (greenest > _LEAST_FOLIAGE_NDVI) & (greenest - usual < _GROUND_DROP)
    return np.where(is_foliage, usual, np.nan)


def _percentile(values: np.ndarray, percent: float) -> np.ndarray:
    """Of each row, without NaN. `np.nanpercentile` would loop over the rows in Python."""
    places = np.isfinite(values).sum(axis=1) * percent // 100
    return np.sort(values)[np.arange(len(values)), places]


def _ndvi(red: np.ndarray, infrared: np.ndarray) -> np.ndarray:
    return (infrared - red) / np.maximum(np.abs(infrared) + np.abs(red), 1e-12)
