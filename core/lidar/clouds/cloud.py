"""A point cloud that is read in blocks, and the one pass over it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from ...arrays import middling_size
from ...raster.tiling import Engine
from ...runtime.errors import CrownwiseError
from ...runtime.progress import Progress
from ...runtime.text import tr
from . import spool as s

# The cloud is judged in squares of 8.2 m, in at most so many of its buckets and returns.
_SQUARE_BITS, _SAMPLED_BUCKETS, _SAMPLED_RETURNS = 13, 64, 1_000_000
_FLAT_GROUND = 500
"""In millimetres."""
# Pixel sizes in metres, each with the pulses per m² that it needs.
_RESOLUTIONS = ((0.25, 40.0), (0.5, 4.0), (1.0, 0.5), (2.0, 0.0))
_LEAST_PHOTOGRAMMETRIC_DENSITY = 10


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


class SortedBlock(NamedTuple):
    """Returns in their buckets, and their west, south, east and north; NaN if there are none."""

    buckets: s.Buckets
    bounds: np.ndarray


@dataclass(frozen=True)
class CloudSurvey:
    """A cloud's returns, sorted by place. `bounds` has a row for each block; densities are per m².

    `is_normalised` says that it holds heights above the ground already.
    """

    spool: s.Spool
    bounds: np.ndarray
    pulse_density: float
    return_density: float
    is_normalised: bool

    @property
    def resolution(self) -> float:
        """The finest usual pixel size at which most pixels get a pulse."""
        return next(size for size, needed in _RESOLUTIONS if self.pulse_density >= needed)

    @property
    def is_opaque(self) -> bool:
        """A dense cloud of single returns is from photographs, which do not see through crowns."""
        return self.pulse_density == self.return_density >= _LEAST_PHOTOGRAMMETRIC_DENSITY


def survey_cloud(cloud: Cloud, engine: Engine, progress: Progress) -> CloudSurvey:
    """Sort the returns into a temporary file, and find whether they have to be normalised."""
    blocks = engine.map(partial(_read, cloud), range(cloud.n_blocks), progress)
    return survey_spool(cloud.name, *spool_blocks(blocks), progress)


def sort_block(returns: Returns) -> SortedBlock:
    if not len(returns.x):
        return SortedBlock({}, np.full(4, np.nan))
    x, y, z = (np.rint(values * 1000).astype(np.int64) for values in returns[:3])
    flags = np.uint8(s.GROUND) * returns.is_ground + np.uint8(s.FIRST) * returns.is_first
    bounds = np.array([x.min(), y.min(), x.max(), y.max()]) / 1000
    return SortedBlock(s.into_buckets(x, y, s.pack(x, y, z, flags)), bounds)


def spool_blocks(blocks: Iterable[SortedBlock]) -> tuple[s.Spool, np.ndarray]:
    """Return the returns of all the blocks, and the bounds of each."""
    spool, bounds = s.Spool(), []
    for block in blocks:
        spool.add(block.buckets)
        bounds.append(block.bounds)
    return spool, np.array(bounds)


def survey_spool(name: str, spool: s.Spool, bounds: np.ndarray, progress: Progress) -> CloudSurvey:
    """As `survey_cloud`, for a reader that runs `sort_block` and `spool_blocks` itself."""
    if not spool.buckets():
        message = tr("{name} has no points, or only noise and points that are left out.")
        raise CrownwiseError(message.format(name=name))
    returns, pulses, at_zero, grounded, ground_sums = _sample(spool, progress)
    is_flat = np.abs(ground_sums) <= _FLAT_GROUND * grounded
    is_normalised = np.average(at_zero > 0, weights=returns) >= 0.9 and is_flat.mean() >= 0.99
    if not is_normalised:
        progress.info(tr("The cloud holds elevations, so the ground is taken from them."))
    elif grounded.any():
        progress.info(tr("The cloud holds heights above the ground already."))
    else:
        message = tr("{name} has no ground returns. It lies near zero, so it is taken as heights.")
        progress.warn(message.format(name=name))
    return CloudSurvey(spool, bounds, _density(pulses), _density(returns), bool(is_normalised))


def _read(cloud: Cloud, block: int) -> SortedBlock:
    return sort_block(cloud.read(block))


def _sample(spool: s.Spool, progress: Progress) -> np.ndarray:
    """Return sums over the squares of buckets that are spread over the cloud."""
    buckets, sums, seen = spool.buckets(), [], 0
    for index in np.random.default_rng(0).permutation(len(buckets))[:_SAMPLED_BUCKETS]:
        progress.check()
        packed = s.distinct(spool.read(buckets[index]))
        square, z, ground = s.cell_of(packed, _SQUARE_BITS), s.z_of(packed), packed & s.GROUND
        terms = None, packed & s.FIRST > 0, np.abs(z) <= _FLAT_GROUND, ground, z * ground
        sums.append(np.array([np.bincount(square, term) for term in terms]))
        if (seen := seen + len(packed)) > _SAMPLED_RETURNS:
            break
    table = np.hstack(sums)
    return table[:, table[0] > 0]


def _density(counts: np.ndarray) -> float:
    """The square of the median return is not one that the cloud only partly covers."""
    return middling_size(counts) / ((1 << _SQUARE_BITS) / 1000) ** 2
