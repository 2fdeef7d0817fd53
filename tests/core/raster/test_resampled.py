import numpy as np
import pytest
from scipy import ndimage

from crownwise.core.raster.resampled import Resampled
from crownwise.core.raster.scene import ArrayScene, Window, whole

VALUES = np.random.default_rng(0).random((31, 47)).astype(np.float32)


@pytest.mark.parametrize("step", [0.3, 1, 1.4])
def test_it_is_bilinear(step):
    scene = Resampled(ArrayScene(VALUES), step)
    places = (np.indices(scene.shape) + 0.5) * step - 0.5
    expected = ndimage.map_coordinates(VALUES, places, order=1, mode="nearest")
    np.testing.assert_allclose(scene.read(whole(scene))[0], expected, atol=1e-6)


@pytest.mark.parametrize("step", [0.3, 1, 1.4, 2, 3.7])
def test_windows_agree_and_nodata_does_not_spread(step):
    values = VALUES.copy()
    values[:, 24:] = np.nan
    scene, window = Resampled(ArrayScene(values), step), Window(2, 3, 7, 11)
    everything = scene.read(whole(scene))
    np.testing.assert_array_equal(scene.read(window), everything[(0, *window.slices)][None])
    assert (~np.isnan(everything[0])).sum(axis=1) == pytest.approx(24 / step, abs=0.6)


@pytest.mark.parametrize("step", [0.3, 1, 1.4, 2, 3.7])
def test_a_spike_keeps_its_height_and_its_place(step):
    values = VALUES.copy()
    values[13, 22] = 9
    scene = Resampled(ArrayScene(values), step)
    highest = scene.read_highest(whole(scene))
    assert highest.values.shape == scene.shape
    places = scene.to_source(highest.places(*np.nonzero(highest.values == 9)))
    assert len(places) and np.abs(places - [22.5, 13.5]).max() <= max(int(step) - 1, 0) / 2 + 1e-9


def test_the_rim_is_the_rasters():
    scene = Resampled(ArrayScene(VALUES), 3.7)
    assert scene.shape == (8, 13)
    corners = scene.to_source(np.array([[0, 0], [2, 1], [13, 8]]))
    assert corners == pytest.approx(np.array([[0, 0], [7.4, 3.7], [47, 31]]))
