import numpy as np
import pytest
from scipy import ndimage
from skimage.filters import threshold_otsu

from crownwise.core.raster.coarsened import Coarsened
from crownwise.core.raster.filters import block_means, fill_small_holes, otsu_threshold, smooth
from crownwise.core.raster.scene import ArrayScene, Window, whole


@pytest.mark.parametrize("shape", [(1, 1), (3, 50), (400, 600)])
@pytest.mark.parametrize("sigma", [0.4, 1.3, 6])
def test_smoothing_agrees_with_scipy(shape, sigma):
    values = np.random.default_rng(0).random(shape, np.float32)
    expected = ndimage.gaussian_filter(values, sigma, mode="nearest", truncate=3)
    assert np.allclose(smooth(values, sigma), expected, atol=1e-5)


def test_smoothing_keeps_nodata_out_of_its_neighbours():
    values = np.full((20, 20), 7, np.float32)
    values[5:12, 3:9] = np.nan
    assert np.allclose(smooth(values, 2), values, equal_nan=True, atol=1e-4)


def test_only_small_enclosed_holes_are_filled():
    ramp = np.tile(np.arange(9, dtype=np.float32), (9, 1))
    holed = ramp.copy()
    holed[2, 2] = holed[0, 7] = holed[5:8, 4:7] = np.nan
    expected = holed.copy()
    expected[2, 2] = 2
    assert np.array_equal(fill_small_holes(holed, 4), expected, equal_nan=True)


def test_block_means_cover_partial_blocks_and_pass_over_nodata():
    values = np.array([[[1, 3, 10], [np.nan, 5, 20], [7, 9, np.nan]]], np.float32)
    assert np.array_equal(block_means(values, 2), [[[3, 15], [8, np.nan]]], equal_nan=True)


def test_coarsening_drops_specks_of_nodata_but_never_reaches_into_a_wide_gap():
    values = np.ones((12, 12))
    values[1, 1] = values[:, 8:] = np.nan
    scene = Coarsened(ArrayScene(values), 3)
    assert (np.isnan(scene.read(whole(scene))[0]) == [False, False, True, True]).all()
    assert np.isnan(scene.read(Window(0, 2, 1, 3))).all()


def test_otsu_agrees_with_scikit_image():
    rng = np.random.default_rng(1)
    values = np.concatenate([rng.normal(0, 1, 5000), rng.normal(4, 1.5, 2000)])
    assert otsu_threshold(values) == pytest.approx(threshold_otsu(values), abs=0.1)
