"""Clusters in point patterns, each with a Monte Carlo test against no clustering."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely.wkb
from shapely.geometry import MultiPolygon

from ..labels import components
from ..memory import require_memory
from ..progress import Progress
from ..text import tr
from ..tiling import Engine
from .likelihood import Profile, profile_likelihood
from .region import Region
from .smoothing import smooth_outlines
from .voronoi import Cells, dissolve, tessellate

SIGNIFICANCE = 0.05

_BYTES_PER_POINT = 2000
_POINTS_PER_UNIT = 5000


@dataclass(frozen=True)
class ClusterRules:
    """`clusters` is the most to keep (0 = all); `closing` is in rings; `min_area` is in m²."""

    clusters: int = 3
    closing: int = 1
    refine: bool = True
    min_area: float = 0
    simulations: int = 99


@dataclass(frozen=True, eq=False)
class Noise:
    """What no clustering looks like: `count` points anywhere in the region, or among `pool`."""

    region: Region
    count: int
    pool: np.ndarray | None = None
    salt: int = 1997
    """Keeps these patterns apart from any that a user drew with the same seed."""

    def draw(self, seed: int) -> np.ndarray:
        rng = np.random.default_rng([seed, self.salt])
        if self.pool is None:
            return self.region.random_points(self.count, rng)
        return self.pool[np.sort(rng.choice(len(self.pool), self.count, replace=False))]


@dataclass(frozen=True)
class Pattern:
    """Distinct points within a boundary, which is WKB so that threads share no GEOS object."""

    xy: np.ndarray
    boundary: bytes
    noise: Noise


@dataclass(frozen=True)
class Clustering:
    """`labels` gives each point's cluster, from 1 by falling area, or 0 for clutter.

    A density ratio is points per area over that of the clutter. `log_ratios` is the profile
    log-likelihood above that of even density, and `best` the index of the chosen set in it.
    Values that do not exist are NaN.
    """

    labels: np.ndarray
    polygons: list[MultiPolygon]
    areas: np.ndarray
    counts: np.ndarray
    density_ratios: np.ndarray
    density_ratio: float
    mixture_share: float
    log_ratios: np.ndarray
    best: int
    p_value: float = np.nan

    @property
    def may_be_chance(self) -> bool:
        return self.p_value > SIGNIFICANCE


def cluster_patterns(
    patterns: Sequence[Pattern], rules: ClusterRules, engine: Engine, progress: Progress
) -> list[Clustering]:
    """Fit each pattern. Patterns with one `Noise` object share its simulations."""
    largest = max((len(pattern.xy) for pattern in patterns), default=0)
    require_memory(largest * _BYTES_PER_POINT, tr("Split the area into smaller stands."))
    batches = [
        (noise, seeds)
        for noise in dict.fromkeys(pattern.noise for pattern in patterns)
        for seeds in _seed_batches(rules.simulations, noise.count)
    ]
    share = len(patterns) / max(len(patterns) + len(batches), 1)
    fits = list(engine.map(partial(_fit, rules), patterns, progress.part(0, share)))
    if not batches:
        return [fit for fit, _ in fits]
    simulated: dict[Noise, list[float]] = {pattern.noise: [] for pattern in patterns}
    results = engine.map(partial(_simulate, rules), batches, progress.part(share, 1))
    for maxima, (noise, _) in zip(results, batches):
        simulated[noise] += maxima
    return [
        replace(fit, p_value=_p_value(observed, simulated[pattern.noise]))
        for (fit, observed), pattern in zip(fits, patterns)
    ]


def _fit(rules: ClusterRules, pattern: Pattern) -> tuple[Clustering, float]:
    """Return the clusters, not yet tested, and the statistic to test them by."""
    cells = tessellate(pattern.xy, pattern.noise.region)
    profile = profile_likelihood(cells, rules.clusters, rules.closing, rules.refine)
    boundary = shapely.wkb.loads(pattern.boundary)
    labels = _label_clusters(cells, profile)
    polygons = dissolve(cells, labels, boundary)
    if rules.refine and rules.closing and polygons:
        labels, polygons = smooth_outlines(pattern.xy, labels, polygons, boundary)
    labels, polygons = _largest_first(labels, polygons, rules.min_area)

    areas = np.array([polygon.area for polygon in polygons])
    counts = np.bincount(labels)[1:]
    in_points, in_area = counts.sum(), areas.sum()
    clutter_density = (len(labels) - in_points) / (boundary.area - in_area)
    area_share = in_area / boundary.area
    clustering = Clustering(
        labels=labels,
        polygons=polygons,
        areas=areas,
        counts=counts,
        density_ratios=counts / areas / clutter_density,
        density_ratio=float(in_points / in_area / clutter_density) if in_points else np.nan,
        mixture_share=float((in_points / len(labels) - area_share) / (1 - area_share)),
        log_ratios=profile.log_ratios,
        best=profile.best,
    )
    return clustering, _statistic(rules, cells) if rules.simulations else np.nan


def _simulate(rules: ClusterRules, batch: tuple[Noise, range]) -> list[float]:
    noise, seeds = batch
    return [_statistic(rules, tessellate(noise.draw(seed), noise.region)) for seed in seeds]


def _statistic(rules: ClusterRules, cells: Cells) -> float:
    """The test takes the published fit, which is quicker and detects faint clusters more often."""
    profile = profile_likelihood(cells, rules.clusters, rules.closing, refine=False)
    return float(profile.log_ratios.max())


def _label_clusters(cells: Cells, profile: Profile) -> np.ndarray:
    first, second = cells.touching.nonzero()
    joined = profile.chosen[first] & profile.chosen[second]
    piece = components(len(cells.areas), first[joined], second[joined])
    # Closing by several rings can mark a stray cell that touches no cluster.
    kept = np.bincount(piece, profile.cores) > 0
    return (np.cumsum(kept) * kept)[piece]


def _largest_first(
    labels: np.ndarray, polygons: list[MultiPolygon], min_area: float
) -> tuple[np.ndarray, list[MultiPolygon]]:
    areas = np.array([polygon.area for polygon in polygons])
    order = np.argsort(-areas, kind="stable")[: np.count_nonzero((areas >= min_area) & (areas > 0))]
    numbers = np.zeros(len(areas) + 1, int)
    numbers[order + 1] = np.arange(1, len(order) + 1)
    return numbers[labels], [polygons[index] for index in order]


def _seed_batches(simulations: int, count: int) -> Iterator[range]:
    size = max(_POINTS_PER_UNIT // max(count, 200), 1)
    return (range(simulations)[start : start + size] for start in range(0, simulations, size))


def _p_value(observed: float, simulated: list[float]) -> float:
    as_high = np.count_nonzero(np.array(simulated) >= observed - 1e-6)
    return (1 + int(as_high)) / (1 + len(simulated))
