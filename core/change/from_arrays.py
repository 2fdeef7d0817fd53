"""Two arrays to the change of each tree in one call."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..classes.footprints import Footprints
from ..crowns.mapping import CrownInput
from ..geometry.shapes import middles
from ..raster.scene import ArrayScene
from ..raster.survey import LOWEST_TREE, Kind
from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.errors import CrownwiseError
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from .findings import Change, Reason, words
from .job import Trees, compare_scenes
from .stands import sum_change


@dataclass(frozen=True)
class CrownChanges:
    """A place for each earlier tree, and then for each new one. Lengths are metres, or NaN."""

    polygons: list[BaseGeometry]
    """In the pixel coordinates of the first array."""
    change: np.ndarray
    """The words standing, lost, died, new and unsure."""
    reason: np.ndarray
    """Why a tree is unsure, or None."""
    h_before: np.ndarray
    h_after: np.ndarray
    noise: np.ndarray
    """The standard deviation of the error in a standing tree's `h_after - h_before`."""
    mean_growth: tuple[float, float, float]
    """That of the standing trees, and the ends of its 95% interval."""
    shift: tuple[float, float]
    """How far the second array lies off the first, along the columns and down the rows."""


def compare_crowns(
    before: np.ndarray,
    after: np.ndarray,
    pixel_size: float,
    crowns: Sequence[BaseGeometry] | None = None,
    *,
    kind: Kind | None = None,
    min_height: float = LOWEST_TREE,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> CrownChanges:
    """Find which trees were lost, died, grew or are new, between two images or two height rasters.

    The arrays are as `map_crowns` takes them. `after` covers the same ground, to within a few
    metres, on pixels of any size; `pixel_size` is that of `before`, in metres. `crowns` are
    polygons in its pixel coordinates, and are mapped if not given.

    >>> y, x = np.indices((40, 80)) % 40 - 20
    >>> before = np.where(np.hypot(x, y) < 12, 25 - np.hypot(x, y), 0)
    >>> after = np.where(np.arange(80) < 40, 1.04 * before, 0)
    >>> found = compare_crowns(before, after, pixel_size=0.25)
    >>> found.change.tolist(), found.h_after.round().tolist()
    (['standing', 'lost'], [26.0, 0.0])
    """
    first, shape = ArrayScene(before, pixel_size), ArrayScene(after).shape
    step = first.shape[1] / shape[1]
    if abs(first.shape[0] / step - shape[0]) > 1:
        message = tr(
            "Arrays of {before} and {after} rows and columns do not cover the same ground."
        )
        raise CrownwiseError(message.format(before=first.shape, after=shape))
    scenes = first, ArrayScene(after, pixel_size * step)
    flights = (CrownInput(scene, kind=kind, min_height=min_height) for scene in scenes)
    trees, polygons = None, list(crowns or ())
    if crowns is not None:
        areas = np.array([crown.area for crown in polygons]) * pixel_size**2
        if not areas.all():
            raise CrownwiseError(tr("Every crown has to be a polygon with an area."))
        was = np.zeros(len(areas), np.uint8)
        trees = Trees(Footprints.of_polygons(polygons), middles(polygons), areas, was)
    result = compare_scenes(next(flights), next(flights), trees, engine, progress)
    if result is None:
        none = np.zeros(0)
        return CrownChanges([], none, none, none, none, none, (np.nan,) * 3, (0.0, 0.0))
    for doubt in result.doubts:
        progress.warn(doubt)
    for outlines, _ in (*result.mapped, *result.new):
        polygons += outlines.geometries()
    found = result.findings
    total = sum_change(found, result.areas, np.full(len(found), np.nan))
    return CrownChanges(
        polygons,
        words(found.change, Change),
        words(found.reason, Reason),
        found.h_before,
        found.h_after,
        found.noise,
        (total.dh_mean, total.dh_lo, total.dh_hi),
        result.flights.alignment.shift.mean,
    )
