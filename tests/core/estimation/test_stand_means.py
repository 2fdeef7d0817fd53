import numpy as np
import pytest
from scipy import stats
from shapely.geometry import box

from crownwise.core.estimation import DIFFERENCE, RATIO, Basis, Sample, estimate_means, locate_plots
from crownwise.core.estimation.simulation import simulated_hits

MAPPED = np.array([200.0, 250, 300, 320, 380, 400, 450, 520])
FIELD = np.array([510.0, 480, 640, 590, 700, 760, 730, 880])


def one_stand(sample, mapped, hectares=1e9):
    plots = [np.arange(len(sample.field))]
    found = estimate_means(sample, np.array([mapped]), np.array([hectares]), plots)
    assert found.overall == pytest.approx(found.stands[0], nan_ok=True)
    return found.overall


def test_a_regression_has_the_textbook_interval():
    line = stats.linregress(MAPPED - 300, FIELD)
    reach = stats.t.ppf(0.975, 6) * line.intercept_stderr
    sample = Sample(FIELD, MAPPED, np.full(8, 0.05), np.zeros(8, int))
    assert one_stand(sample, 300) == pytest.approx(line.intercept + reach * np.array([0, -1, 1]))


def test_plots_of_any_size_that_fill_the_stand_give_its_count_with_no_doubt():
    areas = np.linspace(0.02, 0.09, 8)
    sample = Sample(FIELD, MAPPED, areas, np.zeros(8, int), RATIO)
    estimate = one_stand(sample, np.average(MAPPED, weights=areas), areas.sum())
    assert estimate == pytest.approx([np.average(FIELD, weights=areas)] * 3, abs=1e-3)


def test_nothing_mapped_gives_no_estimate():
    alike = np.full(8, 0.05), np.zeros(8, int)
    assert np.isnan(one_stand(Sample(FIELD, 0 * MAPPED, *alike), 300)).all()
    assert np.isnan(one_stand(Sample(FIELD, MAPPED, *alike), 0)).all()


@pytest.mark.parametrize(
    ("n_stands", "n_plots", "spread"), [(1, 4, 0), (1, 12, 0), (1, 30, 0), (2, 4, 0), (4, 3, 0.1)]
)
def test_the_intervals_hold_the_truth_19_times_in_20(n_stands, n_plots, spread):
    hits = simulated_hits([n_plots] * n_stands, spread, False, 2000 // n_stands, seed=1)
    assert 0.93 <= hits[:, :-1].mean() <= 0.97


@pytest.mark.parametrize("n_plots", [(3, 3, 3, 3), (2,) * 5, (0, 4, 0, 4, 0, 4), (1,) * 6])
def test_every_stand_is_covered_where_scatter_grows_with_density(n_plots):
    hits = simulated_hits(n_plots, 0.08, True, 250, seed=1)
    assert np.isfinite(hits).mean() > 0.6 and np.nanmean(hits, axis=0).min() >= 0.9


def test_a_difference_is_the_mean_prediction_plus_the_mean_residual():
    sample = Sample(FIELD, MAPPED + 290, np.full(8, 0.05), np.zeros(8, int), DIFFERENCE)
    residuals = FIELD - MAPPED - 290
    ends = stats.t.interval(0.95, 7, 600 + residuals.mean(), stats.sem(residuals))
    assert one_stand(sample, 600) == pytest.approx([600 + residuals.mean(), *ends])


@pytest.mark.parametrize(
    ("groups", "mapped", "basis"),
    [
        ([0] * 8, 300, Basis.FEW_STANDS),
        ([0] * 4 + [1] * 4, 300, Basis.FEW_STANDS),
        ([0, 0, 0, 1, 1, 1, 2, 2], 300, Basis.BORROWED),
        ([0, 0, 0, 1, 1, 1, 2, 2], 900, Basis.BEYOND_THE_PLOTS),
    ],
)
def test_a_stand_with_no_plot_has_an_interval_only_if_the_design_allows(groups, mapped, basis):
    sample = Sample(FIELD, MAPPED, np.full(8, 0.05), np.array(groups))
    plots_in = [np.flatnonzero(sample.stands == stand) for stand in range(4)]
    found = estimate_means(sample, np.array([300, 300, 300, mapped]), np.full(4, 9.0), plots_in)
    assert found.bases[3] == basis and found.stands[3].value > 0 and found.stands[0].low > 0
    has_interval = np.isfinite([found.stands[3].low, found.overall.low])
    assert has_interval.tolist() == [basis == Basis.BORROWED] * 2 == [not basis.note] * 2


def test_neighbouring_plots_in_no_stand_count_as_one_stand():
    centres = np.array([[5.0, 5], [50, 5], [58, 5], [90, 5]])
    groups, plots_in = locate_plots(centres, [box(0, 0, 10, 10)])
    assert groups.tolist() == [0, 1, 1, 2] and plots_in[0].tolist() == [0]
