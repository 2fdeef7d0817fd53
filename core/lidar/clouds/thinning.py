"""A sheet of returns without its noise, and cut down to those that the later steps need."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import spool as s
from .grid import CanopyGrid
from .noise import REACH, VOXEL_BITS, floating

_VOXELS = 1 << s.BUCKET_BITS - VOXEL_BITS
_MARGIN_VOXELS = REACH + 1
# In millimetres. A cell whose ground is farther than this from its mean takes its median.
_GROUND_SPREAD = 1500

MARGIN = _MARGIN_VOXELS << VOXEL_BITS - s.CELL_BITS
"""The cells that a sheet needs around it."""


class Thinned(NamedTuple):
    """`tops` has each pixel's highest return.

    `lows` has each cell's lowest return, and flagged as ground, the mean of its ground returns.
    """

    tops: s.Buckets
    lows: s.Buckets
    n_noise: int


def thin(grid: CanopyGrid, density: float | None, sheet: s.Sheet) -> Thinned:
    """With the cloud's `density` in returns per m², noise is removed first."""
    buckets = {bucket: s.distinct(packed) for bucket, packed in sheet.buckets.items()}
    own = {bucket: packed for bucket, packed in buckets.items() if sheet.owns(bucket)}
    clean = own if density is None else _without_noise(sheet, buckets, density)
    return Thinned(
        {bucket: _tops(grid, bucket, packed) for bucket, packed in clean.items() if len(packed)},
        {bucket: _lows(packed) for bucket, packed in clean.items()},
        sum(len(own[bucket]) - len(packed) for bucket, packed in clean.items()),
    )


def _without_noise(sheet: s.Sheet, buckets: s.Buckets, density: float) -> s.Buckets:
    levels = {bucket: s.z_of(packed) >> VOXEL_BITS for bucket, packed in buckets.items()}
    # Only the levels with returns get a layer, and one more to keep each apart from the next.
    held = np.concatenate(
        [each[np.diff(each, prepend=each[0] - 1) > 0] for each in levels.values()]
    )
    layers = np.union1d(held, held + 1)
    layer_of = np.searchsorted(layers, np.arange(layers[0], layers[-1]))
    side = sheet.side * _VOXELS + 2 * _MARGIN_VOXELS
    voxels = {}
    for bucket, packed in buckets.items():
        left, bottom = np.subtract(bucket, sheet.corner) * _VOXELS + _MARGIN_VOXELS
        column = (s.y_of(packed) >> VOXEL_BITS) * side + (s.x_of(packed) >> VOXEL_BITS)
        start = layer_of * side**2 + (bottom * side + left)
        voxels[bucket] = start[levels[bucket] - layers[0]] + column
    counts = np.bincount(np.concatenate(list(voxels.values())), minlength=len(layers) * side**2)
    is_real = ~floating(counts.reshape(-1, side, side), layers, density).ravel()
    is_clean = is_real.all()
    return {
        bucket: packed if is_clean else packed[is_real[voxels[bucket]] | (packed & s.GROUND > 0)]
        for bucket, packed in buckets.items()
        if sheet.owns(bucket)
    }


def _tops(grid: CanopyGrid, bucket: s.Bucket, rising: np.ndarray) -> np.ndarray:
    columns, rows = (place.astype(np.intp) for place in grid.place(*s.metres(bucket, rising)))
    pixel = (rows - rows.min()) * (np.ptp(columns) + 1) + (columns - columns.min())
    return _last_of_each(pixel, rising)


def _lows(rising: np.ndarray) -> np.ndarray:
    lowest = _last_of_each(s.cell_of(rising)[::-1], rising[::-1]) & ~s.GROUND
    ground = rising.compress(rising & s.GROUND > 0)
    cell = s.cell_of(ground)
    counts = np.bincount(cell)
    held = np.flatnonzero(counts)
    x, y, z = (
        np.rint(np.bincount(cell, of(ground)) / np.maximum(counts, 1)).astype(np.int64)
        for of in (s.x_of, s.y_of, s.z_of)
    )
    means = s.pack(x, y, z, s.GROUND)
    # In a mean, noise would be too diluted to be seen later, and yet make a pit.
    for odd in np.unique(cell[np.abs(s.z_of(ground) - z[cell]) > _GROUND_SPREAD]):
        means[odd] = ground[cell == odd][counts[odd] // 2]
    return np.concatenate([lowest, means[held]])


def _last_of_each(groups: np.ndarray, packed: np.ndarray) -> np.ndarray:
    """Of values that are put at one index, the last stays."""
    last = np.full(groups.max(initial=0) + 1, -1, np.int32)
    last.put(groups, np.arange(len(groups), dtype=np.int32))
    return packed.take(last.compress(last >= 0))
