import numpy as np
import pytest
from numpy.testing import assert_array_equal

from crownwise.core import ArrayScene
from crownwise.core.raster.fill import WithoutFill, find_fills
from crownwise.core.raster.scene import Window, whole
from crownwise.core.raster.tiling import tile_windows

SIDE = 120
ROWS, COLUMNS = np.indices((SIDE, SIDE))
NOISE = np.random.default_rng(0).random((3, SIDE, SIDE))
CONES = np.hypot(ROWS % 24 - 12, COLUMNS % 24 - 12)
PHOTO = (40 + 150 * NOISE).round()
SURFACE = 1200 - CONES + NOISE[0]
COLLARS = {
    "frame": (np.minimum(ROWS, COLUMNS) < 9) | (np.maximum(ROWS, COLUMNS) > 100),
    "diamond": np.abs(ROWS - 60) + np.abs(COLUMNS - 60) > 62,
    "corner": ROWS + COLUMNS < 30,
    "line": COLUMNS == SIDE - 1,
    "hook": (ROWS < 9)
    | ((COLUMNS // 9 == 5) & (ROWS < 70))
    | ((ROWS // 9 == 7) & (COLUMNS // 30 == 1)),
    "two stands": (np.abs(COLUMNS - 60) < 5) | (ROWS < 5),
}


def missing(values, pixel_size=0.5):
    scene = ArrayScene(values, pixel_size)
    return np.isnan(WithoutFill(scene, find_fills(scene)).read(whole(scene))[0])


@pytest.mark.parametrize("shape", COLLARS)
@pytest.mark.parametrize(
    ("values", "constant"),
    [
        *((PHOTO, constant) for constant in (0, 254, 255, 200)),
        (PHOTO[0], 0),
        (PHOTO / 255, 1),
        (NOISE[0] * 0.7 + 0.2, 0),
        (NOISE[0] * 1.2 - 0.3, -2),
        (SURFACE, 0),
        (np.maximum(30 - 6 * CONES, 0), -1),
        (SURFACE - 1150, 0),
        *((SURFACE - 1183, constant) for constant in (-99, -1, 255, -5000)),
    ],
)
def test_a_collar_of_any_constant_is_nodata(values, constant, shape):
    collar = COLLARS[shape]
    assert_array_equal(missing(np.where(collar, constant, values)), collar)


def test_a_white_collar_with_a_black_one_round_it():
    values = np.where(COLLARS["corner"], 0, np.where(COLLARS["frame"], 255, PHOTO))
    assert_array_equal(missing(values), COLLARS["corner"] | COLLARS["frame"])


def test_a_white_roof_is_data_beside_a_white_collar_and_at_the_border():
    roof = (np.abs(ROWS - 50) < 15) & (np.abs(COLUMNS - 50) < 15)
    assert_array_equal(missing(np.where(COLLARS["frame"] | roof, 255, PHOTO)), COLLARS["frame"])
    assert not missing(np.where(np.roll(roof, -36, axis=0), 255, PHOTO)).any()


def test_glare_in_a_corner_is_data():
    glare = np.minimum(330 - 1.3 * (ROWS + COLUMNS) + 4 * NOISE, 255).round()
    assert (glare[:, :20, :20] == 255).all()
    assert not missing(glare).any()
    side = COLUMNS > 100
    assert_array_equal(missing(np.where(side, 0, glare)), side)


@pytest.mark.parametrize(
    "values",
    [
        np.where(CONES < 8, 20 - 2 * CONES, 0),
        np.where(CONES < 8, 50 - CONES, 0),
        np.where(CONES < 13, 50 - CONES, 0),
        np.where(CONES < 8, 0.9 - CONES / 10, 0),
        np.where(CONES < 8, 1220 - CONES, 1181),
        np.where(CONES < 8, 2000 - 100 * CONES, 0),
        np.where(COLLARS["corner"], 0, 25 - CONES),
        np.where(CONES < 8, PHOTO, 128),
        np.where(CONES < 8, PHOTO // 4, 255),
        np.where(CONES < 8, PHOTO[0] // 4, 255),
        np.zeros((SIDE, SIDE)),
    ],
)
def test_level_ground_is_data(values):
    assert not missing(values).any()


def test_a_large_scene_loses_its_collar_exactly_in_any_tiles():
    rows, columns = np.indices((1300, 1100))
    collar = np.hypot(rows - 640, columns - 560) > 600
    values = np.where(collar, 254, np.tile(PHOTO, (1, 11, 10))[:, :1300, :1100])
    values[:, 600:700, 500:600] = 254
    scene = ArrayScene(values)
    cleared = WithoutFill(scene, find_fills(scene))
    for window in (whole(scene), *tile_windows(scene.shape, 333)):
        assert_array_equal(np.isnan(cleared.read(window)[0]), collar[window.slices])


def test_a_huge_scene_is_surveyed_from_a_small_part_of_it():
    class Huge:
        shape, n_bands, pixel_size, rows_read = (100_000, 100_000), 3, 0.05, 0

        def read(self, window):
            self.rows_read += window.shape[1] == self.shape[1]
            rows, columns = np.ogrid[window.slices]
            photo = PHOTO[:, rows % SIDE, columns % SIDE]
            return np.where(np.hypot(rows - 5e4, columns - 5e4) > 49_000, 254, photo).astype("f4")

    scene = Huge()
    cleared = WithoutFill(scene, find_fills(scene))
    assert scene.rows_read <= 32
    for rim in (Window(950, 49_900, 1050, 50_000), Window(15_300, 15_300, 15_400, 15_400)):
        is_fill = scene.read(rim)[0] == 254
        assert 0 < is_fill.mean() < 1
        assert_array_equal(np.isnan(cleared.read(rim)[0]), is_fill)
