"""Standing trees that the living-or-dead model calls alive in one image and dead in the next."""

from __future__ import annotations

import numpy as np

from ..classes.dead import can_tell_dead, dead_chances
from ..classes.footprints import Footprints
from ..crowns.prediction import Colours
from ..raster.tiling import Engine
from ..runtime.progress import Progress
from ..runtime.text import tr
from .findings import Change, Findings

# Greenness is (green - red) / (green + red). The model is asked only about crowns that have lost
# so much more of it than most, or as much in all and are now under the second.
_FADING, _HARDLY_GREEN = 0.03, 0.01
# The model's chance of being dead: at least the first now, and at most the second before.
_DEAD, _ALIVE = 0.7, 0.3


def mark_deaths(
    found: Findings,
    readings: np.ndarray,
    crowns: Footprints,
    images: tuple[Colours, Colours],
    engine: Engine,
    progress: Progress,
) -> None:
    """`crowns` are in metres from the corner of the earlier and the later of the `images`."""
    if not all(can_tell_dead(image.roles) for image in images):
        progress.warn(tr("These bands do not tell dead trees from living ones, so none has died."))
        return
    if not (standing := found.change == Change.STANDING).any():
        return
    green = readings["green_after"]
    faded = readings["green_before"] - green
    is_suspect = faded > np.median(faded[standing]) + _FADING
    is_suspect |= (faded > _FADING) & (green < _HARDLY_GREEN)

    def chances(image: Colours, rows: np.ndarray, steps: Progress) -> np.ndarray:
        on_image = crowns[rows].scaled(1 / image.pixel_size)
        return dead_chances(image.scene, on_image, image.roles, engine, steps)

    rows = np.flatnonzero(standing & is_suspect)
    rows = rows[chances(images[1], rows, progress.part(0, 0.8)) >= _DEAD]
    found.mark(rows[chances(images[0], rows, progress.part(0.8, 1)) <= _ALIVE], Change.DIED)
