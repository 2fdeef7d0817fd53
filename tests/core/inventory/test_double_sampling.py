import numpy as np
import pytest
from scipy import stats

from crownwise.core.inventory.double_sampling import RATIO, Sample, adjust
from crownwise.core.inventory.simulation import interval_coverage

MAPPED = np.array([200.0, 250, 300, 320, 380, 400, 450, 520])
FIELD = np.array([510.0, 480, 640, 590, 700, 760, 730, 880])


def one_stand(sample, mapped, hectares=1e9):
    plots = [np.arange(len(sample.field))]
    (estimate,), overall = adjust(sample, np.array([mapped]), np.array([hectares]), plots)
    assert overall == pytest.approx(estimate, nan_ok=True)
    return estimate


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
    assert 0.93 <= interval_coverage(n_stands, n_plots, spread, 2000 // n_stands, seed=1) <= 0.97
