"""ISOLs over a whole scene, tile by tile."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

import numpy as np

from ...geometry.tracing import Outlines, trace_outlines
from ...raster.filters import otsu_threshold, smooth
from ...raster.scene import Scene, Window
from ...raster.survey import (
    LOWEST_TREE,
    Kind,
    detect_kind,
    known_values,
    sample_patches,
    warn_if_terrain,
)
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..isols import ValleyRules, follow_valleys
from .plan import typical_diameter

# In crown diameters. The gap gives about Gougeon's 0.5 m, 1 m and 2 m for his three forests.
_SMOOTHING, _GAP, _REACH = 0.08, 0.2, 2.0
_LEAST_SIGMA, _LEAST_REACH = 0.5, 16
# A smoothed band that varies by less than this share of its level shows nothing but noise.
_BLANK = 0.005
_DEEP_SHADE = -1.0
"""In standard deviations from the mean of the logarithm of brightness."""
_TWO_CLASSES = 0.85
"""The share of the variance that one split has to explain; in a bell curve it is 0.64."""


@dataclass(frozen=True)
class IsolTile:
    """The ids in `window`, and the whole outlines of the ISOLs that start in it."""

    window: Window
    labels: np.ndarray
    outlines: Outlines


def choose_rules(
    scene: Scene,
    diameter: float | None = None,
    shade: float | None = None,
    smoothing: float | None = None,
    gap: float | None = None,
    progress: Progress = SILENT,
    *,
    kind: Kind | None = None,
    true_scale: bool = True,
) -> ValleyRules:
    """Return the rules for `delineate_tiles`; what is None is chosen from a sample of the scene.

    The scene has one band, and `shade`, at or under which nothing is crown, is in its units. The
    crown `diameter`, the Gaussian's standard deviation `smoothing` and the widest `gap` in a valley
    to close are in metres. `kind` and `true_scale` are as in `plan_crowns`.
    """
    patches = sample_patches(scene, progress.part(0, 0.2))
    if not patches:
        progress.warn(tr("The raster holds no data in the area to map."))
        return ValleyRules(shade=math.inf, sigma=0, gap=0, reach=0)
    kind, pixel = kind or detect_kind(patches, scene, progress), scene.pixel_size
    if kind is Kind.ELEVATIONS:
        warn_if_terrain(scene, progress)
    planes = [patch[0] for patch in patches]
    if not diameter:
        diameter = typical_diameter(scene, kind, true_scale, progress.part(0.2, 1))
    if smoothing is None:
        smoothing = max(_SMOOTHING * diameter, _LEAST_SIGMA * pixel)
        progress.info(tr("Smoothing: {value:.3g} m").format(value=smoothing))
    if gap is None:
        gap = max(_GAP * diameter, pixel)
        progress.info(tr("Widest gap closed: {value:.3g} m").format(value=gap))
    sigma = min(smoothing / pixel, max(scene.shape))
    if shade is None:
        if kind is Kind.IMAGE:
            smoothed = ONE_THREAD.map(partial(smooth, sigma=sigma), planes, progress.part(1, 1))
            shade = _image_shade(known_values(list(smoothed)))
        else:
            shade = LOWEST_TREE if kind is Kind.HEIGHTS else -math.inf
        progress.info(tr("Shade threshold: {value:.5g}").format(value=shade))
    reach = max(math.ceil(_REACH * diameter / pixel), _LEAST_REACH)
    return ValleyRules(shade, sigma, gap / pixel, reach)


def _image_shade(values: np.ndarray) -> float:
    """Return the value that parts shade from crowns."""
    if values.std() <= _BLANK * abs(values.mean()):
        return float(values.max() + np.ptp(values))
    floor = np.ptp(values) / 8 - values.min()
    logs = np.log(values.astype(float) + floor)
    level = _shade_level((logs - logs.mean()) / logs.std())
    return float(np.exp(logs.mean() + level * logs.std()) - floor)


def _shade_level(brightness: np.ndarray) -> float:
    """Return the level between two clear classes of brightness, or else that of deep shade."""
    split = otsu_threshold(brightness)
    bright = brightness > split
    if bright.any() and not bright.all():
        step = brightness[bright].mean() - brightness[~bright].mean()
        if step**2 * bright.var() > _TWO_CLASSES * brightness.var():
            return max(split, _DEEP_SHADE)
    return _DEEP_SHADE


def delineate_tiles(
    scene: Scene, rules: ValleyRules, engine: Engine = ONE_THREAD, progress: Progress = SILENT
) -> Iterator[IsolTile]:
    """Follow the valleys of a one-band scene by the `rules` of `choose_rules`, and yield each tile.

    A tile has a `window`, its (rows, columns) `labels`, and the `outlines` of the ISOLs that start
    in it, in the scene's pixel coordinates. Ids count from 1 over the whole scene; 0 is no ISOL.

    >>> from crownwise.core import ArrayScene
    >>> chm = ArrayScene(20 - np.hypot(*(np.indices((20, 40)) % 20 - 10)), pixel_size=0.25)
    >>> [tile.outlines.labels.tolist() for tile in delineate_tiles(chm, choose_rules(chm, 5))]
    [[1, 2]]
    """
    results = engine.map(partial(_delineate, scene, rules), engine.tiles(scene.shape), progress)
    # An ISOL is known by its first pixel, which lies in its own row of tiles or an earlier one.
    starts, ids, count = np.zeros(0, np.int64), np.zeros(0, np.int32), 0
    for top, grouped in groupby(results, lambda result: result[0].window.top):
        row = list(grouped)
        new_starts = np.concatenate([firsts[tile.outlines.labels] for tile, firsts in row])
        recent = starts >= (top - rules.margin) * scene.shape[1]
        starts = np.concatenate([starts[recent], new_starts])
        ids = np.concatenate([ids[recent], count + 1 + np.arange(len(new_starts), dtype=np.int32)])
        count += len(new_starts)
        for tile, firsts in row:
            numbers = np.zeros(len(firsts), np.int32)
            _, here, known = np.intersect1d(firsts, starts, assume_unique=True, return_indices=True)
            numbers[here] = ids[known]
            outlines = replace(tile.outlines, labels=numbers[tile.outlines.labels])
            yield IsolTile(tile.window, numbers.take(tile.labels), outlines)


def _delineate(scene: Scene, rules: ValleyRules, tile: Window) -> tuple[IsolTile, np.ndarray]:
    """Return a tile with local ids, and the scene's flat index of each id's first pixel."""
    outer = tile.grown(rules.margin, scene.shape)
    labels = follow_valleys(scene.read(outer)[0], rules)
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(labels.ravel()), prepend=0))
    rows, columns = np.divmod(firsts, labels.shape[1])
    rows, columns = rows + outer.top, columns + outer.left
    owned = np.concatenate([[False], tile.contains(rows, columns)])
    outlines = trace_outlines(labels * owned.take(labels)).placed(outer.left, outer.top)
    keys = np.concatenate([[-1], rows.astype(np.int64) * scene.shape[1] + columns])
    return IsolTile(tile, labels[tile.within(outer).slices].copy(), outlines), keys
