import numpy as np
import pytest

from crownwise.core import ArrayScene, Progress
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.raster.survey import Kind, detect_kind, sample_patches, warn_if_terrain

Y, X = np.indices((160, 160)) / 2
NOISE = np.random.default_rng(0).normal(size=X.shape)
CANOPY = simulate_stand(80, seed=4, pixel_size=0.5).heights
CLOSED = np.maximum(CANOPY, 12 + NOISE / 2)
HILLS = 0.4 * X + 3 * np.sin(X / 11) * np.cos(Y / 14) + NOISE / 25
ONE_TREE = np.maximum(9 - ((X - 30) ** 2 + (Y - 50) ** 2), 0)


def kind_of(values):
    scene = ArrayScene(values, 0.5)
    return detect_kind(sample_patches(scene, Progress()), scene)


@pytest.mark.parametrize("canopy", [CANOPY, CLOSED], ids=["open", "closed"])
@pytest.mark.parametrize("land", [0 * X, X / 20, HILLS], ids=["level", "gentle", "hills"])
def test_a_surface_model_less_its_median_is_one_still(canopy, land):
    surface = canopy + land
    assert kind_of(surface - np.median(surface) - 1) is Kind.ELEVATIONS


def test_a_closed_forest_on_a_hillside_that_starts_at_zero_is_a_surface_model():
    assert kind_of(CLOSED + 0.4 * X - 11) is Kind.ELEVATIONS


CANOPY_MODELS = {
    "biased": CANOPY - 0.9 + NOISE / 5,
    "noisy": CANOPY + 0.7 * NOISE,
    "wavy": CANOPY + 0.5 * np.sin(X / 9) - 0.2,
    "pits": np.where(NOISE > 2, -4 * NOISE, CANOPY),
    "coded": np.where(NOISE > 1, -9, CANOPY),
    "forest's edge": np.where(X > 40, CLOSED + 15, 0),
    "treeless": np.abs(NOISE) / 10,
    "flat tops": np.where(X > 40, 20, 0),
}


@pytest.mark.parametrize("name", CANOPY_MODELS)
def test_canopy_models_stay_canopy_models(name):
    assert kind_of(CANOPY_MODELS[name]) is Kind.HEIGHTS


TERRAINS = {
    "coast": HILLS / 3,
    "mountain": 2 * HILLS + 1500,
    "cliff": HILLS + 300 + 20 * (X + 0.4 * Y > 50),
    "whole metres": np.round(2.5 * HILLS + 60),
    "holes": np.where(NOISE > 1.5, np.nan, HILLS + 300),
}


@pytest.mark.parametrize("name", TERRAINS)
def test_a_terrain_model_is_pointed_out(name):
    warnings = []
    assert kind_of(TERRAINS[name]) is Kind.ELEVATIONS
    assert warn_if_terrain(ArrayScene(TERRAINS[name], 0.5), Progress(warn=warnings.append))
    assert "terrain model" in warnings[0]


@pytest.mark.parametrize(
    ("trees", "lowest"), [(CANOPY, 2), (CLOSED, 2), (ONE_TREE, 2), (ONE_TREE / 4, 0.5)]
)
def test_land_with_trees_is_no_terrain_model(trees, lowest):
    assert not warn_if_terrain(ArrayScene(300 + HILLS / 2 + trees, 0.5), Progress(), lowest)
