"""One raster to learn from, with its labels brought into register and its bare ground sampled."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from scipy.special import expit
from shapely.geometry import Polygon, box
from shapely.ops import unary_union

from ...raster.alignment import align
from ...raster.scene import Derived, Window, placed, under, whole
from ...raster.tiling import sample_windows
from ...runtime.progress import Progress
from ..mapping import ByNetwork
from ..prediction import CANOPY, CENTRE, crown_targets
from .sample import cell_owners
from .training_crowns import TrainingCrowns

# In cells, which are about 0.4 m: how far off labels are looked for, and the least that matters.
_REACH, _LEAST_OFFSET = 10, 1.25
# In standard deviations of chance. Two dozen crowns seldom reach the 5 that two rasters need.
_SURE = 4.0
_MOST_BLOCKS = 4
# Of a treeless raster, so many squares of this side in cells are learnt from: about 2.5 ha.
_SQUARES, _SQUARE_SIDE = 10, 128


@dataclass(frozen=True)
class Site:
    """`evidence` is that of a default run on the raster, and `name` is for messages."""

    evidence: ByNetwork
    training: TrainingCrowns
    name: str = ""

    @property
    def pixel_size(self) -> float:
        return self.evidence.maps.rasters.main.pixel_size


def label_offset(site: Site, progress: Progress) -> tuple[float, float] | None:
    """Return how many pixels right and down the labels lie of the trees that the network sees.

    It is None unless the offset is beyond doubt, and large enough to mislead the network.
    """
    maps, cells = site.evidence.maps, site.evidence.cells
    if not site.training.crowns:
        return None
    found = align(
        _Labelled(cells, site.training, cells.step),
        _Seen(maps),
        progress=progress,
        reach=_REACH * cells.pixel_size,
        cell=cells.pixel_size,
        within=under(np.array(site.training.area.bounds) / cells.step, whole(cells)),
        most_blocks=_MOST_BLOCKS,
        may_drift=False,
        least_confidence=_SURE,
    )
    x, y = found.shift.mean
    if math.hypot(x, y) < _LEAST_OFFSET * cells.pixel_size:
        return None
    return -x / site.pixel_size, -y / site.pixel_size


def sampled(site: Site, progress: Progress) -> Site:
    """Cut a treeless area down to squares spread over its data. Other sites stay whole."""
    training, cells = site.training, site.evidence.cells
    if training.crowns or training.area.is_empty:
        return site

    def outline(window: Window) -> Polygon:
        return box(*np.multiply([window.left, window.top, window.right, window.bottom], cells.step))

    def has_data(window: Window) -> bool:
        progress.check()
        return outline(window).intersects(training.area) and not np.isnan(cells.read(window)).all()

    extent = under(np.array(training.area.bounds) / cells.step, whole(cells))
    windows = (placed(window, extent) for window in sample_windows(extent.shape, _SQUARE_SIDE))
    squares = [outline(window) for window in islice(filter(has_data, windows), _SQUARES)]
    return replace(site, training=replace(training, area=training.area & unary_union(squares)))


@dataclass(frozen=True)
class _Seen(Derived):
    """The network's canopy and centres."""

    @property
    def n_bands(self) -> int:
        return 2

    def read(self, window: Window) -> np.ndarray:
        return expit(self.scene.read(window)[[CANOPY, CENTRE]])


@dataclass(frozen=True)
class _Labelled(_Seen):
    """The same as the labels have them, on cells of `step` pixels; NaN outside their area."""

    training: TrainingCrowns
    step: float

    def read(self, window: Window) -> np.ndarray:
        owners, boxes = cell_owners(self.training, window, self.step)
        maps = np.array([owners > 0, crown_targets(owners.clip(0), boxes).centre], np.float32)
        return np.where(owners >= 0, maps, np.float32("nan"))
