"""Given crowns moved onto the first flight, as those of a still earlier one have to be."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..raster.alignment import NO_SHIFT, Shift, align
from ..raster.scene import Derived, Scene, Window
from ..runtime.progress import Progress
from ..runtime.text import tr
from .flights import REACHES
from .pixels import CrownPixels
from .tiles import CrownIndex

# In metres. Outlines that were drawn on a raster seem up to so far off it.
_LEAST_SHIFT = 0.6
_BLOCKS = 9


@dataclass(frozen=True)
class _Domes(Derived):
    """A dome on each crown, on the grid of `scene`. A window with no crown is nodata."""

    index: CrownIndex

    def read(self, window: Window) -> np.ndarray:
        crowns = self.index.crowns[self.index.near(window)]
        domes = np.full((1, *window.shape), 0 if len(crowns) else np.nan, np.float32)
        for reach in (0.5, 0.75, np.inf):
            domes += CrownPixels.of(crowns, window, reach).mask(window.shape)
        return domes


def find_placement(index: CrownIndex, treeness: Scene, progress: Progress) -> Shift:
    """Return how far from its crown the flight shows each tree; `treeness` is high on trees."""
    domes = _Domes(treeness, index)
    found = align(domes, treeness, progress=progress, reach=REACHES[0], most_blocks=_BLOCKS)
    if found.shift.longest < max(_LEAST_SHIFT, treeness.pixel_size / 2):
        return NO_SHIFT
    message = tr(
        "The earlier flight shows the trees {shift} off their crowns, so they are read there."
    )
    progress.info(message.format(shift=found.shift.describe()))
    return found.shift
