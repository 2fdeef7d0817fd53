"""What the lie of the land tells of a raster: that it is bare terrain, or not normalised."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ..runtime.progress import Progress
from .coarsened import Coarsened
from .filters import reduce_blocks
from .scene import Scene
from .tiling import sample_windows

# In metres. On pixels over the second, a canopy is as smooth as the ground.
_CELL, _COARSEST_PIXEL = 0.5, 5.0
_SIDE, _MOST_PATCHES, _MOST_COARSENING = 128, 32, 25
_LEAST_AREA = 900
"""In square metres; less may be the top of one crown."""
_RADII = 1.0, 2.0, 4.0
# In metres, at a radius of 2 m. Under 1% of a LiDAR terrain bulges so far, even in the Alps, and
# over 5% of the smoothest broadleaved canopy does.
_BULGE, _MOST_BULGING = 0.35, 0.02
# A top stands so many lowest trees over all around it. The share is a tree in five hectares.
_TOP, _MOST_TOPS = 0.75, 2e-4
_PLAINLY = 5
"""With so many times the bulges or the tops allowed, no more is read."""

_SQUARE = 8.0
"""In metres; the side of the squares in which the ground's level is taken."""
# In metres. Pits and noise put a smaller share of a canopy height model under the first. A bias in
# its terrain may put more there, but evenly from place to place, and no deeper than the last.
_SUNKEN, _SUNKEN_SHARE, _LEAST_UNEVENNESS, _DEEPEST_GROUND = -1.0, 0.05, 0.75, -1.25
# A plane explains at most three quarters of the step at a forest's edge, and more of a hillside.
_HILLSIDE_FIT, _LEAST_RISE, _FEWEST_SQUARES = 0.9, 15.0, 25


def sinks_below_zero(patches: list[np.ndarray], pixel_size: float) -> bool:
    """Return whether (rows, columns) patches have land under zero, as no canopy model has."""
    values = np.concatenate([patch[~np.isnan(patch)] for patch in patches])
    counts = np.unique(values[values < _SUNKEN], return_counts=True)[1]
    # The commonest value may be a code for nodata.
    if counts.sum() - counts.max(initial=0) <= _SUNKEN_SHARE * len(values):
        return False
    levels = []
    for patch in patches:
        step = max(min(round(_SQUARE / pixel_size), max(patch.shape) // 4), 1)
        under = reduce_blocks(np.add, (patch < 0).astype(float), step)
        totals = reduce_blocks(np.add, np.fmin(patch, 0, dtype=float), step)
        levels.append((totals / np.maximum(under, 1))[under > _SUNKEN_SHARE * step**2])
    found = np.concatenate(levels)
    if not len(found):
        return False
    deep, shallow = np.percentile(found, [10, 90])
    return bool(shallow - deep > _LEAST_UNEVENNESS or deep < _DEEPEST_GROUND)


def is_hillside(patch: np.ndarray, pixel_size: float) -> bool:
    """Return whether the lowest points of a (rows, columns) patch climb steadily across it."""
    floors = reduce_blocks(np.fmin, patch, max(min(round(_SQUARE / pixel_size), _SIDE), 1))
    places = np.argwhere(~np.isnan(floors))
    if len(places) < _FEWEST_SQUARES:
        return False
    z, design = floors[~np.isnan(floors)], np.column_stack([places, np.ones(len(places))])
    plane = design @ np.linalg.lstsq(design, z, rcond=None)[0]
    return bool(np.ptp(plane) > _LEAST_RISE and plane.var() > _HILLSIDE_FIT * z.var())


def is_bare_terrain(scene: Scene, lowest_tree: float, progress: Progress) -> bool:
    """Return whether the first band, in metres, is sloping land with neither canopy nor trees."""
    if scene.pixel_size > _COARSEST_PIXEL:
        return False
    cells = Coarsened(scene, max(min(round(_CELL / scene.pixel_size), _MOST_COARSENING), 1))
    counts = np.zeros(5)
    for patch in islice(_patches(cells, progress), _MOST_PATCHES):
        counts += _count(patch, cells.pixel_size, lowest_tree)
        known, _, _, bulging, tops = counts
        if bulging > _PLAINLY * _MOST_BULGING * known or tops > _PLAINLY * _MOST_TOPS * known:
            return False
    known, off_zero, sloping, bulging, tops = counts
    is_land = off_zero > 0.05 * known and sloping > 0.5 * known
    is_bare = bulging <= _MOST_BULGING * known and tops <= _MOST_TOPS * known
    return bool(known * cells.pixel_size**2 >= _LEAST_AREA and is_land and is_bare)


def _patches(cells: Scene, progress: Progress) -> Iterator[np.ndarray]:
    for window in sample_windows(cells.shape, _SIDE):
        progress.check()
        if not np.isnan(patch := cells.read(window)[0]).all():
            yield patch


def _count(patch: np.ndarray, cell: float, lowest_tree: float) -> list[int]:
    """Count the cells that are known, off zero, sloping, bulging and tops."""
    known = ~np.isnan(patch)
    rounding = 1.0 if np.array_equal(patch[known], patch[known].round()) else 0.0
    bulging, tops = np.zeros((2, *patch.shape), bool)
    for radius in sorted({max(round(metres / cell), 1) for metres in _RADII}):
        drops = _drops(patch, radius)
        # A slope cancels between opposite sides, and a ridge or a bank is level along its length.
        bulge = drops.mean(axis=0).min(axis=0)
        bulging |= bulge > max(_BULGE * (radius * cell / 2) ** 0.5, rounding)
        is_lower = drops > _TOP * lowest_tree
        # At the raster's rim, five of the eight sides are known.
        tops |= (is_lower | np.isnan(drops)).all(axis=(0, 1)) & (is_lower.sum(axis=(0, 1)) >= 5)
    sloping = (np.abs(drops) > 0).any(axis=(0, 1))
    marks = known, np.abs(patch) > lowest_tree, sloping, bulging, tops
    return [np.count_nonzero(mark) for mark in marks]


def _drops(patch: np.ndarray, radius: int) -> np.ndarray:
    """Return (2 sides, 4 directions, rows, columns): how far each cell is above those around."""
    padded, slant = np.pad(patch, radius, constant_values=np.nan), round(radius * 0.5**0.5)
    steps = np.array([(0, radius), (radius, 0), (slant, slant), (slant, -slant)])
    rows, columns = patch.shape
    around = [
        [padded[row : row + rows, column : column + columns] for row, column in radius + side]
        for side in (steps, -steps)
    ]
    return patch - np.array(around)
