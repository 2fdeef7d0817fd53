import numpy as np
import pytest
from shapely.affinity import rotate, translate
from shapely.geometry import box

from crownwise.core.assessment import assess
from crownwise.core.crowns import map_crowns
from crownwise.core.crowns.prediction.planes import in_local_light
from crownwise.core.crowns.simulation import simulate_stand

SIDE, PIXEL = 200, 0.2


@pytest.fixture(scope="module")
def image():
    return simulate_stand(SIDE * PIXEL, seed=5, pixel_size=PIXEL).rgb.astype(np.float32)


@pytest.fixture(scope="module")
def alone(image):
    return map_crowns(image, PIXEL).polygons


def test_local_light_is_the_same_under_any_sun_and_far_from_a_seam(image):
    assert in_local_light(image * 37) == pytest.approx(in_local_light(image), abs=1e-4)
    mosaic = np.concatenate([image, image * 0.2], axis=2)
    far = np.s_[:, :, : SIDE - 52]
    assert in_local_light(mosaic)[far] == pytest.approx(in_local_light(image)[far], abs=1e-4)


def test_a_stand_is_mapped_alike_beside_a_brighter_one_of_other_trees(image, alone):
    other = simulate_stand(2 * SIDE * PIXEL, seed=6, pixel_size=2 * PIXEL).rgb * [
        [[3]],
        [[2]],
        [[2]],
    ]
    found = map_crowns(np.concatenate([other, image, other], axis=2), PIXEL).polygons
    middle = box(SIDE, 0, 2 * SIDE, SIDE)
    own = [translate(crown, -SIDE) for crown in found if middle.contains(crown.centroid)]
    assert assess(own, alone).f1 > 0.85


def test_a_cloud_shadow_changes_little(image, alone):
    rows, columns = np.indices(image.shape[1:])
    shaded = np.rint(image * np.where(rows + columns / 2 > 0.7 * SIDE, 0.3, 1))
    assert assess(map_crowns(shaded, PIXEL).polygons, alone).f1 > 0.85


def test_a_turned_image_gives_turned_crowns(image, alone):
    found = map_crowns(image[:, ::-1, ::-1], PIXEL).polygons
    assert assess([rotate(crown, 180, (SIDE / 2, SIDE / 2)) for crown in found], alone).f1 > 0.9


def test_values_under_zero_are_no_darkness(image, alone):
    scores = (image - image.mean()) / image.std()
    assert assess(map_crowns(scores, PIXEL).polygons, alone).f1 > 0.8


@pytest.mark.parametrize("wavelength", [1.5, 4])
def test_no_crowns_on_water(wavelength):
    rng, (y, x) = np.random.default_rng(0), np.indices((SIDE, SIDE)) * PIXEL
    ripples = np.sin((x + 0.4 * y + np.sin(y / 3)) * 2 * np.pi / wavelength)
    shine = 1 + 0.08 * ripples + rng.normal(0, 0.04, x.shape)
    assert not len(map_crowns(np.multiply.outer([40, 70, 80], shine), PIXEL))


@pytest.mark.parametrize("spacing", [0.75, 2])
def test_no_crowns_on_a_row_crop(spacing):
    rng, (y, x) = np.random.default_rng(0), np.indices((2 * SIDE, 2 * SIDE)) * PIXEL / 2
    leafy = np.cos((x + 0.3 * y) * 2 * np.pi / spacing) + rng.normal(0, 0.4, x.shape) > 0
    field = np.where(leafy, *np.reshape([[70, 120, 55], [150, 125, 100]], (2, 3, 1, 1)))
    assert not len(map_crowns(field * rng.normal(1, 0.06, x.shape), PIXEL / 2))
