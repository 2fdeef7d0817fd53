import numpy as np
import pytest
from skimage.color import deltaE_ciede2000, rgb2lab

from crownwise.core.polsar.matrices import to_planes
from crownwise.core.polsar.palette import kept_apart
from crownwise.core.polsar.scattering import entropy_and_alpha, mechanism_shares

DIPOLES = np.diag([0.5, 0.25, 0.25])


def pure(*vector):
    return np.outer(vector, np.conj(vector)) / np.vdot(vector, vector)


def test_with_two_channels_alpha_is_the_balance_of_their_powers():
    surface, double_bounce, first_alone = np.ones((2, 2)), [[1, -1], [-1, 1]], np.diag([1, 0])
    planes = to_planes(np.array([surface, double_bounce, first_alone], complex))
    assert entropy_and_alpha(planes)[1] == pytest.approx([45, 45, 0])


def test_entropy_and_alpha_of_textbook_targets():
    targets = [pure(1, 0, 0), pure(1, 1, 0), pure(0, 1, 0), DIPOLES, np.eye(3)]
    entropy, alpha = entropy_and_alpha(to_planes(np.array(targets, complex)))
    assert entropy == pytest.approx([0, 0, 0, 1.5 * np.log(2) / np.log(3), 1], abs=1e-9)
    assert alpha == pytest.approx([0, 45, 90, 45, 60])


@pytest.mark.parametrize("degrees", [0, 20, -35])
@pytest.mark.parametrize(
    ("surface", "bounce", "shares"),
    [
        ((1, 0.3 + 0.1j, 0), (0, 1, 0), [0.6, 0.2, 0.1, 0.1]),
        ((1, 0, 0), (0.4 - 0.2j, 1, 0), [0.1, 0.3, 0.6, 0]),
        ((1, 0, 0), (0, 1, 0), [0.45, 0.05, 0.5, 0]),
        ((1, 0, 0), (0, 1, 0), [0, 1, 0, 0]),
    ],
)
def test_a_mixture_is_taken_apart_however_it_is_turned(surface, bounce, shares, degrees):
    mixed = np.tensordot(shares, [pure(*surface), DIPOLES, pure(*bounce), pure(0, 1, 1j)], 1)
    cos, sin = np.cos(np.radians(2 * degrees)), np.sin(np.radians(2 * degrees))
    turn = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
    found = mechanism_shares(to_planes(7 * (turn @ mixed @ turn.T)[None]))
    assert found[:, 0] == pytest.approx(shares[:3], abs=1e-9)


def test_any_matrix_has_shares_between_0_and_1():
    looks = np.random.default_rng(0).normal(size=(2000, 3, 8)).view(complex)
    shares = mechanism_shares(to_planes(looks @ looks.conj().swapaxes(1, 2)))
    assert shares.min() >= 0 and shares.sum(axis=0).max() <= 1 + 1e-12


@pytest.mark.parametrize("level", [1, 128, 255])
def test_equal_colours_are_parted_from_each_other_and_from_white(level):
    colours = kept_apart(np.full((16, 3), level, np.uint8), np.arange(16))
    assert colours[-1].tolist() == [min(level, 185)] * 3, "the largest keeps its own"
    lab = rgb2lab(np.uint8([[*colours, [255] * 3]]))[0]
    first, second = np.triu_indices(len(lab), 1)
    assert deltaE_ciede2000(lab[first], lab[second]).min() > 6
