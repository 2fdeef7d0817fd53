"""Clusters of trees of one height class within each stand (Magnussen and Wulder)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

import numpy as np
from scipy.spatial import cKDTree
from shapely.affinity import scale
from shapely.geometry import MultiPolygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...geometry.region import Region
from ...geometry.shapes import polygons_in
from ...geometry.tracing import Outlines, trace_outlines
from ...raster.gaps import wide_gaps
from ...raster.scene import Scene, Window
from ...raster.tiling import ONE_THREAD, Engine
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..stands import Stand, TreeRules, plan_stands
from ..trees import height_classes, quartiles, tree_strips
from .clusters import Clustering, ClusterRules, Noise, Pattern, cluster_patterns, with_clusters

FEWEST_TREES = 10
"""A height class with fewer trees in a stand is skipped."""

_STANDS_AT_A_TIME = 64
_FOOTPRINT_TILE = 1024
# In metres, and in spacings of the stand's trees: an opening this wide is no part of the forest.
_CLEARING, _CLEARING_SPACINGS = 12.0, 2.0
_WIDEST_CLEARING = 50.0


@dataclass(frozen=True)
class HeightClusters:
    """One height class of the stand with index `stand`, in metres from the scene's corner.

    `boundary` is the stand less its clearings and nodata; `clustering` is None if it was skipped.
    """

    stand: int
    height_class: int
    boundary: BaseGeometry
    xy: np.ndarray
    heights: np.ndarray
    clustering: Clustering | None = None


def find_height_clusters(
    scene: Scene,
    stands: Sequence[Stand],
    classes: Sequence[int],
    tree_rules: TreeRules,
    rules: ClusterRules,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> Iterator[HeightClusters]:
    """Yield a result for each of the classes in each stand, holding few stands at a time.

    The shortest and the tallest class come first. Except in the published method, a cluster gives
    up what one of an earlier class covers, unless that one may be chance and it may not.
    """
    classes = sorted(classes, key=lambda n: (min(classes) < n < max(classes), n))
    for start in range(0, len(stands), _STANDS_AT_A_TIME):
        batch = stands[start : start + _STANDS_AT_A_TIME]
        part = progress.part(start / len(stands), (start + len(batch)) / len(stands))
        surveys = _survey(scene, batch, tree_rules, engine, part.part(0, 0.1))
        entries, patterns = [], {}
        for index, (stand, (boundary, xy, heights)) in enumerate(zip(batch, surveys), start):
            breaks = tree_rules.breaks or (quartiles([heights], stand, part) if len(xy) else ())
            membership = height_classes(heights, breaks)
            noises: dict[int, Noise] = {}
            for number in classes:
                chosen = membership == number
                entries.append((index, number, boundary, xy[chosen], heights[chosen]))
                if chosen.sum() >= FEWEST_TREES:
                    count = _simulated_count(int(chosen.sum()), len(xy))
                    noise = noises.setdefault(count, Noise(Region.of(boundary), count, xy))
                    patterns[index, number] = Pattern(xy[chosen], boundary.wkb, noise)
            if skipped := [str(n) for n in classes if (index, n) not in patterns]:
                message = tr(
                    "{stand} has too few trees, so it was skipped for height class {classes}. "
                    "It has {count} in all, and a class needs {fewest}."
                )
                details = {"classes": ", ".join(skipped), "count": len(xy), "fewest": FEWEST_TREES}
                progress.warn(message.format(stand=stand.name, **details))
        fits = cluster_patterns(list(patterns.values()), rules, engine, part.part(0.1, 1))
        fitted = dict(zip(patterns, fits))
        results = (HeightClusters(*entry, fitted.get(entry[:2])) for entry in entries)
        for _, group in groupby(results, lambda result: result.stand):
            progress.check()
            of_stand = list(group)
            yield from of_stand if rules.as_published else _apart(of_stand, rules)


def _apart(results: list[HeightClusters], rules: ClusterRules) -> list[HeightClusters]:
    """Return a stand's results with clusters that do not overlap."""
    taken: list[MultiPolygon] = []
    fits = {index: result.clustering for index, result in enumerate(results) if result.clustering}
    for index, fit in sorted(fits.items(), key=lambda item: item[1].may_be_chance):
        result, covered = results[index], unary_union(taken)
        labels, polygons = fit.labels.copy(), list(fit.polygons)
        for label, polygon in enumerate(fit.polygons, 1):
            # Among evenly spaced trees, the best that chance offers is often nearly all of them.
            if fit.may_be_chance and polygon.area > result.boundary.area / 2:
                polygons[label - 1] = MultiPolygon()
            elif polygon.intersects(covered):
                own = np.flatnonzero(labels == label)
                parts = polygons_in(polygon.difference(covered))
                held = [own[Region.of(part).contains(result.xy[own])] for part in parts]
                labels[own] = 0
                kept = [n for n, trees in enumerate(held) if len(trees) >= max(rules.min_points, 1)]
                for n in kept:
                    labels[held[n]] = label
                polygons[label - 1] = MultiPolygon([parts[n] for n in kept])
        apart = with_clusters(fit, labels, polygons, result.boundary, rules)
        results[index] = replace(result, clustering=apart)
        taken += apart.polygons
    return results


