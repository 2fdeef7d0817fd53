"""Planted clusters, pure noise, canopy heights beside given models, and field stems found."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np
from scipy import ndimage
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist, pdist
from shapely.geometry import Point, box, shape
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from crownwise.algorithms.io.clouds.delivery import open_delivery
from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.rasters.scene import open_raster
from crownwise.core import Progress
from crownwise.core.geometry.region import Region
from crownwise.core.lidar import (
    CanopyGrid,
    ClusterRules,
    Stand,
    TreeRules,
    find_clusters,
    presume_trees,
)
from crownwise.core.lidar.clouds.canopy import CanopyRules, model_canopy
from crownwise.core.raster.scene import ArrayScene, whole
from crownwise.core.raster.tiling import Engine
from crownwise.tools.benchmarks.measure import plots, print_table

SQUARE, RADIUS, CLUTTER = box(0, 0, 300, 300), 42, 800
STEM_CLASSES = {"Up to 10 m": 10, "10 to 15 m": 15, "15 to 20 m": 20, "Over 20 m": np.inf}


def planted(density: float, seed: int) -> tuple[np.ndarray, BaseGeometry]:
    """Return clutter with three discs at random places, at least a radius apart."""
    random = np.random.default_rng(seed)
    centres = np.zeros((3, 2))
    while pdist(centres).min() < 3 * RADIUS:
        centres = random.uniform(RADIUS, 300 - RADIUS, (3, 2))
    discs = unary_union([Point(centre).buffer(RADIUS) for centre in centres])
    parts = (SQUARE, CLUTTER), (discs, round((density - 1) * CLUTTER * discs.area / SQUARE.area))
    return np.vstack([Region.of(part).random_points(n, random) for part, n in parts]), discs


def overlap(density: float, seed: int, rules: ClusterRules) -> float:
    xy, discs = planted(density, seed)
    found = unary_union(find_clusters(xy, SQUARE, rules).polygons)
    return found.intersection(discs).area / found.union(discs).area


def clusters() -> None:
    settings = {
        "Default": ClusterRules(simulations=0),
        "Published, one ring": ClusterRules(refine=False, simulations=0),
        "Published, no closing": ClusterRules(closing=0, simulations=0),
    }
    rows = [
        (name, *(f"{np.mean([overlap(d, s, rules) for s in range(100)]):.3f}" for d in (4, 2)))
        for name, rules in settings.items()
    ]
    print_table(["Method", "Overlap at 4 times the density", "At twice"], rows)


def noise() -> None:
    """The p-value does not depend on how the clusters are drawn, so the quickest way is taken."""
    rules, rows = ClusterRules(closing=0), []
    for density, patterns in ((1, 300), (1.5, 50), (2, 50)):
        p = [find_clusters(planted(density, n)[0], SQUARE, rules).p_value for n in range(patterns)]
        rows.append((density, len(p), f"{np.mean(np.array(p) <= 0.05):.1%}", np.mean(p)))
    print_table(["Density in the discs", "Patterns", "With p ≤ 0.05", "Mean p"], rows)


def canopy(path: Path, pixel_size: float) -> tuple[ArrayScene, Frame]:
    cloud = open_delivery(path.name, [path], Progress())
    (survey,) = cloud.survey(Engine(), Progress())
    grid = CanopyGrid.covering(survey, pixel_size)
    (tile,) = model_canopy([survey], grid, CanopyRules(), Engine(max(grid.shape)))
    return ArrayScene(tile.heights, pixel_size), cloud.frame(grid.west, grid.north, pixel_size)


def heights() -> None:
    rows = []
    for folder in sorted((plots() / "lidar").iterdir()):
        given = open_raster(str(folder / "chm.tif"))
        ours, frame = canopy(folder / "points.laz", given.pixel_size)
        centres = given.frame.points_to_map(np.argwhere(np.ones(given.shape))[:, ::-1] + 0.5)
        places = frame.points_from_map(centres).T[::-1] - 0.5
        sampled = ndimage.map_coordinates(ours.values, places, order=0, cval=np.nan)
        difference = np.abs(sampled - given.read(whole(given)).ravel())
        rows.append((folder.name, given.pixel_size, *np.nanpercentile(difference, [50, 90])))
    print_table(["Cloud", "Pixel (m)", "Median difference (m)", "90th percentile (m)"], rows)


def stems() -> None:
    folder = plots() / "lidar" / "chablais3"
    truth, (area,) = (
        json.loads((folder / f"{name}.geojson").read_text())["features"]
        for name in ("truth", "area")
    )
    field = np.array([[*f["geometry"]["coordinates"], f["properties"]["height"]] for f in truth])
    classes = np.searchsorted(list(STEM_CLASSES.values()), field[:, 2])
    scene, frame = canopy(folder / "points.laz", 0.5)
    stand = Stand("plot", box(0, 0, *scene.shape[::-1]))
    rows: list[list[object]] = [["Stems measured", *np.bincount(classes), len(field), "–"]]
    for name, rules in (("Local maxima", TreeRules()), ("Grid", TreeRules(on_grid=True))):
        (trees,) = presume_trees(scene, [stand], rules)
        tops = np.column_stack([frame.points_to_map(trees.xy), trees.heights])
        distances = cdist(field, tops)
        near = distances <= 2 + 0.15 * field[:, 2:]
        stem, top = linear_sum_assignment(np.where(near, distances, 1e6))
        found = near[stem, top]
        extra = Region.of(shape(area["geometry"])).contains(tops[:, :2])
        extra[top[found]] = False
        shares = [found[classes[stem] == n].sum() / (classes == n).sum() for n in range(4)]
        shares.append(found.sum() / len(field))
        rows.append([name, *(f"{share:.0%}" for share in shares), extra.sum()])
    print_table(["Found by", *STEM_CLASSES, "All", "Trees with no stem"], rows)


def main() -> None:
    heights()
    stems()
    clusters()
    noise()


if __name__ == "__main__":
    main()
