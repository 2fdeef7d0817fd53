import numpy as np
import pytest
from scipy import ndimage
from shapely.geometry import Point

from crownwise.core import ArrayScene, CrownwiseError, Progress
from crownwise.core.assessment import assess
from crownwise.core.crowns import Kind, map_crowns, map_tiles, plan_crowns
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.geometry.tracing import trace_outlines
from crownwise.core.raster.filters import block_means


@pytest.fixture(scope="module")
def stand():
    return simulate_stand(50, seed=5, pixel_size=0.2)


def f1(found, stand, step=1):
    truth = trace_outlines(stand.labels).placed(0, 0, 1 / step).geometries()
    return assess(found, truth).f1


def domes(trees, side, pixel):
    """Heights of (x, y, diameter, height) trees, and their outlines in pixels."""
    y, x = (np.indices((round(side / pixel),) * 2) + 0.5) * pixel
    heights = np.zeros(x.shape, np.float32)
    for across, down, diameter, top in trees:
        reach = np.hypot(x - across, y - down) / (diameter / 2)
        heights = np.maximum(heights, np.where(reach < 1, top * (1 - 0.4 * reach**2), 0))
    return heights, [Point(x / pixel, y / pixel).buffer(d / 2 / pixel) for x, y, d, _ in trees]


@pytest.mark.parametrize("step", [0.1, 3, 5])
def test_pixels_from_two_centimetres_to_a_metre(stand, step):
    rgb = stand.rgb.astype(np.float32)
    image = block_means(rgb, step) if step > 1 else stand.rgb.repeat(10, 1).repeat(10, 2)
    assert f1(map_crowns(image, 0.2 * step).polygons, stand, step) > 0.65


def test_crowns_of_one_to_thirty_metres_in_one_scene():
    sizes = [(18, 18, 30), (46, 12, 16), (44, 30, 8), (54, 30, 4), (12, 42, 2), (30, 42, 1)]
    heights, truth = domes([(x, y, size, 3 + size) for x, y, size in sizes], 60, 0.1)
    result = assess(map_crowns(heights, 0.1).polygons, truth)
    assert (result.n_matched, result.n_found) == (6, 6)


def test_the_diameter_steers_the_size(stand):
    small, usual, large = (map_crowns(stand.rgb, 0.2, diameter=d) for d in (2.5, None, 14))
    assert len(small) > len(usual) > len(large)
    assert np.median(small.areas) < np.median(usual.areas) < np.median(large.areas)


@pytest.mark.parametrize(("pixel", "warns"), [(0.6, False), (2, True)])
def test_coarse_pixels_get_a_warning(stand, pixel, warns):
    warnings, image = [], block_means(stand.rgb.astype(np.float32), round(pixel / 0.2))
    map_crowns(image, pixel, progress=Progress(warn=warnings.append))
    assert any("too coarse" in warning for warning in warnings) == warns


@pytest.mark.parametrize(("pixel", "advises"), [(0.2, False), (0.5, True)])
def test_broad_crowns_keep_the_usual_cells_and_get_advice(stand, pixel, advises):
    log = []
    plan = plan_crowns(ArrayScene(stand.rgb, pixel), progress=Progress(info=log.append))
    assert plan.evidence.cells.pixel_size == pytest.approx(0.4)
    assert any("give their diameter" in line for line in log) == advises


def test_coarse_heights_are_mapped_by_rule():
    trees = [(x, y, 12, 20 + x / 10) for x in (11, 31, 51) for y in (11, 31, 51)]
    log, (heights, truth) = [], domes(trees, 64, 2)
    found = map_crowns(heights, 2, progress=Progress(info=log.append))
    assert any("watershed" in line for line in log)
    assert assess(found.polygons, truth).f1 == 1
    assert sorted(found.heights) == pytest.approx(sorted(top for *_, top in trees))


def test_an_image_takes_heights_from_a_coarser_grid(stand):
    chm = ndimage.maximum_filter(stand.heights, 5)[2::5, 2::5]
    found = map_crowns(stand.rgb, 0.2, heights=chm)
    assert f1(found.polygons, stand) > 0.75
    x, y = found.tops.astype(int).T
    tallest = ndimage.maximum(stand.heights, stand.labels, stand.labels[y, x])
    assert np.median(np.abs(found.heights - tallest)) < 0.2
    with pytest.raises(CrownwiseError, match="do not cover"):
        map_crowns(stand.rgb, 0.2, heights=chm[:20])
    with pytest.raises(CrownwiseError, match="holds heights already"):
        map_crowns(stand.heights, 0.2, heights=chm)
    with pytest.raises(CrownwiseError, match="like an image"):
        map_crowns(stand.rgb, 0.2, heights=stand.rgb)


def test_young_trees_need_a_lower_least_height():
    trees = [(x, y, 1.8, 1.2 + x / 40) for x in range(2, 24, 3) for y in range(2, 24, 3)]
    warnings, (heights, truth) = [], domes(trees, 25, 0.1)
    assert not len(map_crowns(heights, 0.1, progress=Progress(warn=warnings.append)))
    assert "minimum height" in warnings[0]
    assert assess(map_crowns(heights, 0.1, min_height=0.5).polygons, truth).f1 == 1
    assert len(map_crowns(heights, 0.1, min_height=1.5)) == 32


@pytest.mark.parametrize("bands", [("green", "nir", "red"), ("grey",)])
def test_other_bands_than_red_green_and_blue(stand, bands):
    red, green, _ = stand.rgb / 255
    nir = np.where(stand.labels > 0, 0.5 + green, 1.4 * green)
    planes = {"red": red, "green": green, "nir": nir, "grey": green}
    plan = plan_crowns(ArrayScene(np.array([planes[band] for band in bands]), 0.2), bands=bands)
    found = [crown for tile in map_tiles(plan) for crown in tile.outlines.geometries()]
    assert f1(found, stand) > 0.7
    with pytest.raises(CrownwiseError, match="do not describe"):
        plan_crowns(ArrayScene(stand.rgb), bands=("red", "blue"))


@pytest.mark.parametrize(("cover", "warns"), [(0.2, False), (0.9, True)])
def test_an_index_of_a_closed_canopy_gets_a_warning(cover, warns):
    warnings, index = [], np.where(np.linspace(0, 1, 100) < cover, 0.8, 0.1) * np.ones((100, 1))
    progress = Progress(warn=warnings.append)
    plan_crowns(ArrayScene(index, 0.2), kind=Kind.IMAGE, bands=("index",), progress=progress)
    assert any("crowns that touch" in warning for warning in warnings) == warns


@pytest.mark.parametrize("unit", [1, 10_000])
def test_an_index_shows_trees_that_stand_apart(unit):
    rng = np.random.default_rng(0)
    trees = [(x, y, rng.uniform(3, 7), 1) for x in range(5, 40, 9) for y in range(5, 40, 9)]
    leafy, truth = domes(trees, 40, 0.2)
    index = unit * rng.normal(0.15 + 0.65 * leafy, 0.03)
    plan = plan_crowns(ArrayScene(index, 0.2), kind=Kind.IMAGE, bands=("index",))
    found = [crown for tile in map_tiles(plan) for crown in tile.outlines.geometries()]
    assert assess(found, truth).f1 > 0.9
