import numpy as np
import pytest
from scipy import ndimage

from crownwise.core.raster.alignment import Cue, Shift, Shifted, align
from crownwise.core.raster.scene import ArrayScene, Window, whole
from crownwise.core.raster.tiling import tile_windows
from crownwise.core.runtime.errors import CancelledError
from crownwise.core.runtime.progress import Progress


def canopy(side=60, pixel=0.5, shift=lambda x, y: (0, 0), seed=0):
    """Cones drawn afresh at their shifted places, so that no resampling makes the answer."""
    rng = np.random.default_rng(seed)
    centres = (np.arange(round(side / pixel)) + 0.5) * pixel
    heights = np.zeros((len(centres),) * 2)
    for x, y, top in rng.uniform([-5, -5, 8], [side + 5, side + 5, 16], (side**2 // 25, 3)):
        x, y = np.add((x, y), shift(x, y))
        rows, columns = (slice(*np.searchsorted(centres, [at - 4, at + 4])) for at in (y, x))
        cone = top - 4 * np.hypot(centres[columns] - x, centres[rows, None] - y)
        heights[rows, columns] = np.maximum(heights[rows, columns], cone)
    return ArrayScene(heights, pixel)


@pytest.mark.parametrize("cue", Cue)
@pytest.mark.parametrize("pixel", [0.2, 0.5, 1.0])
@pytest.mark.parametrize("shift", [(0, 0), (1.3, -0.6), (-3, 2.9)])
def test_a_shift_is_found_to_a_fraction_of_a_pixel_of_any_size(shift, pixel, cue):
    found = align(canopy(), canopy(pixel=pixel, shift=lambda x, y: shift), cue)
    assert found.found and found.shift.variation == 0
    assert found.shift.mean == pytest.approx(shift, abs=0.1)


def test_edges_match_where_light_and_dark_change_places():
    moved = canopy(shift=lambda x, y: (2, 1)).values
    found = align(canopy(), ArrayScene(200 - moved**1.5, 0.5), Cue.EDGES)
    assert found.shift.mean == pytest.approx((2, 1), abs=0.1)


def test_colours_hold_two_images_together_though_the_sun_has_moved():
    def image(heights, sun):
        light = 1 + 0.3 * np.tanh(sun * np.gradient(heights)[1])
        return ArrayScene(
            light
            * np.array([80, 80, 60])[:, None, None]
            * [np.ones_like(heights), 1 + heights / 30, np.ones_like(heights)],
            0.5,
        )

    morning, evening = (
        image(canopy().values, 1),
        image(canopy(shift=lambda x, y: (1, 2)).values, -1),
    )
    assert align(morning, evening, Cue.COLOURS).shift.mean == pytest.approx((1, 2), abs=0.15)


def test_labels_on_a_part_of_the_scene_are_enough():
    labels = np.where(canopy(shift=lambda x, y: (-1.6, 0.4)).values > 6, 1.0, 0)
    labels[70:] = labels[:, 70:] = np.nan
    found = align(canopy(), ArrayScene(labels, 0.5), within=Window(0, 0, 80, 80))
    assert found.shift.mean == pytest.approx((-1.6, 0.4), abs=0.15)
    assert found.correlation > 2 * found.unshifted


@pytest.mark.parametrize("cue", Cue)
def test_no_shift_is_invented(cue):
    others = [canopy(seed=seed).values for seed in range(1, 9)]
    others += [np.full((120, 120), 7.3), canopy(shift=lambda x, y: (9, 0)).values]
    for other in others:
        found = align(canopy(), ArrayScene(other, 0.5), cue)
        assert not found.found and found.shift.longest == 0 and found.blocks == 1


def test_rasters_that_do_not_overlap_have_no_blocks():
    left, right = canopy().values.copy(), canopy().values.copy()
    left[:, 50:] = right[:, :70] = np.nan
    assert align(ArrayScene(left, 0.5), ArrayScene(right, 0.5)).blocks == 0


def test_a_plantation_is_not_moved_by_a_row():
    y, x = np.indices((120, 120)) * 2 * np.pi / 5
    noise = np.random.default_rng(0).normal(0, 0.3, (2, 120, 120))
    first, second = (ArrayScene(np.sin(x) + np.sin(y) + n, 0.5) for n in noise)
    assert align(first, second, least_confidence=0).shift.longest < 0.1


def test_a_shift_varies_over_a_large_area_only_if_the_rasters_say_so():
    def drift(x, y):
        return 2 * np.cos(x / 130), y / 200 - 1

    first = canopy(400)
    found = align(first, canopy(400, shift=drift))
    xy = np.random.default_rng(0).uniform(30, 370, (50, 2))
    errors = found.shift.at(xy / 0.5, 0.5) * 0.5 - np.transpose(drift(*xy.T))
    assert np.abs(errors).max() < 0.3
    assert align(first, canopy(400, shift=lambda x, y: (1, 0.2))).shift.variation == 0


def test_a_huge_scene_is_sampled_in_small_windows_and_can_be_cancelled():
    tile, read = canopy(80).values.astype(np.float32), []

    class Endless:
        shape, n_bands, pixel_size = (20_000, 20_000), 1, 0.5

        def read(self, window):
            read.append(np.prod(window.shape))
            rows, columns = np.ogrid[window.slices]
            return tile[None, rows % 160, columns % 160]

    assert align(Endless(), Endless(), most_blocks=5).found
    assert len(read) == 10 and max(read) < 200**2
    with pytest.raises(CancelledError):
        align(Endless(), Endless(), progress=Progress(is_cancelled=lambda: True))


def test_a_shifted_scene_is_scipys_with_nodata_from_outside():
    scene = canopy()
    values = Shifted(scene, Shift.uniform(1.1, -0.4)).read(whole(scene))[0]
    expected = ndimage.shift(scene.values, (0.8, -2.2), order=1, mode="nearest")
    expected[:1] = expected[:, -2:] = np.nan
    np.testing.assert_allclose(values, expected, atol=1e-4)
    nearest = Shifted(scene, Shift.uniform(1.1, -0.4), nearest=True).read(whole(scene))[0]
    np.testing.assert_array_equal(nearest[1:, :-2], scene.values[:-1, 2:].astype(np.float32))


def test_a_shifted_scene_does_not_depend_on_the_windows_read():
    values = canopy().values.copy()
    values[40:50, 60:63] = np.nan
    nodes = np.random.default_rng(0).uniform(-3, 3, (2, 4, 4))
    scene = Shifted(ArrayScene(values, 0.5), Shift(nodes, 20))
    everything = scene.read(whole(scene))
    for window in tile_windows(scene.shape, 17):
        np.testing.assert_array_equal(scene.read(window), everything[(..., *window.slices)])
