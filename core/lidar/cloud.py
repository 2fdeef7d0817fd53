"""A point cloud that is read in blocks, and the first pass over it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from ..errors import CrownwiseError
from ..progress import Progress
from ..text import tr
from ..tiling import Engine

_SURVEY_CELL = 10.0
_FLAT_GROUND = 0.5
# Pixel sizes in metres, each with the pulses per m² that it needs.
_RESOLUTIONS = ((0.25, 40.0), (0.5, 4.0), (1.0, 0.5), (2.0, 0.0))


class Returns(NamedTuple):
    """Usable returns in metres, x east and y north, and which are ground and first returns."""

    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    is_ground: np.ndarray
    is_first: np.ndarray


class Cloud(Protocol):
    """Blocks can be read in any order, from threads, and on workers."""

    @property
    def name(self) -> str: ...

    @property
    def n_blocks(self) -> int: ...

    def read(self, block: int) -> Returns: ...


@dataclass(frozen=True)
class CloudSurvey:
    """`bounds` has each block's west, south, east and north, NaN if it has no usable return.

    `terrain` is a coarse (n, 3) sample of the ground, or None if the cloud holds heights already.
    """

    bounds: np.ndarray
    pulse_density: float
    terrain: np.ndarray | None

    @property
    def resolution(self) -> float:
        """The finest usual pixel size at which most pixels get a pulse."""
        return next(size for size, needed in _RESOLUTIONS if self.pulse_density >= needed)


def survey_cloud(cloud: Cloud, engine: Engine, progress: Progress) -> CloudSurvey:
    """Index the blocks, and find whether and how the cloud has to be normalised."""
    blocks = list(engine.map(partial(_summary, cloud), range(cloud.n_blocks), progress))
    if not any(len(cells) for _, cells, _ in blocks):
        message = tr("{name} has no points, or only noise and withheld points.")
        raise CrownwiseError(message.format(name=cloud.name))
    bounds, cells, tallies = zip(*blocks)
    cell = np.unique(np.concatenate(cells), return_inverse=True)[1]
    pulses, low, grounded, *sums = (np.bincount(cell, column) for column in np.hstack(tallies))
    # The cell of the median pulse is not one that the cloud only partly covers.
    pulses.sort()
    density = float(pulses[np.searchsorted(np.cumsum(pulses), pulses.sum() / 2)]) / _SURVEY_CELL**2
    terrain = np.column_stack(sums)[grounded > 0] / grounded[grounded > 0, None]
    if len(terrain):
        is_normalised = np.percentile(np.abs(terrain[:, 2]), 99) <= _FLAT_GROUND
    elif is_normalised := np.mean(low > 0) >= 0.5:
        message = tr("{name} has no ground returns. It lies near zero, so it is taken as heights.")
        progress.warn(message.format(name=cloud.name))
    else:
        raise CrownwiseError(
            tr(
                "{name} has no ground returns (class 2), so its elevations cannot be turned into "
                "heights. Classify the ground first."
            ).format(name=cloud.name)
        )
    progress.info(
        tr("The cloud holds heights above the ground already.")
        if is_normalised
        else tr("The cloud holds elevations, so it is normalised by its ground returns.")
    )
    return CloudSurvey(np.array(bounds), density, None if is_normalised else terrain)


def _summary(cloud: Cloud, block: int) -> tuple[list[float], np.ndarray, np.ndarray]:
    """Return a block's bounds, the coarse cells that it meets, and sums over each of those."""
    x, y, z, ground, first = cloud.read(block)
    if not len(x):
        return [np.nan] * 4, np.zeros(0, np.int64), np.zeros((6, 0))
    columns, rows = (np.floor(values / _SURVEY_CELL).astype(np.int64) for values in (x, y))
    cells, cell = np.unique((rows << 32) + columns, return_inverse=True)
    terms = (first, np.abs(z) <= 2 * _FLAT_GROUND, ground, x * ground, y * ground, z * ground)
    sums = np.array([np.bincount(cell, term) for term in terms])
    return [x.min(), y.min(), x.max(), y.max()], cells, sums
