import re
from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

from crownwise.core import CrownwiseError, Progress
from crownwise.core.lidar import CanopyGrid, Returns, canopy_tiles, survey_cloud
from crownwise.core.lidar.clouds import spool
from crownwise.core.lidar.simulation import scan
from crownwise.core.raster.gaps import dilated, fill_gaps, fill_pits
from crownwise.core.raster.tiling import Engine


@dataclass
class Blocks:
    returns: Returns
    n_blocks: int = 5
    name = "cloud"

    def read(self, block):
        part = np.array_split(np.argsort(self.returns.x), self.n_blocks)[block]
        return Returns(*(column[part] for column in self.returns))


def model(returns, pixel=1.0, tile=1024, fill=True, log=print):
    cloud, engine = Blocks(returns), Engine(tile, 2)
    progress = Progress(info=log, warn=log)
    survey = survey_cloud(cloud, engine, progress)
    grid = CanopyGrid.covering(survey, pixel)
    heights = np.full(grid.shape, -1.0)
    for window, values in canopy_tiles(cloud, survey, grid, engine, progress, fill=fill):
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
    log = []
    found = model(Returns(x, y, 200 + 0.02 * x + heights, heights == 0, x > 0), log=log.append)
    assert_allclose(found[:, 15:145], 30, atol=1)
    assert re.search(r"near 6\d.\d% .* a guess.* around: [5-9]\d, 10", log[-1])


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


@pytest.mark.parametrize("radius", [0, 1, 2, 5, 40])
def test_dilation_is_scipy_s(radius):
    marks = np.random.default_rng(radius).random((30, 50)) < 0.01
    assert_array_equal(dilated(marks, radius), ndimage.maximum_filter(marks, 2 * radius + 1))


def with_noise(returns, count, lowest, highest, *, as_ground=False, within=np.inf):
    """Repeats ground returns, up or down by a height between the two given."""
    random = np.random.default_rng(5)
    near = np.hypot(returns.x - 25, returns.y + 30) < within
    copied = random.choice(np.flatnonzero(returns.is_ground & near), count, replace=False)
    x, y, z, ground, first = (column[copied] for column in returns)
    noise = x, y, z + random.uniform(lowest, highest, count), ground & as_ground, first
    return Returns(*map(np.concatenate, zip(returns, noise)))


@pytest.mark.parametrize(
    ("noise", "counted"),
    [
        ({"count": 30, "lowest": 35, "highest": 900}, "above: 30. Below: 0"),
        ({"count": 25, "lowest": 40, "highest": 42, "within": 3}, "above: 25. Below: 0"),
        ({"count": 1500, "lowest": 36, "highest": 44}, "above: 1,500. Below: 0"),
        ({"count": 400, "lowest": 33, "highest": 38}, "above: 400. Below: 0"),
        ({"count": 300, "lowest": 55, "highest": 58, "within": 8}, "above: 300. Below: 0"),
        ({"count": 9000, "lowest": 90, "highest": 95}, "above: 9,000. Below: 0"),
        ({"count": 10, "lowest": -40, "highest": -15, "as_ground": True}, "above: 0. Below: 10"),
        ({"count": 10, "lowest": -40, "highest": -6}, "above: 0. Below: 10"),
    ],
    ids=["birds", "flock", "fog", "wisps", "large flock", "cloud", "low ground", "low"],
)
def test_noise_is_removed_and_counted(noise, counted):
    clean, log = scan(hedges(), 1, 6, seed=1), []
    assert_allclose(model(with_noise(clean, **noise), log=log.append), model(clean), atol=0.15)
    assert counted in log[-1]


def test_a_crown_over_a_bare_trunk_is_no_noise():
    heights = np.where(np.hypot(*(np.indices((60, 60)) - 30)) < 4, 32.0, 0)
    assert model(scan(heights, 1, 3, seed=1)).max() == pytest.approx(32, abs=0.2)


@pytest.mark.parametrize("slope", [0, 0.9])
@pytest.mark.parametrize("classified", [0, 25])
def test_ground_is_found_where_the_class_is_missing(slope, classified):
    returns, log = with_noise(scan(hedges(90), 1, 4, seed=1), 5, -30, -10), []
    is_ground = returns.is_ground & (returns.x < classified)
    returns = returns._replace(z=returns.z + slope * returns.x, is_ground=is_ground)
    assert np.percentile(np.abs(model(returns, log=log.append) - hedges(90)), 97) < 0.3
    assert ("% of the area" if classified else "without a ground class") in log[1]


def test_low_noise_is_removed_among_sparse_ground_that_has_no_class():
    clean = scan(hedges(), 1, 6, seed=1)
    clean = Returns(*(c[~clean.is_ground | (np.arange(len(c)) % 30 == 0)] for c in clean))
    noisy = with_noise(clean, 8, -30, -15)
    wiped = (model(each._replace(is_ground=each.x < 0)) for each in (noisy, clean))
    assert np.nanmax(np.abs(np.subtract(*wiped))) < 1


def test_heights_with_no_ground_class_are_taken_as_they_are():
    returns, log = scan(hedges(), 1, 4, seed=1), []
    heights = returns._replace(z=np.where(returns.is_ground, 0, 7.0), is_ground=returns.x < 0)
    assert model(heights, log=log.append).max() == 7
    assert "no ground returns" in log[0]


def test_order_repeats_and_the_disk_change_nothing(monkeypatch):
    returns = scan(hedges(150), 1, 2, seed=3)
    returns = with_noise(
        returns._replace(is_ground=returns.is_ground & (returns.y > -70)), 9, 50, 90
    )
    expected, count = model(returns), len(returns.x)
    monkeypatch.setattr(spool, "_WAITING_POINTS", 5000)
    monkeypatch.setattr(spool, "_BYTES_IN_MEMORY", 1000)
    monkeypatch.setattr(Blocks, "read", lambda cloud, n: Returns(*(c[n::5] for c in cloud.returns)))
    shuffled = np.random.default_rng(1).permutation(count * 3 // 2) % count
    assert_array_equal(model(Returns(*(c[shuffled] for c in returns)), tile=60), expected)


@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize("is_ground", [True, False])
def test_next_to_no_returns(count, is_ground):
    x = np.arange(count) * 70.0
    assert np.nanmax(model(Returns(x, x, x / 70 + 500, (x >= 0) & is_ground, x >= 0))) < 2.1


def test_a_stray_point_at_the_origin_is_refused_at_once():
    xy = np.array([0, 5e6, 5e6 + 1])
    with pytest.raises(CrownwiseError, match="stray points"):
        model(Returns(xy, xy, 0 * xy, xy >= 0, xy >= 0))
