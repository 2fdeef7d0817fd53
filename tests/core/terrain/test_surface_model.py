import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from crownwise.core import ArrayScene, CancelledError, Progress
from crownwise.core.raster.scene import whole
from crownwise.core.raster.survey import Kind, detect_kind, sample_patches
from crownwise.core.raster.tiling import tile_windows
from crownwise.core.terrain import heights_above_terrain
from crownwise.core.terrain.planes import fit_surface

Y, X = np.indices((200, 240)) / 2


def trees(count, seed=1, depth=10):
    """Paraboloid crowns of 8 m across, 14 to 20 m tall."""
    random, heights = np.random.default_rng(seed), np.zeros(X.shape)
    for x, y, top in random.uniform([0, 0, 14], [120, 100, 20], (count, 3)):
        reach = ((X - x) ** 2 + (Y - y) ** 2) / 16
        heights = np.maximum(heights, np.where(reach < 1, top - depth * reach, 0))
    return heights


OPEN = trees(150)
CLOSED = np.maximum(trees(1500), trees(1500, seed=2, depth=3))
TERRAINS = {
    "plain": 30 + 0 * X,
    "steep": 900 + 0.8 * X - 0.3 * Y,
    "hills": 300 + 6 * np.sin(X / 20) * np.cos(Y / 25),
    "coast": 0.1 * X,
    "polder": -5 + 0 * X,
}


def read(scene):
    return scene.read(whole(scene))[0]


def kind_of(values, pixel_size=0.5):
    scene = ArrayScene(values, pixel_size)
    return detect_kind(sample_patches(scene, Progress()), scene)


def test_a_plane_is_fitted_between_and_beyond_its_points():
    u, v = np.random.default_rng(1).uniform(10, 30, (2, 200))
    surface = fit_surface(np.array([u, v, 5 + 2 * u - v]), (40, 40))
    rows, columns = np.indices((40, 40)) + 0.5
    assert_allclose(surface.elevations, 5 + 2 * columns - rows, atol=0.2)


@pytest.mark.parametrize("name", TERRAINS)
def test_heights_are_real_where_ground_shows(name):
    surface = TERRAINS[name] + OPEN
    heights = heights_above_terrain(ArrayScene(surface, 0.5))
    assert heights.trusted
    assert np.percentile(np.abs(read(heights) - OPEN), 95) < 0.4
    assert kind_of(surface) is Kind.ELEVATIONS


@pytest.mark.parametrize("heights", [OPEN, CLOSED, np.where(OPEN > 2, OPEN, np.nan)])
def test_canopy_heights_are_no_surface_model(heights):
    assert kind_of(heights) is Kind.HEIGHTS


@pytest.mark.parametrize("floor", [2.5, 3, 5])
def test_heights_that_are_cut_off_at_a_floor_are_told_from_ground_as_low(floor):
    assert kind_of(np.maximum(OPEN, floor)) is Kind.HEIGHTS
    assert kind_of(OPEN + floor + 0.002 * X) is Kind.ELEVATIONS


def test_low_ground_is_seen_in_a_drone_s_small_pixels():
    assert kind_of(np.kron(12 + OPEN[:100, :100], np.ones((16, 16))), 0.03) is Kind.ELEVATIONS


def test_a_closed_forest_gives_only_its_relief():
    heights = heights_above_terrain(ArrayScene(TERRAINS["steep"] + CLOSED, 0.5))
    assert not heights.trusted
    assert not heights.known_at(np.array([[120.0, 100], [240, 200]])).any()
    assert np.corrcoef(read(heights).ravel(), CLOSED.ravel())[0, 1] > 0.5
    assert kind_of(20 + CLOSED) is Kind.ELEVATIONS


def test_the_terrain_runs_under_herbs_and_not_over_them():
    herbs = np.kron(np.random.default_rng(1).uniform(0, 0.6, (100, 120)), np.ones((2, 2)))
    heights = read(heights_above_terrain(ArrayScene(30 + 0.2 * X + np.maximum(OPEN, herbs), 0.5)))
    assert np.median((heights - OPEN)[OPEN > 2]) == pytest.approx(0, abs=0.08)


def test_pits_do_not_pull_the_terrain_down():
    surface = TERRAINS["hills"] + OPEN
    surface[20::40, 20::40] -= 40
    heights = read(heights_above_terrain(ArrayScene(surface, 0.5)))
    assert np.percentile(np.abs(heights - OPEN), 95) < 0.4


def test_windows_agree_on_a_worker_and_nodata_stays():
    surface = np.where(np.hypot(X, Y) < 30, np.nan, TERRAINS["hills"] + OPEN)
    heights = heights_above_terrain(ArrayScene(surface, 0.5))
    sent, values = pickle.loads(pickle.dumps(heights)), read(heights)
    assert_array_equal(np.isnan(values), np.isnan(surface))
    for window in tile_windows(heights.shape, 77):
        assert_array_equal(sent.read(window)[0], values[window.slices])


@pytest.mark.parametrize("values", [np.full((9, 9), np.nan), np.ones((1, 1)), np.ones((1, 50))])
def test_next_to_no_data(values):
    heights = heights_above_terrain(ArrayScene(values, 0.3))
    assert_allclose(read(heights), 0 * values, atol=1e-3)


def test_cancelling():
    with pytest.raises(CancelledError):
        heights_above_terrain(ArrayScene(OPEN), Progress(is_cancelled=lambda: True))
