"""The ground of a sheet: its ground class where it has one, and else what the filter finds."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ...raster.gaps import dilated
from ...terrain.densification import Lows
from ...terrain.ground import find_ground, low_noise, near_shown_ground
from . import spool as s
from .cliffs import with_brinks

SIDE, MARGIN = 6, 48
"""Of a sheet, in buckets, and around it, in cells."""

# In cells. The class is missing from a square this far from its middle to its sides.
_WIDEST_GAP = 10
_LEAST_GAP_POINTS = 50
# In metres, and for each metre from the ground class: found ground that begins higher is a roof.
_HIGHEST_STEP, _STEEPEST_STEP = 3.0, 0.5
# In metres; more than a steep slope falls within two cells.
_NOISE_DEPTH = 4.0


class SheetGround(NamedTuple):
    """`guessed` has the x and y in metres of the cells far from any sure ground, as (2, n)."""

    points: s.Buckets
    n_noise: int
    n_cells: int
    n_found: int
    guessed: np.ndarray


def sheet_ground(use_class: bool, opaque: bool, sheet: s.Sheet) -> SheetGround:
    packed = np.concatenate(list(sheet.buckets.values()))
    sizes = [len(part) for part in sheet.buckets.values()]
    is_own = np.repeat([sheet.owns(bucket) for bucket in sheet.buckets], sizes)
    points = s.in_cells(sheet.buckets, (sheet.corner[0] * s.CELLS, sheet.corner[1] * s.CELLS))
    start = np.floor(points[:2].min(axis=1, keepdims=True))
    points[:2] -= start
    every = Lows(points, (int(points[1].max()) + 1, int(points[0].max()) + 1), s.CELL)
    is_low = packed & s.GROUND == 0
    is_ground, is_noise = ~is_low & use_class, np.zeros_like(is_low)
    is_noise[is_ground] = low_noise(every.only(is_ground))
    is_ground &= ~is_noise
    classed, lows = every.only(is_ground), every.only(is_low)
    is_deep = _under(classed, lows) | np.isin(lows.cells, every.only(is_noise).cells)

    is_known = _near(classed)
    is_found = np.zeros(lows.points.shape[1], bool)
    if not is_ground.any() or np.count_nonzero(~is_known.take(lows.cells)) >= _LEAST_GAP_POINTS:
        found = find_ground(lows, opaque=opaque)
        found = found._replace(is_ground=with_brinks(lows, found.is_ground))
        gaps = dilated(~is_known, _WIDEST_GAP - 1)
        is_found = _joining(ndimage.label(gaps)[0].take(lows.cells), found.is_ground, lows, classed)
        is_ground[is_low] = is_found & found.is_ground
        is_deep |= is_found & found.is_noise
        is_known |= near_shown_ground(lows, found) if opaque else _near(every.only(is_ground))

    own = is_own[is_low]
    guessed = lows.points[:2, own & ~is_known.take(lows.cells)] + start
    kept = np.split(is_ground & is_own, np.cumsum(sizes)[:-1])
    return SheetGround(
        {bucket: part[marks] for (bucket, part), marks in zip(sheet.buckets.items(), kept)},
        int(is_deep[own].sum()),
        int(own.sum()),
        int(is_found[own].sum()),
        (guessed + np.reshape(sheet.corner, (2, 1)) * s.CELLS) * s.CELL,
    )


def _near(ground: Lows) -> np.ndarray:
    marks = ground.on_grid(np.ones(ground.points.shape[1], bool))
    return dilated(marks, _WIDEST_GAP)


def _under(classed: Lows, lows: Lows) -> np.ndarray:
    """Mark the lows that lie far under all of the ground class around them."""
    floor = classed.on_grid(classed.points[2], np.inf)
    depths = ndimage.minimum_filter(floor, 5).take(lows.cells) - lows.points[2]
    return np.isfinite(depths) & (depths > _NOISE_DEPTH)


def _joining(gap: np.ndarray, is_ground: np.ndarray, lows: Lows, classed: Lows) -> np.ndarray:
    """Mark the lows in gaps of the class, numbered from 1, whose found ground goes on from it."""
    if not classed.points.size:
        return gap > 0
    surface = classed.surface(np.ones(classed.points.shape[1], bool), 2)
    reach = surface.reach(lows.points) * s.CELL
    steps = surface.heights(lows.points) - _STEEPEST_STEP * reach
    joins = np.zeros(gap.max() + 1, bool)
    for number in np.unique(gap[is_ground & (gap > 0)]):
        inside = is_ground & (gap == number)
        rim = inside & (reach <= np.percentile(reach[inside], 10))
        joins[number] = np.median(steps[rim]) <= _HIGHEST_STEP
    return joins[gap]
