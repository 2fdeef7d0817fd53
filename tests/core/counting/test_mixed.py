import pickle
from functools import partial

import numpy as np
import pytest
from scipy.spatial import cKDTree
from shapely.geometry import Point, box

from crownwise.core import ArrayScene, Progress
from crownwise.core.assessment import assess
from crownwise.core.counting import Training, train_default
from crownwise.core.counting.from_crowns import mixed
from crownwise.core.counting.simulation import PIXEL_SIZE, simulate_orchard
from crownwise.core.crowns import plan_crowns
from crownwise.core.raster.tiling import Engine

ORCHARD = simulate_orchard((130, 200))
SCENE = ArrayScene(ORCHARD.rgb, PIXEL_SIZE)
TREES = np.array([crown.centroid.coords[0] for crown in ORCHARD.crowns])
TRACK, HEDGE = [(100, 60), (100, 100)], [(30, 11), (150, 11)]


def learn(*extra, scene=SCENE):
    shapes, names = zip(*zip(ORCHARD.samples, ORCHARD.classes), *extra)
    training = Training.named(shapes, names)
    return train_default(scene, training, training.classes.index("tree"), 20).learnt


@pytest.fixture(scope="module")
def plan():
    return plan_crowns(SCENE, 4)


@pytest.fixture
def offer(monkeypatch):
    """Gives the checks known crowns, so that they can be judged whatever the network's weights."""

    def set_crowns(xy, confidence=0.9, radius=10):
        table = np.column_stack([xy, *np.broadcast_arrays(confidence, radius, xy[:, 0])[:2]])
        monkeypatch.setattr(
            mixed, "crown_table", lambda _, __, least, ___: table[table[:, 2] > least]
        )

    return set_crowns


def tops(learnt, plan=None, **settings):
    return np.concatenate(list(mixed.checked_tops(learnt, plan, **settings)))


def same_places(trees, xy):
    return len(trees) == len(xy) and cKDTree(trees[:, :2]).query(xy)[0].max() < 0.01


def test_crowns_of_another_colour_are_dropped(offer):
    offer(np.vstack([TREES, TRACK, HEDGE]))
    assert same_places(tops(learn()), TREES)


def test_a_sample_on_a_false_point_removes_it_and_its_like(offer):
    rgb, (y, x) = ORCHARD.rgb.astype(float), np.indices(SCENE.shape)
    sampled = np.array([sample.centroid.coords[0] for sample in ORCHARD.samples[:10]])
    shrubs = np.flatnonzero(cKDTree(sampled).query(TREES)[0] > 1)[:5]
    for a, b in TREES[shrubs]:
        rgb[1, np.hypot(x - a, y - b) < 11] *= 1.2
    scene = ArrayScene(rgb, PIXEL_SIZE)
    offer(TREES)
    assert same_places(tops(learn(scene=scene)), TREES)
    clicked = [(Point(xy).buffer(4), "shrub") for xy in TREES[shrubs[:2]]]
    left = tops(learn(*clicked, scene=scene))
    assert len(shrubs) > 3 and same_places(left, np.delete(TREES, shrubs, axis=0))


@pytest.mark.parametrize("shape", [Point, lambda x, y: box(x - 1, y - 1, x + 14, y + 1)])
def test_a_sample_overrules_a_crown_that_looks_right(offer, shape):
    offer(TREES)
    assert same_places(tops(learn((shape(*TREES[3]), "soil"))), np.delete(TREES, 3, axis=0))


@pytest.mark.parametrize("least", [0.2, 0.5])
def test_a_sampled_tree_that_the_network_doubts_is_counted_once(offer, least):
    offer(TREES, confidence=np.where(np.arange(len(TREES)) == 3, 0.3, 0.9))
    twice = [(Point(TREES[3]), "tree")] * 2
    trees = tops(learn(*twice), least_confidence=least)
    assert same_places(trees, TREES) and np.count_nonzero(trees[:, 2] == 1) == 1


def choice(learnt, plan):
    said = []
    return mixed.choose_network(learnt, lambda _: plan, progress=Progress(info=said.append)), said


def test_an_orchard_is_left_to_the_samples(plan):
    chosen, (said,) = choice(learn(), plan)
    assert chosen is None and "evenly spaced" in said


def test_elsewhere_the_network_has_to_find_whole_crowns_of_mixed_sizes(offer, plan, monkeypatch):
    monkeypatch.setattr(mixed, "_EVEN_SPACING", 0)
    learnt, radii = learn(), np.resize([6, 14], len(TREES))
    for xy, radius, reason in (
        (TREES, radii, "vary in size"),
        (TREES, 10, "of one size"),
        (TREES, radii / 5, "into pieces"),
        (TREES[:2], 10, "too few"),
        (TREES[:0], 10, "0 of 10"),
    ):
        offer(xy, radius=radius)
        chosen, (said,) = choice(learnt, plan)
        assert reason in said and (chosen is plan) == (reason == "vary in size")


def test_the_networks_own_crowns_are_checked_alike_in_any_tiles(plan):
    checked = pickle.loads(pickle.dumps(partial(tops, learn(), plan)))
    whole = checked()
    assert assess([Point(xy) for xy in whole[:, :2]], ORCHARD.crowns).f1 > 0.7
    assert np.allclose(checked(engine=Engine(40, 2)), whole)
