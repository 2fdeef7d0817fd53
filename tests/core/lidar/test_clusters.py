from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from shapely.geometry import MultiPolygon, Point, box
from shapely.ops import unary_union

from crownwise.core import CrownwiseError, Progress
from crownwise.core.geometry.region import Region
from crownwise.core.lidar import ClusterRules, estimate_boundary, find_clusters
from crownwise.core.lidar.clustering.scan import Scan
from crownwise.core.lidar.clustering.smoothing import trimmed
from crownwise.core.raster.tiling import Engine

SQUARE = box(0, 0, 300, 300)
DISCS = unary_union([Point(c).buffer(42) for c in [(70, 70), (220, 100), (130, 225)]])
UNTESTED = ClusterRules(simulations=0)


def planted(density, seed, clutter=800):
    random = np.random.default_rng(seed)
    extra = round((density - 1) * clutter * DISCS.area / SQUARE.area)
    parts = (SQUARE, clutter), (DISCS, extra)
    return np.vstack([Region.of(shape).random_points(count, random) for shape, count in parts])


@pytest.mark.parametrize(("density", "least"), [(4, 0.80), (2, 0.55)])
def test_planted_discs_are_found(density, least):
    overlaps = []
    for seed in range(20):
        found = unary_union(find_clusters(planted(density, seed), SQUARE, UNTESTED).polygons)
        overlaps.append(found.intersection(DISCS).area / found.union(DISCS).area)
    assert np.mean(overlaps) >= least


def test_figures_agree_with_the_polygons():
    xy = planted(4, seed=1)
    found = find_clusters(xy, SQUARE, UNTESTED)
    assert len(found.polygons) == 3
    assert_allclose(found.areas, sorted((p.area for p in found.polygons), reverse=True), rtol=1e-5)
    for label, polygon in enumerate(found.polygons, 1):
        assert_array_equal(Region.of(polygon).contains(xy), found.labels == label)
    m, a, n, total = found.counts.sum(), found.areas.sum(), len(xy), SQUARE.area
    assert found.density_ratio == pytest.approx(m / a / ((n - m) / (total - a)))
    assert found.mixture_share == pytest.approx((m / n - a / total) / (1 - a / total))

    larger = find_clusters(xy, SQUARE, replace(UNTESTED, min_area=found.areas[2] + 1))
    assert_array_equal(larger.labels, np.where(found.labels == 3, 0, found.labels))


def test_clusters_of_too_few_points_are_dropped():
    xy = planted(4, seed=1)
    counts = find_clusters(xy, SQUARE, UNTESTED).counts
    fewer = find_clusters(xy, SQUARE, replace(UNTESTED, min_points=counts.min() + 1))
    assert sorted(fewer.counts) == sorted(counts)[1:]


def test_the_scan_scores_a_window_worked_on_paper():
    # Of 16 cells with a tree in each, the four in one corner are chosen.
    pool = np.argwhere(np.ones((4, 4))) + 0.5
    scan = Scan(Region.of(box(0, 0, 4, 4)), 16, pool)
    assert scan.statistic(pool) == 0
    assert scan.statistic(pool[[0, 1, 4, 5]]) == pytest.approx(4 * np.log(4))


def test_p_values_are_even_on_noise_and_low_on_clusters():
    rules = ClusterRules(closing=0, simulations=19)
    noise = np.array([find_clusters(planted(1, n, 40), SQUARE, rules).p_value for n in range(150)])
    assert 0.45 < noise.mean() < 0.6
    assert np.mean(noise <= 0.05) <= 0.08
    assert find_clusters(planted(5, 0, 200), SQUARE, ClusterRules(simulations=19)).p_value == 0.05


def test_order_and_threads_change_nothing():
    xy, rules = planted(1.5, 2, 150), ClusterRules(simulations=30)
    once, again = (
        find_clusters(xy, SQUARE, rules),
        find_clusters(xy[::-1], SQUARE, rules, Engine(workers=3)),
    )
    assert_array_equal(once.labels, again.labels[::-1])
    assert once.p_value == again.p_value


