import numpy as np
import pytest
from scipy import ndimage
from shapely.geometry import Point

from crownwise.core import CrownwiseError, Progress
from crownwise.core.assessment import assess
from crownwise.core.crowns import map_tiles, plan_crowns
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.geometry.tracing import trace_outlines
from crownwise.core.raster.scene import ArrayScene
from crownwise.core.raster.tiling import Engine

GRASS, SOIL, LEAF, DARK_LEAF, DEAD = (
    (120, 160, 80),
    (170, 150, 125),
    (90, 130, 60),
    (50, 80, 40),
    (175, 172, 180),
)


@pytest.fixture(scope="module")
def stand():
    return simulate_stand(80, seed=3, pixel_size=0.3)


def crowns(values, pixel_size=0.3, diameter=6, examples=(), engine=None):
    plan = plan_crowns(ArrayScene(values, pixel_size), diameter, examples)
    tiles = map_tiles(plan, engine or Engine())
    return [crown for tile in tiles for crown in tile.outlines.geometries()]


def scattered_trees(ground, leaves, ground_grain=0.01):
    """Sixteen leafy discs of 20 pixels on even ground, and their outlines."""
    rng = np.random.default_rng(0)
    distance = np.hypot(*(np.indices((160, 160)) % 40 - 19.5))
    foliage = (1.1 - distance**2 / 400) * (1 + rng.normal(0, 0.15, distance.shape))
    floor = 1 + rng.normal(0, ground_grain, distance.shape)
    image = np.where(
        distance < 10, np.multiply.outer(leaves, foliage), np.multiply.outer(ground, floor)
    )
    return image, trace_outlines(ndimage.label(distance < 10)[0]).geometries()


@pytest.mark.parametrize(("kind", "least_f1"), [("rgb", 0.75), ("heights", 0.9), ("slope", 0.8)])
def test_a_simulated_stand_is_mapped(stand, kind, least_f1):
    slope = stand.heights + 800 + 0.1 * np.arange(len(stand.heights))
    values = slope if kind == "slope" else getattr(stand, kind)
    assert assess(crowns(values), trace_outlines(stand.labels).geometries()).f1 > least_f1


@pytest.mark.parametrize("kind", ["rgb", "heights"])
def test_crowns_do_not_depend_on_tiles_or_threads(stand, kind):
    values = getattr(stand, kind)
    whole, tiled = (crowns(values, 0.3, 2.5, (), e) for e in (Engine(), Engine(90, workers=2)))
    assert len(whole) > 100
    assert sorted(crown.wkb for crown in tiled) == sorted(crown.wkb for crown in whole)


@pytest.mark.parametrize(("ground", "leaves"), [(SOIL, LEAF), (GRASS, DARK_LEAF), (GRASS, DEAD)])
def test_trees_are_told_from_soil_and_grass(ground, leaves):
    image, truth = scattered_trees(ground, leaves)
    assert assess(crowns(image), truth).f1 > 0.9


@pytest.mark.parametrize("diameter", [None, 6])
@pytest.mark.parametrize("ground", [SOIL, (30, 40, 25)])
def test_crowns_with_no_texture_are_found(ground, diameter):
    distance = np.hypot(*(np.indices((160, 160)) % 40 - 19.5))
    shading = np.multiply.outer(LEAF, 1.1 - distance**2 / 300)
    image = np.where(distance < 10, shading, np.reshape(ground, (3, 1, 1)))
    assert assess(crowns(image, diameter=diameter), scattered_trees(SOIL, LEAF)[1]).f1 > 0.9


def test_colour_infrared_is_not_read_as_bare_ground():
    image, truth = scattered_trees((150, 150, 140), (190, 60, 80))
    assert assess(crowns(image), truth).f1 > 0.9


def test_a_black_collar_is_nodata(stand):
    framed = np.pad(stand.rgb, ((0, 0), (0, 0), (0, 200)))
    assert assess(crowns(framed), crowns(stand.rgb), iou=0.8).f1 > 0.9


def test_examples_give_the_diameter_and_find_odd_trees():
    image, truth = scattered_trees(GRASS, (60, 80, 90), ground_grain=0.15)
    assert plan_crowns(ArrayScene(image, 0.3), examples=truth[:5]).diameter == pytest.approx(6)
    assert assess(crowns(image, diameter=None, examples=truth[:5]), truth).f1 > 0.9


@pytest.mark.parametrize("pixel_size", [0.15, 0.4])
def test_the_diameter_is_estimated_and_reported(pixel_size):
    log, image = [], scattered_trees(SOIL, LEAF)[0]
    plan = plan_crowns(ArrayScene(image, pixel_size), progress=Progress(info=log.append))
    assert plan.diameter == pytest.approx(20 * pixel_size, rel=0.3)
    assert f"Estimated crown diameter: {plan.diameter:.2g} m" in log


@pytest.mark.parametrize("colour", [GRASS, SOIL, (0.5,), (950.0,)])
def test_a_scene_with_no_trees_has_no_crowns(colour):
    noise = np.random.default_rng(0).normal(0, 0.01, (len(colour), 90, 90))
    values = np.reshape(colour, (-1, 1, 1)) + noise * (100 if len(colour) == 3 else 1)
    assert crowns(values) == crowns(values, diameter=None) == []


def test_examples_off_the_raster_and_an_absurd_diameter_are_named(stand):
    with pytest.raises(CrownwiseError, match="No example"):
        crowns(stand.rgb, examples=[Point(-50, -50).buffer(5)])
    with pytest.raises(CrownwiseError, match="wider than the whole raster"):
        crowns(stand.rgb, diameter=600)
