import numpy as np
import pytest
from scipy import ndimage

from crownwise.core.crowns.simulation import simulate_stand


def test_the_seed_alone_decides_the_stand():
    first, again, other = (simulate_stand(30, seed) for seed in (4, 4, 5))
    assert np.array_equal(first.rgb, again.rgb)
    assert np.array_equal(first.heights, again.heights)
    assert not np.array_equal(first.labels, other.labels)


@pytest.mark.parametrize(("size", "pixel"), [(60, 0.2), (60, 0.5), (20, 0.1), (80, 1.0)])
def test_labels_are_whole_crowns_above_low_ground(size, pixel):
    stand = simulate_stand(size, 2, pixel)
    assert stand.rgb.shape == (3, size / pixel, size / pixel)
    assert np.array_equal(stand.labels > 0, stand.heights > 2)
    assert 0.5 < np.mean(stand.labels > 0) < 0.95
    assert stand.labels.max() == len(stand.is_conifer)
    for label in range(1, stand.labels.max() + 1):
        assert ndimage.label(stand.labels == label)[1] == 1


def test_hardwoods_have_several_peaks_and_conifers_one():
    stand = simulate_stand(70, 3)
    smooth = ndimage.gaussian_filter(stand.heights, 1)
    peaks = np.bincount(stand.labels[smooth == ndimage.maximum_filter(smooth, 5)])[1:]
    kinds = stand.is_conifer[: len(peaks)]
    assert np.median(peaks[kinds]) == 1
    assert np.median(peaks[~kinds]) >= 3
