"""Crowns, cover and gaps beside shapely, and the DBH curve beside fitting it again and again."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from shapely.geometry import MultiPolygon, Point, box
from shapely.ops import unary_union
from shapely.vectorized import contains

from crownwise.algorithms.io.layers.wkb import wkb_outlines
from crownwise.core import ArrayScene, CrownwiseError, Engine
from crownwise.core.inventory import MappedTrees, Site, take_inventory
from crownwise.core.inventory.equations.allometry import fit_dbh_curve

STAND = Point(50, 50).buffer(42) - Point(60, 40).buffer(9)


def mapped(crowns, pixel=1.0):
    return MappedTrees.from_crowns(wkb_outlines(crown.wkb for crown in crowns), pixel)


def scattered(count, seed=0):
    """Discs that overlap, of which some have a hole and some a second part."""
    rng = np.random.default_rng(seed)
    discs = [Point(xy).buffer(rng.uniform(1, 4)) for xy in rng.uniform(8, 92, (count, 2))]
    discs[::5] = [disc - disc.centroid.buffer(0.6) for disc in discs[::5]]
    discs[1::5] = [MultiPolygon([disc, Point(disc.bounds[:2]).buffer(0.3)]) for disc in discs[1::5]]
    return discs


@pytest.mark.parametrize("count", [6, 300])
def test_sizes_heights_and_cover_are_those_of_shapely(count):
    crowns, heights = scattered(count), np.random.default_rng(1).uniform(3, 30, (100, 100))
    trees = mapped(crowns, 0.5)
    assert_allclose(trees.xy, [crown.centroid.coords[0] for crown in crowns])
    assert_allclose(np.pi / 4 * trees.diameters**2, [crown.area / 4 for crown in crowns])
    result = take_inventory(trees, Site(0.5, ArrayScene(heights, 0.5)), [STAND], engine=Engine(37))
    y, x = np.indices(heights.shape) + 0.5
    highest = [heights[contains(crown, x, y)].max() for crown in crowns]
    assert_allclose(result.trees.heights, highest, atol=0.001)
    assert result.table.n_trees == sum(STAND.contains(crown.centroid) for crown in crowns)
    cover = 100 * (unary_union(crowns) & STAND).area / STAND.area
    assert_allclose(
        take_inventory(trees, Site(0.5), [STAND], engine=Engine(37)).table.cover, cover, rtol=5e-4
    )


def test_gaps_do_not_depend_on_the_tiles_and_keep_clear_of_the_crowns():
    crowns = scattered(300)
    whole, tiled = (
        take_inventory(mapped(crowns), Site(1), [STAND], engine=Engine(size, 2)).gaps[0]
        for size in (1024, 13)
    )
    assert len(whole) == len(tiled) > 3 and unary_union(whole).equals(unary_union(tiled))
    assert all(gap.is_valid and gap.area >= 20 - 1e-4 for gap in tiled)
    assert (unary_union(whole) - STAND).area < 1e-9
    assert not unary_union(whole).intersects(unary_union(crowns).buffer(-0.75))


def test_pinholes_are_data_and_wide_holes_are_not():
    heights = np.full((100, 100), 10.0)
    heights[::7, ::7] = heights[40:60, 40:60] = np.nan
    trees = MappedTrees(np.array([[7.5, 7.5], [39, 50], [50, 50]]), *np.full((2, 3), np.nan))
    result = take_inventory(trees, Site(1, ArrayScene(heights)))
    assert_allclose(result.table.hectares, 0.96, rtol=0.002)
    assert_array_equal(result.trees.heights, [10, 10, np.nan])
    assert result.trees.edge.tolist() == [0, 1, 1]


def test_a_tree_on_a_border_is_in_one_stand():
    xy = np.argwhere(np.ones((19, 19))) + 1.0
    quarters = [box(x, y, x + 10, y + 10) for x in (0, 10) for y in (0, 10)]
    result = take_inventory(MappedTrees(xy, *np.ones((2, 361))), Site(1), quarters)
    assert result.table.n_trees.sum() == 361 and (result.trees.stands >= 0).all()


def test_a_stray_crown_is_refused_and_not_worked_for_hours():
    with pytest.raises(CrownwiseError, match="stray trees"):
        take_inventory(mapped([box(0, 0, 5, 5), box(5e5, 5e6, 5e5 + 5, 5e6 + 5)]), Site(1))


def test_the_curve_and_its_cross_validation():
    rng = np.random.default_rng(0)
    sizes = rng.uniform(20, 200, 25)
    dbh = 0.9 * sizes**0.7 * rng.lognormal(0, 0.2, 25)

    def refitted(kept, size):
        line = np.polyfit(np.log(sizes[kept]), np.log(dbh[kept]), 1)
        fitted = np.exp(np.polyval(line, np.log(sizes[kept])))
        return (
            np.exp(np.polyval(line, np.log(size)))
            * np.linalg.norm(dbh[kept])
            / np.linalg.norm(fitted)
        )

    curve = fit_dbh_curve(sizes, dbh)
    assert_allclose(curve(sizes), refitted(sizes > 0, sizes))
    assert_allclose(curve.left_out, [refitted(sizes != size, size) for size in sizes], rtol=0.001)
    assert fit_dbh_curve(sizes[:19], dbh[:19]) is fit_dbh_curve(sizes, 1 / dbh) is None