def _simulated_count(count: int, total: int) -> int:
    """Quartiles differ by a few tied trees, too few to show in the test, so they share one."""
    return total // 4 if abs(count - total // 4) <= 1 + count**0.5 / 10 else count


def _survey(
    scene: Scene, stands: Sequence[Stand], rules: TreeRules, engine: Engine, progress: Progress
) -> Iterator[tuple[BaseGeometry, np.ndarray, np.ndarray]]:
    """Yield each stand's boundary, and the places and heights of its trees, all in metres."""
    plans = plan_stands(scene, stands, rules, engine, progress.part(0, 0.2))
    trees: dict[int, list[np.ndarray]] = defaultdict(lambda: [np.zeros((0, 3))])
    for index, xy, heights in tree_strips(scene, plans, engine, progress.part(0.2, 0.7)):
        trees[index].append(np.column_stack([xy * scene.pixel_size, heights]))
    tiles = [(i, tile) for i, plan in enumerate(plans) for tile in plan.area.tiles(_FOOTPRINT_TILE)]
    found = [np.vstack(trees[index]) for index in range(len(stands))]
    widths = [_clearing_width(each[:, :2]) for each in found]
    units = [(tile, widths[index]) for index, tile in tiles]
    pieces: dict[int, list[BaseGeometry]] = defaultdict(list)
    footprints = engine.map(
        partial(_footprint, scene, rules.min_height), units, progress.part(0.7, 1)
    )
    for outlines, (index, _) in zip(footprints, tiles):
        pieces[index] += outlines.geometries()
    for index, stand in enumerate(stands):
        progress.check()
        covered = MultiPolygon(polygons_in(unary_union(pieces[index]).intersection(stand.outline)))
        boundary = scale(covered, scene.pixel_size, scene.pixel_size, origin=(0, 0))
        yield boundary, found[index][:, :2], found[index][:, 2]


def _clearing_width(xy: np.ndarray) -> float:
    """In open woodland, the space between neighbours is no clearing."""
    if len(xy) < FEWEST_TREES:
        return _CLEARING
    spacing = np.median(cKDTree(xy).query(xy[:: len(xy) // 1000 + 1], [5])[0])
    return float(np.clip(round(_CLEARING_SPACINGS * spacing), _CLEARING, _WIDEST_CLEARING))


def _footprint(scene: Scene, min_height: float, unit: tuple[Window, float]) -> Outlines:
    """Outline the forest: a lake, a field or nodata is not a part of it that lacks some class."""
    tile, width = unit
    radius = round(width / 2 / scene.pixel_size)
    window = tile.grown(2 * radius, scene.shape)
    # What lies beyond the raster is open too, so that a collar of nodata changes nothing.
    is_open = np.pad(~(scene.read(window)[0] >= min_height), radius, constant_values=True)
    covered = ~wide_gaps(is_open, radius)[radius:, radius:][tile.within(window).slices]
    return trace_outlines(covered.astype(np.int8)).placed(tile.left, tile.top)
