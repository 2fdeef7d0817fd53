import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse.csgraph import connected_components
from shapely.affinity import translate
from shapely.geometry import Point, Polygon, box
from shapely.geometry.polygon import orient

from crownwise.core.geometry.region import Region
from crownwise.core.lidar import ClusterRules, find_clusters
from crownwise.core.lidar.clustering.likelihood import log_ratio, profile_likelihood
from crownwise.core.lidar.clustering.voronoi import tessellate

PEER = Path(__file__).parents[3] / "tools" / "benchmarks" / "clusterset.R"
SQUARE = box(0, 0, 100, 100)
HOLED = Polygon(
    [(0, 0), (100, 0), (100, 100), (60, 100), (55, 60), (0, 90)], [[(70, 10), (90, 15), (80, 40)]]
)


def clumped(boundary, count, seed):
    random = np.random.default_rng(seed)
    parts = (boundary, count), (Point(30, 30).buffer(18), count // 4)
    return np.vstack([Region.of(shape).random_points(n, random) for shape, n in parts])


def closed(chosen, touching, rings):
    for _ in range(rings):
        chosen = touching[:, chosen].any(axis=1)
    for _ in range(rings):
        chosen = ~touching[:, ~chosen].any(axis=1)
    return chosen


def step_by_step(cells, limit, rings):
    """Yields the set and its likelihood ratio for each m, pruned before it is scored."""
    areas, touching = cells.areas, cells.touching.toarray()
    n, total = len(areas), areas.sum()
    for smallest in (np.argsort(areas)[:m] for m in range(1, n + 1)):
        count, piece = connected_components(touching[np.ix_(smallest, smallest)])
        clusters = [smallest[piece == number] for number in range(count)]
        clusters.sort(key=lambda cluster: (-len(cluster), areas[cluster].sum()))
        kept = np.isin(np.arange(n), np.concatenate(clusters[: limit or None]))
        chosen = closed(kept, touching, rings)
        m, a = chosen.sum(), areas[chosen].sum()
        if m == n or m / a < n / total:
            yield chosen, 0
        else:
            likelihood = m * np.log(m / a) + (n - m) * np.log((n - m) / (total - a))
            yield chosen, likelihood - n * np.log(n / total)


@pytest.mark.parametrize("rings", [0, 1, 2])
@pytest.mark.parametrize("limit", [0, 1, 2, 3, 7])
def test_the_whole_profile_equals_the_step_by_step_one(limit, rings):
    cells = tessellate(clumped(HOLED, 100, seed=10 * limit + rings), Region.of(HOLED))
    sets, ratios = zip(*step_by_step(cells, limit, rings))
    profile = profile_likelihood(cells, limit, rings, refine=False)
    assert_allclose(profile.log_ratios, ratios, atol=1e-8)
    assert_array_equal(profile.chosen, sets[np.argmax(ratios)])


@pytest.mark.parametrize("rings", [0, 1, 2])
@pytest.mark.parametrize("limit", [1, 2, 3])
def test_as_published_the_set_is_closed_before_it_is_scored(limit, rings):
    xy = np.unique(clumped(HOLED, 150, seed=limit), axis=0)
    sets, ratios = zip(*step_by_step(tessellate(xy, Region.of(HOLED)), limit, rings))
    found = find_clusters(xy, HOLED, ClusterRules(limit, rings, refine=False, simulations=0))
    assert_allclose(found.log_ratios, ratios, atol=1e-8)
    assert_array_equal(found.labels > 0, sets[np.argmax(ratios)])


def test_closing_stops_short_of_the_whole_stand():
    rules = ClusterRules(closing=10, refine=False, simulations=0)
    found = find_clusters(clumped(SQUARE, 40, seed=1), SQUARE, rules)
    assert 0 < found.areas.sum() < SQUARE.area
    assert 1 < found.density_ratio < np.inf


def test_half_the_points_in_a_fifth_of_the_area():
    ratios = log_ratio(np.array([5, 5, 10]), np.array([0.2, 0.8, 1]), 10)
    assert_allclose(ratios, [5 * np.log(2.5) + 5 * np.log(0.625), 0, 0])


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R with spatstat.explore is not installed")
@pytest.mark.parametrize(("boundary", "offset"), [(SQUARE, (0, 0)), (HOLED, (5e5, 5.4e6))])
def test_the_chosen_cells_equal_those_of_spatstat(tmp_path, boundary, offset):
    xy, boundary = clumped(boundary, 240, seed=5) + offset, orient(translate(boundary, *offset))
    tables = [xy, *(ring.coords[:-1] for ring in [boundary.exterior, *boundary.interiors])]
    paths = [tmp_path / f"{number}.txt" for number in range(len(tables))]
    for path, table in zip(paths, tables):
        np.savetxt(path, table)
    marks = subprocess.check_output(["Rscript", PEER, *paths], text=True).split()[1:]
    ours = find_clusters(xy, boundary, ClusterRules(clusters=0, closing=0, simulations=0))
    assert (ours.labels > 0).tolist() == [mark == "1" for mark in marks]
