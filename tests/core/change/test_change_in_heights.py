import numpy as np
import pytest
from scipy import ndimage
from shapely.geometry import Point

from crownwise.core import ArrayScene, CrownwiseError, Engine, Progress, Window
from crownwise.core.change import compare_crowns
from crownwise.core.change.heights import HeightFlights
from crownwise.core.change.pixels import CrownPixels
from crownwise.core.classes.footprints import Footprints
from crownwise.core.geometry.shapes import pixels_under
from crownwise.core.raster.alignment.level import level
from crownwise.core.raster.gaps import fill_gaps, fill_pits

PIXEL, SIDE = 0.5, 256
RNG = np.random.default_rng(0)
STEMS = (np.argwhere(np.ones((12, 12))) * 18 + 21 + RNG.integers(-3, 4, (144, 2))) + 0.5
TOPS = RNG.uniform(14, 26, 144)
CROWNS = [Point(stem).buffer(6) for stem in STEMS]
FELLED = np.arange(144) % 10 == 3


def canopy(tops=TOPS, stems=STEMS, radius=6, fine=1):
    """Paraboloids, 4 m deep, on flat ground."""
    heights = np.zeros((SIDE * fine,) * 2, np.float32)
    y, x = (np.indices((20 * fine,) * 2) + 0.5) / fine - 10
    for (column, row), top in zip(stems, tops):
        out = ((x - column % 1) ** 2 + (y - row % 1) ** 2) / radius**2
        part = heights[(int(row) - 10) * fine :, (int(column) - 10) * fine :][: len(x), : len(x)]
        np.maximum(part, np.where(out < 1, top - 4 * out, 0), out=part)
    return heights


def scanned(heights, pulses_a_pixel, seed):
    """The highest of a random number of returns, each some way into the crown."""
    rng = np.random.default_rng(seed)
    counts = rng.poisson(pulses_a_pixel, heights.shape)
    seen = np.maximum(heights - rng.exponential(1, heights.shape) * 1.5 / counts.clip(1), 0)
    return fill_pits(fill_gaps(np.where(counts, seen, np.nan), 3))


def compared(before, after, crowns=CROWNS, **options):
    warnings = []
    found = compare_crowns(
        before, after, PIXEL, crowns, progress=Progress(warn=warnings.append), **options
    )
    return found, " ".join(warnings)


def test_a_crowns_pixels_are_those_under_its_outline():
    window, shapes = Window(3, 5, 40, 50), [Point(20.3, 20.2).buffer(7), Point(48, 4.7).buffer(5)]
    pixels = CrownPixels.of(Footprints.of_polygons([*shapes, Point(9.1, 9.1).buffer(0.1)]), window)
    for number, shape in enumerate(shapes):
        expected = set(np.ravel_multi_index(pixels_under(shape, window), window.shape))
        assert len(expected ^ set(pixels.places[pixels.owners == number])) <= 0.1 * len(expected)
    assert pixels.places[pixels.owners == 2].tolist() == [6 * 45 + 4]


def test_felled_trees_growth_and_the_shift_are_found_in_noisy_scans():
    later = np.roll(canopy(1.03 * TOPS * ~FELLED), (-1, 2), (0, 1)) + 0.4
    found, warnings = compared(scanned(canopy(), 2, 1), scanned(later - 0.4, 2, 2) + 0.4)
    assert found.change.tolist() == np.where(FELLED, "lost", "standing").tolist()
    assert found.shift == pytest.approx((1, -0.5), abs=0.1)
    mean, low, high = found.mean_growth
    true = 0.03 * TOPS[~FELLED]
    assert low < true.mean() < high and mean == pytest.approx(true.mean(), abs=0.08)
    errors = (found.h_after - found.h_before)[~FELLED] - true
    assert 0.5 < errors.std() / np.sqrt(np.nanmean(found.noise**2)) < 1.5
    assert found.h_after[FELLED].max() < 0.1 and not warnings


def test_a_sparser_flight_does_not_look_like_shrinking():
    dense, sparse = scanned(canopy(), 4, 1), scanned(canopy(), 0.5, 2)
    found, warnings = compared(dense, sparse)
    mean, low, high = found.mean_growth
    assert set(found.change) == {"standing"} and not warnings
    assert low < 0 < high and abs(mean) < 0.2
    _, low, high = compared(sparse, dense)[0].mean_growth
    assert low < 0 < high


def test_crowns_that_widen_keep_their_growth():
    found, _ = compared(canopy(), canopy(TOPS + 1, radius=7))
    assert found.mean_growth[0] == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("fine", [1, 2])
