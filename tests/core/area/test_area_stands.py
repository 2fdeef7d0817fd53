import numpy as np
import pytest
from shapely.geometry import Point, box

from crownwise.core import CrownwiseError
from crownwise.core.area import map_attribute
from crownwise.core.area.simulation import interval_hits
from crownwise.tools.accuracy import area as accuracy

LEVELS = np.array([0, 5, 10, 15, 20, 25, 40.0])
PLOTS = [box(x, 0, x + 20, 20) for x in range(20, 120, 20)]
VALUES = 40 + 10 * LEVELS[1:6]


@pytest.fixture
def steps():
    """Seven columns of two cells, each of one height."""
    return np.repeat(LEVELS, 20) * np.ones((40, 1))


def test_stands_on_paper(steps):
    steps[20:, 130:] = np.nan
    stands = [box(30, 0, 60, 40), box(100, 0, 160, 40), box(0, 0, 20, 40), box(500, 0, 520, 20)]
    found = map_attribute(steps, 1, PLOTS, VALUES, stands=stands)
    assert found.predicted[0] == pytest.approx([0, *VALUES, 440]), "no timber in the open"
    assert found.extrapolated[0].tolist() == [True, *[False] * 5, True]
    table, means = found.stands, [(90 + 2 * 140) / 3, (4 * 290 + 3 * 440) / 7, 0, np.nan]
    assert table.hectares == pytest.approx([0.12, 0.14, 0.08, 0])
    assert [mean.value for mean in table.means] == pytest.approx(means, nan_ok=True, abs=1e-6)
    assert table.totals[:2] == pytest.approx([0.12 * means[0], 0.14 * means[1]])
    assert table.extrapolated == pytest.approx([0, 300 / 7, 100, np.nan], nan_ok=True)
    assert "58%" in table.notes[1] and table.notes[3] == "No data."
    said = " ".join(found.doubts)
    assert "no data: 4." in said and "totals refer: 2." in said and "need plots: 3." in said


def test_with_no_stands_the_data_is_one_and_lacks_nothing(steps):
    steps[:, 120:] = np.nan
    table = map_attribute(steps, 1, PLOTS, VALUES).stands
    assert (table.hectares[0], table.notes) == (pytest.approx(0.48), [""])


def test_overlapping_stands_count_once_in_the_whole(steps):
    stands = [box(20, 0, 80, 40), box(60, 0, 120, 40)]
    table = map_attribute(steps, 1, PLOTS, VALUES, stands=stands).stands
    assert table.hectares == pytest.approx([0.24, 0.24])
    assert (table.overall_hectares, table.overall.value) == pytest.approx((0.4, VALUES.mean()))


def test_a_saved_model_gives_no_interval_until_plots_check_it(steps):
    model, stands = map_attribute(steps, 1, PLOTS, VALUES).model, [box(20, 0, 120, 40)]
    alone = map_attribute(steps, 1, stands=stands, model=model).stands
    assert alone.means[0] == pytest.approx((190, np.nan, np.nan), nan_ok=True)
    checked = map_attribute(steps, 1, PLOTS, 1.5 * VALUES, stands=stands, model=model)
    value, low, high = checked.stands.means[0]
    assert checked.model is model and low < value == pytest.approx(285) and value < high
    assert any("saved model's error" in doubt for doubt in checked.doubts)


def test_a_saved_model_is_doubted_on_other_pixels_or_cells_and_refused_on_other_metrics(steps):
    model = map_attribute(steps, 1, PLOTS, VALUES).model
    said = " ".join(map_attribute(steps, 2, model=model, cell_size=50).doubts)
    assert "pixels of 1 m" in said and "cells of 20 m" in said
    with pytest.raises(CrownwiseError, match="needs the metrics h_mean"):
        map_attribute({"zq95": steps}, 20, model=model)


def test_plots_that_cannot_be_used_are_named(steps):
    plots = [*PLOTS, Point(0, 20).buffer(11), *PLOTS[:2]]
    found = map_attribute(steps, 1, plots, [*VALUES, 5, np.nan, -9])
    assert [doubt[-2] for doubt in found.doubts[:3]] == ["7", "8", "6"]
    assert found.model.n_plots == 5
    with pytest.raises(CrownwiseError, match=r"Too few plots: 4 .* off the data .*: 5\."):
        map_attribute(steps, 1, plots[1:6], VALUES)


@pytest.mark.parametrize("design", [[4] * 4, [3] * 4 + [0] * 8], ids=["own plots", "borrowed"])
def test_intervals_hold_stands_that_lie_off_the_model(design):
    rng = np.random.default_rng(0)
    hits = np.array([interval_hits(design, 0.15, rng) for _ in range(25)])[:, :-1]
    assert np.isnan(hits).mean() < 0.15 and np.nanmean(hits) >= 0.9


def test_the_estimator_gives_forestinventorys_figures(plots):
    rows = accuracy.read_table(plots / "field/ground/grisons/plots.csv")
    for area, theirs in accuracy.FORESTINVENTORY.items():
        assert accuracy.as_forestinventory(rows, area) == pytest.approx(theirs, abs=1e-3)
    published = [estimate for estimate, _ in accuracy.FORESTINVENTORY.values()]
    assert accuracy.grisons_by_default(rows)[:, 0] == pytest.approx(published, rel=0.03)


def test_it_clearly_beats_a_line_on_mean_height_with_96_plots(plots):
    rows = accuracy.read_table(plots / "field/ground/quatre_montagnes/plots.csv")
    ours, line = accuracy.alpine(rows, list(rows.dtype.names[8:]), "zmean", "G_m2_ha")
    assert ours.rmse < 0.8 * line.rmse
