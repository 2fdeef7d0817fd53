"""Simulated stands, in which the truth is known, cruised in several ways."""

import numpy as np
import pytest
from shapely.geometry import Point, box

from crownwise.core.inventory import (
    FieldSample,
    MappedTrees,
    PlotDesign,
    Site,
    Stems,
    take_inventory,
)
from crownwise.core.inventory.equations.height_curve import fill_heights
from crownwise.core.inventory.equations.species import conifer_share, is_dead

STAND = box(0, 0, 200, 200)


@pytest.fixture
def forest():
    """1,600 stems whose crowns say little of their DBH."""
    rng = np.random.default_rng(0)
    xy = np.argwhere(np.ones((40, 40))) * 5 + rng.uniform(1, 4, (1600, 2))
    sizes = rng.lognormal(0, 0.15, 1600)
    dbh = 25 * sizes * rng.lognormal(0, 0.25, 1600)
    return MappedTrees(xy, np.full(1600, 20.0), 4 * sizes), Stems(xy, dbh, np.full(1600, 20.0))


def test_the_stock_keeps_the_thick_stems_that_the_curve_loses(forest):
    trees, stems = forest
    result = take_inventory(trees, Site(1), [STAND], FieldSample(stems))
    stock, thick = result.stock, np.sum(stems.dbh >= 40)
    assert np.sum(result.trees.dbh >= 40) < 0.2 * thick
    assert 4 * stock.stems[stock.dbh >= 40].sum() == pytest.approx(thick, rel=0.2)
    assert 4 * stock.basal_area.sum() == pytest.approx(np.sum(np.pi * (stems.dbh / 200) ** 2))


@pytest.mark.parametrize("design", [PlotDesign(baf=2), PlotDesign([(5, 6), (30, 12)])])
def test_a_cruise_of_a_stem_map_finds_the_stands_figures(forest, design):
    trees, stems = forest
    plots = [Point(xy).buffer(12) for xy in np.random.default_rng(1).uniform(20, 180, (80, 2))]
    found = take_inventory(
        trees, Site(1), [STAND], FieldSample(stems, plots, [design] * 80)
    ).adjustment
    volume = np.sum(np.pi * (stems.dbh / 200) ** 2 * 20 * 0.5) / 4
    assert (found.stems.overall.value, found.volume.overall.value) == pytest.approx(
        (400, volume), rel=0.07
    )


def test_heights_follow_the_curve_and_the_level_of_their_group():
    dbh, groups = np.tile(np.linspace(8, 50, 40), 2), np.repeat([0, 1], 40)
    true = (1.3 + (dbh / (1.5 + 0.17 * dbh)) ** 2) * np.where(groups, 1.1, 0.9)
    filled, curve = fill_heights(dbh, np.where(np.arange(80) % 2, true, np.nan), [groups])
    assert filled == pytest.approx(true, rel=0.025) and curve.count == 40
    assert fill_heights(dbh[:4], true[:4], [])[1] is None
    alike = fill_heights(np.array([30.0] * 5 + [10]), np.array([20.0] * 5 + [np.nan]), [])[0]
    assert 8 < alike[-1] < 15


def test_what_names_say():
    names = "Douglas-fir", "Épicéa", "ABAL", "Pin oak", "FASY", "Tilia", "pine and oak", "pink"
    assert [*map(conifer_share, names)] == pytest.approx(
        [1, 1, 1, 0, 0, 0, np.nan, np.nan], nan_ok=True
    )
    assert [*map(is_dead, ("Dead", "standing dead", "dead top", "alive"))] == [1, 1, 0, 0]
