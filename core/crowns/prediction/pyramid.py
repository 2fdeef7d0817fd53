"""One window seen at several scales, so that both a giant and a sapling beside it are found."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import expit

from ...raster.filters import smooth
from ...raster.resampled import Resampled
from ...raster.scene import ArrayScene, Window
from .planes import Inputs
from .targets import CANOPY, LOG_HEIGHT, LOG_WIDTH, QUALITY, UNIT_CELLS

# A level's say, in log odds, grows by these with the logarithm of the size, and with its lead in
# quality. They and the even sizes were chosen on real and simulated plots.
_FOR_SIZE, _FOR_QUALITY = 3.5, 3.0
# As a share of the even size.
_SMALL = 0.75


def even_sizes(inputs: Inputs, cell_size: float) -> tuple[float, ...]:
    """Return a size for each coarser level, whose cells are twice as wide as the last one's.

    The level has half the say on crowns of so many of the finer level's cells.
    """
    if inputs is not Inputs.HEIGHTS:
        return (14, 18) if inputs is Inputs.IMAGE else (20, 26)
    return (10, 24) if cell_size < 0.4 else (28,) if cell_size < 0.6 else ()


def are_all_small(maps: np.ndarray, even_size: float) -> bool:
    """Whether a coarser level would have so little say on any crown that it need not be run."""
    sides = (maps[LOG_WIDTH] + maps[LOG_HEIGHT])[maps[CANOPY] > 0] / 2
    return not (sides > math.log(_SMALL * even_size / UNIT_CELLS)).any()


def blended(fine: np.ndarray, coarse: np.ndarray, even_size: float) -> np.ndarray:
    """Return (maps, rows, columns) from those, and from maps on cells of twice the size."""
    enlarged = Resampled(ArrayScene(coarse, bands_last=False), 0.5)
    far = enlarged.read(Window(0, 0, *fine.shape[1:]))
    far[[LOG_WIDTH, LOG_HEIGHT]] += math.log(2)
    # Both levels say how large the crown is, as the coarse one alone takes a clump for a giant.
    sides = sum(maps[side] for maps in (fine, far) for side in (LOG_WIDTH, LOG_HEIGHT))
    excess = sides / 4 - math.log(even_size / UNIT_CELLS)
    lead = expit(far[QUALITY]) - expit(fine[QUALITY])
    return fine + (far - fine) * smooth(expit(_FOR_SIZE * excess + _FOR_QUALITY * lead), 1)