def test_repeated_and_outlying_points_are_reported_and_do_not_count():
    xy, warnings = planted(4, 3, 200), []
    clean = find_clusters(xy, SQUARE, UNTESTED)
    untidy = np.vstack([xy, xy[-50:], [(-5, 20), (310, 1)]])
    found = find_clusters(untidy, SQUARE, UNTESTED, progress=Progress(warn=warnings.append))
    assert_array_equal(found.labels, [*clean.labels, *clean.labels[-50:], 0, 0])
    assert [warning.split()[-1] for warning in warnings] == ["2.", "50."]


def test_a_plantation_has_no_clusters_until_a_block_is_planted_closer():
    grid = np.argwhere(np.ones((15, 15))) * 20 + 10.0
    even = find_clusters(grid, SQUARE, ClusterRules(simulations=9))
    assert (even.polygons, even.p_value) == ([], 1)
    block = np.argwhere(np.ones((12, 12))) * 10 + 65.0
    rest = grid[~Region.of(box(60, 60, 180, 180)).contains(grid)]
    found = find_clusters(np.vstack([block, rest]), SQUARE, replace(UNTESTED, refine=False))
    assert found.labels.tolist() == [1] * len(block) + [0] * len(rest)


def test_points_on_the_boundary_count():
    xy = np.vstack([planted(4, 1, 100), SQUARE.exterior.coords[:4], [(150, 300), (300, 20)]])
    assert len(find_clusters(xy, SQUARE, UNTESTED).log_ratios) == len(xy)


def test_the_estimated_boundary_has_about_the_true_area():
    areas = [estimate_boundary(planted(1, seed, 60)).area for seed in range(20)]
    assert np.mean(areas) == pytest.approx(SQUARE.area, rel=0.04)


@pytest.mark.parametrize("xy", [[(1, 1)], [(1, 1), (2, 5), (1, 1)], [(1, 1), (2, 2), (4, 4)]])
def test_points_that_enclose_no_area(xy):
    with pytest.raises(CrownwiseError, match="fewer than three or lie on one line"):
        estimate_boundary(np.array(xy, float))


def test_too_many_points_are_refused_at_once(monkeypatch):
    monkeypatch.setenv("CROWNWISE_MEMORY_GB", "0.001")
    with pytest.raises(CrownwiseError, match="smaller stands"):
        find_clusters(planted(1, 0), SQUARE)


@pytest.mark.parametrize("seed", range(4))
def test_smoothed_clusters_are_valid_apart_and_hold_their_points(seed):
    boundary = SQUARE.difference(box(60, 0, 75, 200))
    xy = planted(3, seed)
    xy = xy[Region.of(boundary).contains(xy)]
    found = find_clusters(xy, boundary, replace(UNTESTED, clusters=0))
    union = unary_union(found.polygons)
    assert union.area == pytest.approx(found.areas.sum())
    assert union.difference(boundary).area < 1e-6
    for label, polygon in enumerate(found.polygons, 1):
        assert polygon.is_valid
        assert_array_equal(Region.of(polygon).contains(xy), found.labels == label)


def test_smoothing_shortens_the_outlines():
    smooth, cells = (
        unary_union(find_clusters(planted(4, 0), SQUARE, replace(UNTESTED, refine=on)).polygons)
        for on in (True, False)
    )
    assert smooth.length < 1.15 * DISCS.length < cells.length


def test_cells_are_trimmed_to_half_a_spacing_beyond_their_points():
    xy = np.array([(5.0, 5), (15, 5), (5, 15), (15, 15)])
    # Four points in 1,600 m² are 20 m apart.
    assert trimmed(MultiPolygon([box(0, 0, 40, 40)]), xy).bounds == (0, 0, 25, 25)
