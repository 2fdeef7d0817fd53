from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from crownwise.core import CrownwiseError, Progress
from crownwise.core.lidar import CanopyGrid, Returns, canopy_tiles, survey_cloud
from crownwise.core.lidar.gaps import fill_gaps, fill_pits
from crownwise.core.lidar.simulation import scan
from crownwise.core.tiling import Engine


@dataclass
class Blocks:
    returns: Returns
    n_blocks: int = 5
    name = "cloud"

    def read(self, block):
        part = np.array_split(np.argsort(self.returns.x), self.n_blocks)[block]
        return Returns(*(column[part] for column in self.returns))


def model(returns, pixel=1.0, tile=1024, fill=True, warn=print):
    cloud, engine = Blocks(returns), Engine(tile, 2)
    survey = survey_cloud(cloud, engine, Progress(warn=warn))
    grid = CanopyGrid.covering(survey, pixel)
    heights = np.full(grid.shape, -1.0)
    for window, values in canopy_tiles(cloud, survey, grid, engine, fill=fill):
        heights[window.slices] = values
    return heights


def hedges(size=60):
    return np.where(np.arange(size) // 10 % 2, 18.0, 0) * np.ones((size, 1))


def test_a_hillside_is_taken_away():
    error = np.abs(model(scan(hedges(), 1, 6, seed=1)) - hedges())
    assert np.median(error) < 0.08
    assert np.percentile(error, 99) < 0.3


def test_a_steep_plane_is_followed_under_a_wide_crown():
    x, y = np.argwhere(np.ones((50, 50))).T + 0.3
    heights = np.where(np.hypot(x - 25, y - 25) < 12, 30.0, 0)
    found = model(Returns(x, y, 900 + 0.8 * x - 0.3 * y + heights, heights == 0, x > 0), fill=False)
    assert_allclose(found[::-1].T.ravel(), heights, atol=0.1)


def test_ground_is_bridged_where_none_is_within_reach():
    x, y = np.argwhere(np.ones((160, 20))).T + 0.5
    heights = np.where(np.abs(x - 80) < 65, 30.0, 0)
    found = model(Returns(x, y, 200 + 0.02 * x + heights, heights == 0, x > 0))
    assert_allclose(found[:, 15:145], 30, atol=1)


@pytest.mark.parametrize("pixel", [0.5, 2])
def test_tiles_leave_no_seams(pixel):
    returns = scan(hedges(100), 1, 1.5, seed=2)
    dry = np.hypot(returns.x - 50, returns.y + 50) > 15
    returns = Returns(*(column[dry] for column in returns))
    whole = model(returns, pixel)
    assert np.isnan(whole).mean() == pytest.approx(0.06, abs=0.02)
    assert_array_equal(model(returns, pixel, tile=int(35 / pixel)), whole)


def test_pits_and_narrow_gaps_are_filled_but_not_clearings_or_lakes():
    clean = np.full((20, 20), 20.0)
    clean[:, :5], clean[12:18, 10:16] = 0, np.nan
    marred = clean.copy()
    marred[3, 8], marred[6:8, 12:14], marred[0, 15:] = 4, 9, np.nan
    assert_array_equal(fill_pits(fill_gaps(marred, 1)), clean)


def test_a_bird_is_no_tree():
    returns = scan(hedges(), 1, 6, seed=1)
    returns.z[np.argmin(returns.is_ground)] += 400
    assert model(returns).max() < 19


def test_no_ground_returns():
    returns, warnings = scan(hedges(), 1, 2, seed=1), []
    unclassified = returns._replace(is_ground=returns.is_ground & False)
    with pytest.raises(CrownwiseError, match="no ground returns"):
        model(unclassified)
    normalised = unclassified._replace(z=np.where(returns.is_ground, 0, 7.0))
    assert model(normalised, warn=warnings.append).max() == 7
    assert "no ground returns" in warnings[0]


def test_a_stray_point_at_the_origin_is_refused_at_once():
    xy = np.array([0, 5e6, 5e6 + 1])
    with pytest.raises(CrownwiseError, match="stray points"):
        model(Returns(xy, xy, 0 * xy, xy >= 0, xy >= 0))
