import numpy as np
import pytest
from radar import covariance_of, strips

from crownwise.core.polsar import matrices
from crownwise.core.polsar.groups import Groups
from crownwise.core.polsar.pauli import PauliStretch
from crownwise.core.polsar.pixels import usable_pixels
from crownwise.core.polsar.simulation import simulate_farmland, speckled


@pytest.mark.parametrize("size", [2, 3])
def test_closed_forms_agree_with_linear_algebra(size):
    planes = strips(size=size)[0].reshape(size * size, -1).astype(float)
    full = matrices.to_complex(planes)
    assert np.array_equal(matrices.to_planes(full), planes)
    assert np.allclose(matrices.determinant(planes), np.linalg.det(full).real, 1e-9, 0)
    traces = np.einsum("nij,nji->n", np.linalg.inv(full), full[::-1]).real
    assert np.allclose((matrices.inverse_form(planes) * planes[:, ::-1]).sum(axis=0), traces)


def test_covariance_becomes_the_coherency_of_the_same_scatterers():
    coherency = strips()[0]
    restored = matrices.coherency_from_covariance(covariance_of(coherency))
    assert np.allclose(restored, coherency, atol=1e-5)


def test_both_distances_on_paper():
    # One pixel of diag(1, 1) and three of diag(5, 1): the means are diag(4, 1) and diag(3, 1).
    sums, sizes = np.array([[1.0, 15], [0, 0], [0, 0], [1, 3]]), np.array([1.0, 3])
    pair = np.array([0]), np.array([1])
    assert Groups(sums, sizes).distances(*pair)[0] == pytest.approx(4 * np.log(4) - 3 * np.log(5))
    unweighted = Groups(sums, sizes, weighted=False)
    assert unweighted.distances(*pair)[0] == pytest.approx(2 * np.log(3) - np.log(5))


def test_only_bad_pixels_are_dropped_or_mended():
    planes = strips()[0]
    planes[:, 0, 0], planes[3, 0, 1], planes[0, 0, 2] = 0, np.nan, np.inf
    planes[:, 5, 5] = [1, 1, 0, 1, 0, 1, 1, 0, 1]  # One look.
    planes[:, 9, 9] = [5, 0, 0, 0, 0, -1, 0, 0, -1]  # A positive determinant, but no covariance.
    pixels = usable_pixels(planes)
    assert np.argwhere(~pixels.valid).tolist() == [[0, 0], [0, 1], [0, 2]]
    changed = pixels.image((pixels.planes != planes[:, pixels.valid]).any(axis=0))
    assert np.argwhere(changed).tolist() == [[5, 5], [9, 9]]
    assert np.linalg.eigvalsh(matrices.to_complex(pixels.planes)).min() > 0


def test_pauli_colours_name_the_scattering():
    means = matrices.to_planes(np.array([np.diag(1 + 9 * row) for row in np.eye(3)], complex))
    colours = PauliStretch.fitted(Groups(means, np.ones(3))).colours(means)
    assert colours.argmax(axis=0).tolist() == [2, 0, 1]


def test_speckle_has_its_mean_and_its_looks():
    signature = np.array([[[2, 0.5 + 0.3j], [0.5 - 0.3j, 1]]])
    planes = speckled(signature, np.zeros((100, 200), int), 4, np.random.default_rng(0))
    assert planes.mean(axis=(1, 2)) == pytest.approx([2, 0.5, 0.3, 1], abs=0.02)
    assert planes[0].mean() ** 2 / planes[0].var() == pytest.approx(4, rel=0.05)
    assert np.unique(simulate_farmland((30, 50)).crops).tolist() == list(range(1, 16))
