import numpy as np
import pytest

from crownwise.core import ArrayScene, Progress
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.raster.alignment import Registered, find_band_shifts
from crownwise.core.raster.scene import whole
from crownwise.core.raster.tiling import tile_windows

PIXEL = 0.2
RGB = simulate_stand(50, seed=3, pixel_size=PIXEL).rgb.astype(np.float32)


def cut(band, right=0, down=0):
    """The middle of a band, in which everything has moved by so many pixels."""
    return band[40 - down : 210 - down, 40 - right : 210 - right]


def register(*bands):
    infos, warnings, scene = [], [], ArrayScene(np.array(bands), PIXEL)
    shifts = find_band_shifts(scene, Progress(info=infos.append, warn=warnings.append))
    return Registered(scene, shifts), infos, warnings


def test_each_band_is_moved_back_whatever_the_windows_read():
    infrared = 300 - RGB[0]
    scene, infos, warnings = register(
        cut(RGB[0], 15, -14), cut(RGB[1]), cut(RGB[2], 0, 2), cut(infrared, -4, 0)
    )
    means = [band.shift.mean for band in scene.shifts]
    np.testing.assert_allclose(means, [(3, -2.8), (0, 0), (0, 0.4), (-0.8, 0)], atol=0.03)
    assert len(infos) == 3 and "4.1 m (3.0 m right, 2.8 m up) off band 2" in infos[0]
    assert not warnings
    values = scene.read(whole(scene))
    errors = np.abs(values - [cut(band) for band in (*RGB, infrared)])
    assert errors[:, 14:-2, 4:-15].mean() < 0.5
    assert errors[2, -2:].mean() < RGB[2].std() and not np.isnan(values).any()
    for window in tile_windows(scene.shape, 47):
        np.testing.assert_array_equal(scene.read(window), values[(..., *window.slices)])


def test_nodata_stays_where_it_is():
    bands = np.array([cut(RGB[0], 6), cut(RGB[1]), cut(RGB[2])])
    bands[:, 50:70, 60:90] = np.nan
    scene = register(*bands)[0]
    np.testing.assert_array_equal(np.isnan(scene.read(whole(scene))), np.isnan(bands))


def test_the_band_that_differs_from_the_rest_is_the_one_to_move():
    scene, infos, _ = register(cut(RGB[0]), cut(RGB[1], 5), cut(RGB[2]))
    assert [band.shift.longest for band in scene.shifts] == pytest.approx([0, 1, 0], abs=0.03)
    assert len(infos) == 1 and infos[0].startswith("Band 2")


def test_a_band_too_far_off_is_named():
    scene, _, warnings = register(cut(RGB[0]), cut(RGB[1]), cut(RGB[2], 35))
    assert not scene.shifts
    assert len(warnings) == 1 and "Band 3 of the raster does not match band 2" in warnings[0]


@pytest.mark.parametrize("third", [RGB[2], 0 * RGB[2], np.random.default_rng(0).random((250, 250))])
def test_an_ordinary_image_or_a_blank_band_is_left_alone(third):
    scene, infos, warnings = register(RGB[0], RGB[1], third)
    assert not (scene.shifts or infos or warnings)


def test_an_ordinary_image_is_only_glanced_at():
    read = []

    class Endless:
        shape, n_bands, pixel_size = (64_000, 64_000), 3, PIXEL

        def read(self, window):
            read.append(np.prod(window.shape))
            return RGB[:, : window.shape[0], : window.shape[1]].copy()

    assert not find_band_shifts(Endless(), Progress())
    assert sum(read) < 40_000