def test_pixels_of_another_size(fine):
    later = canopy((TOPS + 1) * ~FELLED, fine=2 * fine)
    later = later.reshape(SIDE // 2 * fine**2, 4 // fine, -1, 4 // fine).max(axis=(1, 3))
    found, _ = compared(canopy(), later)
    assert ((found.change == "lost") == FELLED).all()
    assert found.mean_growth[0] == pytest.approx(1, abs=0.25)


def test_nodata_is_unsure_and_never_lost():
    later = canopy(TOPS + 0.5)
    later[:, 120:] = np.nan
    found, warnings = compared(canopy(), later)
    assert set(found.reason[STEMS[:, 0] > 123]) == {"nodata"}
    assert set(found.change[STEMS[:, 0] < 117]) == {"standing"}
    assert "lost" not in found.change and "unsure" in warnings
    assert found.h_before == pytest.approx(TOPS, abs=0.2)
    assert np.isnan(found.h_after[found.change == "unsure"]).all()


def test_a_sapling_is_new_but_an_uncovered_tree_and_a_widened_crown_are_not():
    hidden = canopy(0.4 * TOPS[FELLED], STEMS[FELLED] + [2, 0], radius=5)
    sapling = canopy([6], [(243.5, 100.5)], radius=4)
    later = np.max([canopy(TOPS * ~FELLED, radius=7.5), hidden, sapling], axis=0)
    for crowns in (CROWNS, CROWNS[:50]):
        found, _ = compared(np.maximum(canopy(), hidden), later, crowns)
        assert found.change[len(crowns) :].tolist() == ["new"]
        assert ((found.change[:-1] == "lost") == FELLED[: len(crowns)]).all()
        assert found.polygons[-1].contains(Point(243.5, 100.5)) and found.h_after[-1] == 6


def test_young_trees_are_lost_too_and_a_crown_on_bare_ground_is_unsure():
    crowns = [*CROWNS, Point(5, 5).buffer(4)]
    found, _ = compared(canopy() / 10, canopy(TOPS * ~FELLED) / 9, crowns, min_height=0.5)
    assert ((found.change[:-1] == "lost") == FELLED).all()
    assert found.reason[-1] == "unseen"


def test_surface_models_on_another_datum():
    rows, columns = np.indices((SIDE, SIDE))
    terrain = 400 + 0.1 * rows + 2 * np.sin(columns / 40)
    found, _ = compared(canopy() + terrain, canopy((TOPS + 1) * ~FELLED) + terrain + 31)
    assert ((found.change == "lost") == FELLED).all()
    assert found.mean_growth[0] == pytest.approx(1, abs=0.15)


def test_a_tilt_is_followed():
    heights = np.tile(canopy(), (3, 3))
    tilt = np.linspace(0.3, 1.5, 3 * SIDE)
    rise = level(ArrayScene(heights, PIXEL), ArrayScene(heights + tilt, PIXEL))
    assert np.abs(rise.over(Window(0, 0, *heights.shape), PIXEL) - tilt).max() < 0.15


def test_a_clearing_that_grew_over_is_no_rise():
    regrowth = 1.2 * (np.random.default_rng(1).random((SIDE, SIDE)) > 0.05)
    later = ArrayScene(np.maximum(canopy(), regrowth), PIXEL)
    assert level(ArrayScene(canopy(), PIXEL), later).mean == 0


def test_tiles_and_threads_change_nothing(monkeypatch):
    saplings = canopy([5, 7], [(10.5, 99.5), (100.5, 10.5)], radius=4)
    later = scanned(np.maximum(canopy((TOPS + 1) * ~FELLED), saplings), 1, 2)
    one, _ = compared(scanned(canopy(), 2, 1), later)
    monkeypatch.setattr(HeightFlights, "tile_size", 100)
    other, _ = compared(scanned(canopy(), 2, 1), later, engine=Engine(64, 2))
    assert one.change.tolist() == other.change.tolist() and (one.change == "new").sum() == 2
    assert np.sort(one.h_after) == pytest.approx(np.sort(other.h_after), abs=1e-4)


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (TOPS + 0.6, TOPS, "Most trees have shrunk. The flights may be in the wrong order"),
        (TOPS * ~FELLED, TOPS, "full-grown trees have appeared. The flights may be in the wrong"),
        (TOPS, TOPS, "hold the same values"),
        (TOPS, TOPS / 0.3048, "Check the unit"),
    ],
)
def test_flights_that_cannot_be_right_are_pointed_out(before, after, words):
    crowns = [crown for crown, top in zip(CROWNS, before) if top]
    assert words in compared(canopy(before), canopy(after), crowns)[1]


def test_flights_that_do_not_belong_together():
    with pytest.raises(CrownwiseError, match=r"is an image, but .* holds heights"):
        compared(canopy(), np.random.default_rng(0).uniform(20, 200, (3, SIDE, SIDE)))
    west = np.arange(SIDE) < 100
    with pytest.raises(CrownwiseError, match="do not overlap"):
        compared(np.where(west, canopy(), np.nan), np.where(west[::-1], canopy(), np.nan))
    other = 20 * (ndimage.gaussian_filter(RNG.normal(size=(SIDE, SIDE)), 3) > 0)
    assert "does not match" in compared(canopy(), other)[1]
