"""Clusters in point patterns, each with a Monte Carlo test against no clustering."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import shapely.wkb
from shapely.geometry import MultiPolygon
from shapely.geometry.base import BaseGeometry

from ...geometry.region import Region
from ...raster.labels import components
from ...raster.tiling import Engine
from ...runtime.memory import require_memory
from ...runtime.progress import Progress
from ...runtime.text import tr
from .likelihood import Profile, profile_likelihood
from .scan import Scan
from .smoothing import smooth_outlines
from .voronoi import Cells, dissolve, tessellate

SIGNIFICANCE = 0.05

_BYTES_PER_POINT = 2000
_POINTS_PER_UNIT, _LEAST_SEEDS_PER_UNIT = 500_000, 10


@dataclass(frozen=True)
class ClusterRules:
    """`clusters` is the most to keep (0 = all); `closing` is in rings; `min_area` is in m².

    Without `refine` or without closing, the method is the published one. A cluster of fewer than
    `min_points` is dropped.
    """

    clusters: int = 3
    closing: int = 1
    refine: bool = True
    min_area: float = 0
    simulations: int = 99
    min_points: int = 1

    @property
    def as_published(self) -> bool:
        return not (self.refine and self.closing)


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
    fits = list(engine.map(partial(_fit, rules), patterns, progress.part(0, 0.5)))
    if not rules.simulations:
        return fits
    alike: dict[Noise, list[int]] = defaultdict(list)
    for index, pattern in enumerate(patterns):
        alike[pattern.noise].append(index)
    batches = [
        (noise, [patterns[index].xy for index in indices], seeds)
        for noise, indices in alike.items()
        for seeds in _seed_batches(rules.simulations, noise.count)
    ]
    as_high = np.zeros(len(patterns), int)
    for counts, (noise, *_) in zip(engine.map(_simulate, batches, progress.part(0.5, 1)), batches):
        as_high[alike[noise]] += counts
    p_values = (1 + as_high) / (1 + rules.simulations)
    return [replace(fit, p_value=p_value) for fit, p_value in zip(fits, p_values.tolist())]


def with_clusters(
    fit: Clustering,
    labels: np.ndarray,
    polygons: list[MultiPolygon],
    boundary: BaseGeometry,
    rules: ClusterRules,
) -> Clustering:
    """Return a fit with other clusters: those that are large enough, measured and numbered."""
    return replace(fit, **_measured(labels, polygons, boundary, rules))


def _fit(rules: ClusterRules, pattern: Pattern) -> Clustering:
    cells = tessellate(pattern.xy, pattern.noise.region)
    # In a small stand, many rings close every set into the whole of it.
    for rings in range(rules.closing, -1, -1):
        profile = profile_likelihood(cells, rules.clusters, rings, rules.refine)
        if profile.chosen.any() or rules.refine:
            break
    boundary = shapely.wkb.loads(pattern.boundary)
    labels = _label_clusters(cells, profile, rules.clusters)
    polygons = dissolve(cells, labels, boundary)
    if polygons and not rules.as_published:
        labels, polygons = smooth_outlines(pattern.xy, labels, polygons, boundary)
    measures = _measured(labels, polygons, boundary, rules)
    return Clustering(**measures, log_ratios=profile.log_ratios, best=profile.best)


def _measured(
    labels: np.ndarray, polygons: list[MultiPolygon], boundary: BaseGeometry, rules: ClusterRules
) -> dict[str, Any]:
    areas = np.array([polygon.area for polygon in polygons])
    counts = np.bincount(labels, minlength=len(areas) + 1)[1:]
    is_kept = (areas > 0) & (areas >= rules.min_area) & (counts >= max(rules.min_points, 1))
    order = np.argsort(-areas * is_kept, kind="stable")[: is_kept.sum()]
    areas, counts = areas[order], counts[order]
    in_points, in_area = counts.sum(), areas.sum()
    clutter_density = (len(labels) - in_points) / (boundary.area - in_area)
    area_share = in_area / boundary.area
    return {
        "labels": _renumbered(labels, order),
        "polygons": [polygons[index] for index in order],
        "areas": areas,
        "counts": counts,
        "density_ratios": counts / areas / clutter_density,
        "density_ratio": float(in_points / in_area / clutter_density) if in_points else np.nan,
        "mixture_share": float((in_points / len(labels) - area_share) / (1 - area_share)),
    }


def _simulate(batch: tuple[Noise, list[np.ndarray], range]) -> list[int]:
    """Return how many of the random patterns score as high as each of the observed ones."""
    noise, observed, seeds = batch
    scan = Scan(noise.region, noise.count, noise.pool)
    scores = np.array([scan.statistic(noise.draw(seed)) for seed in seeds])
    return [np.count_nonzero(scores >= scan.statistic(xy) - 1e-6) for xy in observed]


def _label_clusters(cells: Cells, profile: Profile, limit: int) -> np.ndarray:
    """Number the `limit` clusters (0 = all) of most cells; of two with as many, the denser."""
    first, second = cells.touching.nonzero()
    joined = profile.chosen[first] & profile.chosen[second]
    piece = components(len(cells.areas), first[joined], second[joined])
    # Closing by several rings can mark a stray cell that touches no cluster.
    kept = np.flatnonzero(np.bincount(piece, profile.cores))
    sizes = np.bincount(piece, 1 - cells.areas / cells.areas.sum() / 2)[kept]
    return _renumbered(piece + 1, np.sort(kept[np.argsort(-sizes, kind="stable")[: limit or None]]))


def _renumbered(labels: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Give label `order[i] + 1` the number `i + 1`, and all others 0."""
    numbers = np.zeros(labels.max() + 1, int)
    numbers[order + 1] = np.arange(1, len(order) + 1)
    return numbers[labels]


def _seed_batches(simulations: int, count: int) -> Iterator[range]:
    size = max(_POINTS_PER_UNIT // max(count, 1000), _LEAST_SEEDS_PER_UNIT)
    return (range(simulations)[start : start + size] for start in range(0, simulations, size))
