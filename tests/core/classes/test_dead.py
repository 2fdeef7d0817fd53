import numpy as np
import pytest
from scipy import ndimage

from crownwise.core import ArrayScene, CrownwiseError, Engine, Progress
from crownwise.core.classes.dead import dead_chances
from crownwise.core.classes.dead_network import _convolved, shipped_ensemble
from crownwise.core.classes.footprints import Footprints
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.geometry.tracing import trace_outlines

ROLES = "red", "green", "blue", "nir"


@pytest.fixture(scope="module")
def stand():
    """Four bands in which every eighth crown is grey, the crowns, and which of them are grey."""
    stand = simulate_stand(60, seed=3)
    is_dead = np.arange(stand.labels.max() + 1) % 8 == 1
    rgb, bare = stand.rgb.astype(np.float32), is_dead[stand.labels]
    rgb[:, bare] = 1.3 * rgb[1, bare]
    image = np.array([*rgb, np.where(bare, 1.1, 2.5) * rgb[1]])
    return image, Footprints.of_outlines(trace_outlines(stand.labels)), is_dead[1:]


def chances(image, crowns, bands=(0, 1, 2), **more):
    return dead_chances(ArrayScene(image[[*bands]], 0.2), crowns, [ROLES[b] for b in bands], **more)


@pytest.mark.parametrize("bands", [(0, 1, 2), (2, 1, 0), (0, 1, 2, 3), (3, 0, 1)])
def test_grey_crowns_are_dead(stand, bands):
    image, crowns, is_dead = stand
    found = chances(image, crowns, bands) > 0.5
    assert found[is_dead].mean() > 0.85 and found[~is_dead].mean() < 0.1


def test_infrared_sees_through_a_colour_cast(stand):
    image, crowns, is_dead = stand
    grey, warnings = image[[1, 1, 1, 3]], []
    assert np.mean(chances(grey, crowns)[~is_dead] > 0.5) > 0.5
    found = chances(grey, crowns, range(4), progress=Progress(warn=warnings.append)) > 0.5
    assert np.mean(found == is_dead) > 0.95
    assert "look dead in colour" in warnings[0]


def test_with_no_foliage_around_colour_decides(stand):
    image, crowns, _ = stand
    grey = image[[1, 1, 1, 1]]
    assert chances(grey, crowns, range(4)) == pytest.approx(chances(grey, crowns))


def test_bare_ground_between_scattered_trees_is_not_taken_for_foliage(stand):
    image, crowns, is_dead = stand
    image, (left, top, right, bottom) = image.copy(), crowns.boxes[8].astype(int)
    is_ground = np.ones(image.shape[1:], bool)
    is_ground[top:bottom, left:right] = is_ground[:, 2::10] = False
    image[:, is_ground] = np.array([[80], [75], [60], [90]])
    image[:, :, 2::10] = np.array([40, 80, 30, 250])[:, None, None]
    image[:, top:bottom, left:right] = stand[0][:, top:bottom, left:right]
    assert is_dead[8] and chances(image, crowns[8:9], range(4)) > 0.5


def test_a_crown_owes_nothing_to_exposure_tiles_or_other_crowns(stand):
    image, crowns, _ = stand
    alone = chances(image / 255, crowns[::3], range(4), engine=Engine(64, 2))
    assert alone == pytest.approx(chances(image, crowns, range(4))[::3], abs=1e-4)


def test_crowns_off_the_image_or_on_nodata_have_no_chance(stand):
    image = stand[0].copy()
    image[:, :100] = np.nan
    crowns = Footprints.of_discs(np.array([(50, 50), (-90, 200), (50, 102), (2, 200)]), 24)
    assert np.isnan(chances(image, crowns, range(4))).tolist() == [True, True, False, False]


def test_one_band_is_refused(stand):
    with pytest.raises(CrownwiseError, match="red, green and blue"):
        chances(*stand[:2], bands=[1])


def test_a_layer_is_a_correlation():
    layer = shipped_ensemble()[0][2]
    values = np.random.default_rng(0).random((2, 8, 8, layer.kernel.shape[2]), np.float32)
    middle = values.shape[3] // 2
    expected = ndimage.correlate(values[1], layer.kernel[..., 5])[1:-1, 1:-1, middle]
    assert _convolved(values, layer)[1, :, :, 5] == pytest.approx(
        expected + layer.bias[5], abs=1e-4
    )
