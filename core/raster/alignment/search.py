"""The search for the shift between two scenes, in a sample of blocks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import islice
from operator import add

import numpy as np

from ...runtime.progress import SILENT, Progress
from ..resampled import Resampled
from ..scene import Scene, Window, placed, whole
from ..tiling import sample_windows
from .correlation import Correlogram, correlate
from .cues import MARGIN, Cue, cue_planes
from .drift import fit_drift
from .shift import NO_SHIFT, Shift

REACH = 3.0
"""In metres; how far off a raster is looked for, unless told otherwise."""

SURE = 5.0
"""The confidence that a shift needs. Unrelated plots stay under it."""

# In metres. Finer detail is leaves and twigs, which two sensors or two days do not share.
_FINEST_CELL = 0.25
BLOCK = 160
"""The side of a block, in cells."""
_FEWEST_CELLS = 64


@dataclass(frozen=True)
class Alignment:
    """What `align` found. Unless it is `found`, the `shift` is none.

    `confidence` is the height of the best match in standard deviations of chance. `correlation` is
    that of the two rasters' detail at the best match, and `unshifted` that as they lie.
    `blocks` counts those in which both had data: with none, the rasters do not overlap.
    """

    shift: Shift = NO_SHIFT
    found: bool = False
    confidence: float = 0.0
    correlation: float = 0.0
    unshifted: float = 0.0
    blocks: int = 0


def align(
    reference: Scene,
    other: Scene,
    cue: Cue = Cue.VALUES,
    progress: Progress = SILENT,
    *,
    reach: float = REACH,
    cell: float | None = None,
    within: Window | None = None,
    most_blocks: int = 64,
    may_drift: bool = True,
    least_confidence: float = SURE,
) -> Alignment:
    """Find how far `other` lies off `reference`, up to `reach` metres along either axis.

    The scenes share their top left corner and their axes; their pixels may differ in size. They
    are compared on cells of `cell` metres (by default the coarser pixels, and at least 0.25 m), in
    at most `most_blocks` blocks of 160 cells, spread over the reference or a window `within` it.
    Time and memory are thus bounded, and tiles play no part. Nodata is left out, so labels that
    cover a part of a scene should be NaN elsewhere. `Shifted(other, found.shift)` is in register.

    >>> from ..scene import ArrayScene
    >>> heights = np.random.default_rng(0).random((90, 90))
    >>> found = align(ArrayScene(heights[:, 2:]), ArrayScene(heights))
    >>> found.found, round(found.shift.mean[0], 1)
    (True, 2.0)
    """
    cell = cell or max(reference.pixel_size, other.pixel_size, _FINEST_CELL)
    first, second = (Resampled(scene, cell / scene.pixel_size) for scene in (reference, other))
    area = Window(0, 0, *map(min, first.shape, second.shape))
    if within:
        area = _overlap(area, Window(*(round(edge / first.step) for edge in within)))
    compared = _compare_blocks(first, second, area, cue, math.ceil(reach / cell) + 2, progress)
    blocks = []
    for block in islice(compared, most_blocks):
        blocks.append(block)
        progress.update(len(blocks) / most_blocks)
    if not blocks:
        return Alignment()
    pooled = reduce(add, (correlogram for _, correlogram in blocks))
    shift, peak = None, pooled.peak()
    confidence, correlation = (peak.score, peak.correlation) if peak else (0.0, 0.0)
    if peak and confidence >= least_confidence:
        shift = Shift.uniform(*peak.xy * cell)
    if may_drift:
        peaks = [(place, correlogram.peak()) for place, correlogram in blocks]
        sure = [(place, top) for place, top in peaks if top and top.score >= least_confidence]
        places, shifts = np.array([p for p, _ in sure]), np.array([top.xy for _, top in sure])
        extent = np.array(first.shape[::-1]) * cell
        if drift := fit_drift(places * cell, shifts * cell, extent, cell):
            shift = drift
            confidence = max(confidence, *(top.score for _, top in sure))
            correlation = float(np.mean([top.correlation for _, top in sure]))
    found = shift is not None
    return Alignment(
        shift or NO_SHIFT, found, confidence, correlation, pooled.unshifted, len(blocks)
    )


def _compare_blocks(
    first: Scene, second: Scene, area: Window, cue: Cue, lags: int, progress: Progress
) -> Iterator[tuple[np.ndarray, Correlogram]]:
    """Yield the middle of the data and the correlogram of each block in which both have some."""
    if cue is Cue.COLOURS and min(first.n_bands, second.n_bands) < 3:
        cue = Cue.EDGES
    as_one = cue is Cue.VALUES and first.n_bands != second.n_bands
    for part in sample_windows(area.shape, BLOCK):
        progress.check()
        window = placed(part, area)
        # The reference is read last, as it may be a network's map.
        if (around := _cues(second, window, lags, cue, as_one)) is None:
            continue
        if (block := _cues(first, window, 0, cue, as_one)) is None:
            continue
        rows, columns = np.nonzero(~np.isnan(block[0] + around[0, lags:-lags, lags:-lags]))
        if len(rows) >= _FEWEST_CELLS:
            middle = np.array([window.left + columns.mean(), window.top + rows.mean()]) + 0.5
            yield middle, correlate(block, around)


def _cues(scene: Scene, window: Window, lags: int, cue: Cue, as_one: bool) -> np.ndarray | None:
    """Return the cues in a window and `lags` around it, NaN outside the scene; None if all are."""
    outer = window.grown(lags + MARGIN, scene.shape)
    values = scene.read(outer)
    if min(outer.shape) < 2 or np.isnan(values[0]).all():
        return None
    planes = cue_planes(values.mean(axis=0, keepdims=True) if as_one else values, cue)
    wanted = Window(
        window.top - lags, window.left - lags, window.bottom + lags, window.right + lags
    )
    inside = _overlap(wanted, whole(scene))
    padded = np.full((len(planes), *wanted.shape), np.nan, np.float32)
    padded[(..., *inside.within(wanted).slices)] = planes[(..., *inside.within(outer).slices)]
    return padded


def _overlap(one: Window, other: Window) -> Window:
    top, left = max(one.top, other.top), max(one.left, other.left)
    bottom, right = min(one.bottom, other.bottom), min(one.right, other.right)
    return Window(top, left, max(bottom, top), max(right, left))
