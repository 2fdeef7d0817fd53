import numpy as np
import pytest
from shapely.geometry import MultiPolygon, Point, box

from crownwise.core import ArrayScene, CrownwiseError
from crownwise.core.area import map_attribute
from crownwise.core.area.job import AreaJob
from crownwise.core.area.metrics import METRIC_NAMES, centimetres, height_metrics, meaning_of
from crownwise.core.area.sources import CanopyHeights, MetricBands
from crownwise.core.raster.tiling import Engine


def plainly(heights):
    z = heights[~np.isnan(heights)].astype(float).clip(0).round(2)
    layers = np.histogram(z, [2, 5, 10, 20, 30, np.inf])[0]
    return [
        *(z.mean(), z.std(), np.sqrt(np.mean(z**2)), z[z >= 2].mean()),
        *np.percentile(z, [10, 25, 50, 75, 90, 95, 100]),
        *100 * np.array([layers.sum(), *layers]) / len(z),
    ]


@pytest.fixture
def heights():
    return np.random.default_rng(0).uniform(-1, 36, (100, 130)).round(2)


def cell_metrics(source, size, tile_size=1024):
    job = AreaJob.prepare(source, cell_size=size)
    planes = np.zeros((*job.cells.shape, len(source.names)))

    def take(tile):
        planes[tile.window.slices] = tile.metrics.transpose(1, 2, 0)

    job.run(take, engine=Engine(tile_size))
    return planes


def test_four_pixels_on_paper():
    patches = centimetres(np.array([[0, 4, np.nan, 12, 32], [np.nan] * 5], np.float32))
    found = dict(zip(METRIC_NAMES, height_metrics(patches)[0]))
    expected = {"h_mean": 12, "h_canopy": 16, "h_p50": 8, "h_p75": 17, "h_max": 32, "cover": 75}
    assert found.items() >= {**expected, "d_2_5": 25, "d_5_10": 0, "d_30_up": 25}.items()
    assert np.isnan(height_metrics(patches)[1]).all()
    assert len({meaning_of(name) for name in METRIC_NAMES} - {""}) == len(METRIC_NAMES)


@pytest.mark.parametrize(("pixel", "anchor"), [(0.5, (0, 0)), (0.3, (0, 0)), (0.7, (-104.4, 3.2))])
def test_a_cell_has_the_pixels_whose_centres_it_holds_whatever_the_tiles(heights, pixel, anchor):
    source = CanopyHeights(ArrayScene(heights, pixel), anchor=anchor)
    found, step = cell_metrics(source, 10), 10 / pixel
    rows, columns = (
        (np.arange(length) + 0.5 - at % -step + 1e-6) // step
        for length, at in zip(heights.shape, anchor[::-1])
    )
    assert found.shape[:2] == (rows[-1] + 1, columns[-1] + 1)
    for row, column in np.ndindex(found.shape[:2]):
        own = heights[np.ix_(rows == row, columns == column)]
        expected = plainly(own) if own.size >= step**2 / 4 else [np.nan] * len(METRIC_NAMES)
        assert found[row, column] == pytest.approx(expected, nan_ok=True)
    np.testing.assert_array_equal(cell_metrics(source, 10, tile_size=40), found)


def test_a_plot_is_measured_as_a_cell_is(heights):
    heights[np.random.default_rng(1).random(heights.shape) < 0.1] = np.nan
    source = CanopyHeights(ArrayScene(heights, 0.5))
    metrics, share = source.of_plot(box(40, 20, 60, 40))
    assert share == 1, "lost pulses are no lack of data"
    assert metrics == pytest.approx(cell_metrics(source, 10, tile_size=20)[1, 2])


def test_subplots_are_pooled_and_a_plot_knows_how_much_of_it_has_data(heights):
    source = CanopyHeights(ArrayScene(heights, 0.5))
    pooled = source.of_plot(MultiPolygon([box(0, 0, 10, 10), box(110, 80, 120, 90)]))[0]
    assert pooled == pytest.approx(plainly(np.append(heights[:10, :10], heights[80:90, 110:120])))
    assert source.of_plot(Point(0, 50).buffer(12))[1] == pytest.approx(0.5)
    assert source.of_plot(Point(-1e6, 50).buffer(12))[1] == 0


def test_ready_made_metrics_are_weighed_by_area_and_a_gap_in_one_spares_the_others():
    first, second = np.array([[10.0, 30], [50, 70]]), np.array([[np.nan, 1], [np.nan, 3]])
    source = MetricBands([ArrayScene(first, 20), ArrayScene(second, 20)], ["a", "b"])
    assert source.of_plot(box(0.25, 0, 1.25, 1))[0] == pytest.approx([15, np.nan], nan_ok=True)
    np.testing.assert_array_equal(cell_metrics(source, 0), np.dstack([first, second]))
    assert cell_metrics(source, 40).tolist() == [[[40, 2]]]


@pytest.mark.parametrize(("size", "said"), [(0.5, "too small"), (1e5, "smaller cells")])
def test_cells_of_no_use_are_refused(heights, size, said):
    with pytest.raises(CrownwiseError, match=said):
        map_attribute(heights, 0.5, cell_size=size)
