"""Clusters of trees of one height class within each stand (Magnussen and Wulder)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from shapely.affinity import scale
from shapely.geometry import MultiPolygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ..outlines import Outlines, trace_outlines
from ..progress import SILENT, Progress
from ..scene import Scene, Window
from ..text import tr
from ..tiling import ONE_THREAD, Engine
from .clusters import Clustering, ClusterRules, Noise, Pattern, cluster_patterns
from .gaps import wide_gaps
from .region import Region, polygons_in
from .stands import Stand, TreeRules, plan_stands
from .trees import height_classes, quartiles, tree_strips

FEWEST_TREES = 10
"""A height class with fewer trees in a stand is skipped."""

_STANDS_AT_A_TIME = 64
_FOOTPRINT_TILE = 1024
_WIDEST_PINHOLE = 4.0


@dataclass(frozen=True)
class HeightClusters:
    """One height class of the stand with index `stand`, in metres from the scene's corner.

    `boundary` is the part of the stand that has data; `clustering` is None if it was skipped.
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
    """Yield a result for each of the classes in each stand, holding few stands at a time."""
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
        yield from (HeightClusters(*entry, fitted.get(entry[:2])) for entry in entries)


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
    windows = [tile for _, tile in tiles]
    pieces: dict[int, list[BaseGeometry]] = defaultdict(list)
    footprints = engine.map(partial(_footprint, scene), windows, progress.part(0.7, 1))
    for outlines, (index, _) in zip(footprints, tiles):
        pieces[index] += outlines.geometries()
    for index, stand in enumerate(stands):
        progress.check()
        covered = MultiPolygon(polygons_in(unary_union(pieces[index]).intersection(stand.outline)))
        found = np.vstack(trees[index])
        boundary = scale(covered, scene.pixel_size, scene.pixel_size, origin=(0, 0))
        yield boundary, found[:, :2], found[:, 2]


def _footprint(scene: Scene, tile: Window) -> Outlines:
    """Outline the data, pinholes included: nodata is not forest that lacks trees of a class."""
    radius = int(_WIDEST_PINHOLE / 2 / scene.pixel_size + 0.5)
    window = tile.grown(2 * radius, scene.shape)
    covered = ~wide_gaps(np.isnan(scene.read(window)[0]), radius)[tile.within(window).slices]
    return trace_outlines(covered.astype(np.int8)).placed(tile.left, tile.top)
