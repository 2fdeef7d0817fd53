import pickle

import numpy as np
import pytest
from shapely.geometry import MultiPoint, Point, box

from crownwise.core.assessment import assess
from crownwise.core.counting import Training, crown_width, train_default, train_published
from crownwise.core.counting.clustering import blocks
from crownwise.core.counting.simulation import simulate_orchard
from crownwise.core.raster.scene import ArrayScene
from crownwise.core.raster.tiling import Engine


@pytest.fixture(scope="module")
def orchard():
    return simulate_orchard((220, 300))


def count(image, shapes, names, width=20, train=train_default, engine=Engine()):  # noqa: B008
    scene, training = ArrayScene(image), Training.named(shapes, names)
    target = training.classes.index("tree")
    counter = train(scene, training, target, crown_width(scene, training, target, width))
    return np.concatenate(list(counter.trees(engine)))


def f1(trees, crowns):
    return assess([Point(xy) for xy in trees[:, :2]], crowns).f1


def test_touching_crowns_are_parted_where_the_published_chain_joins_them(orchard):
    given = orchard.rgb, orchard.samples, orchard.classes
    assert f1(count(*given), orchard.crowns) > 0.97
    published = count(*given, train=train_published)
    assert f1(published, orchard.crowns) < 0.9
    assert (
        f1(published[published[:, 0] > 150], [c for c in orchard.crowns if c.centroid.x > 150])
        > 0.85
    )


@pytest.mark.parametrize("drawn", ["patches", "points", "one point", "crowns", "block"])
def test_any_way_of_drawing_works_without_a_diameter(orchard, drawn):
    others = [(s, name) for s, name in zip(orchard.samples, orchard.classes) if name != "tree"]
    targets = {
        "patches": orchard.samples[:10],
        "points": [MultiPoint([s.centroid for s in orchard.samples[:10]])],
        "one point": [orchard.samples[0].centroid],
        "crowns": orchard.crowns[::9],
        "block": [box(4, 36, 125, 52)],
    }[drawn]
    shapes, names = zip(*others, *((shape, "tree") for shape in targets))
    assert f1(count(orchard.rgb, shapes, names, 0), orchard.crowns) > 0.9


def test_a_fruit_behind_a_leaf_is_one_fruit():
    y, x = np.indices((160, 240))
    image = np.zeros((3, 160, 240)) + np.array([60, 120, 50])[:, None, None]
    centres = [(30 + 45 * i, 30 + 50 * j) for j in range(3) for i in range(5)]
    for index, (a, b) in enumerate(centres):
        leaf = (np.abs(x - a) < 3) & (index >= 5)
        image[:, (np.hypot(x - a, y - b) < 12) & ~leaf] = np.array([[240], [140], [20]])
    image += np.random.default_rng(0).normal(0, 6, image.shape)
    shapes = [Point(c).buffer(6) for c in centres[:5]] + [
        Point(a + 20, 55).buffer(4) for a, _ in centres
    ]
    given = image, shapes, ["tree"] * 5 + ["leaf"] * 15
    assert f1(count(*given, 24), [Point(c).buffer(12) for c in centres]) == 1
    assert len(count(*given, 24, train_published)) > 20


@pytest.mark.parametrize("zoom", [1, 3])
def test_tiles_and_workers_change_nothing(orchard, zoom):
    image = orchard.rgb.repeat(zoom, 1).repeat(zoom, 2).astype(float)
    image[:, 90:99, 100:160] = np.nan
    shapes = [Point(np.array(s.centroid.coords[0]) * zoom) for s in orchard.samples]
    whole = count(image, shapes, orchard.classes, 20 * zoom)
    assert f1(whole / zoom, orchard.crowns) > 0.95
    assert np.array_equal(
        count(image, shapes, orchard.classes, 20 * zoom, engine=Engine(83, 2)), whole
    )


def test_the_published_chain_leaves_no_seams_between_blocks(orchard, monkeypatch):
    given = orchard.rgb, orchard.samples, orchard.classes, 20, train_published
    whole = count(*given)
    monkeypatch.setattr(blocks, "_BLOCK_SIDE", 110)
    parted = count(*given)
    # Rows of touching crowns in the west are longer than a block's margin.
    assert np.array_equal(parted[parted[:, 0] > 150], whole[whole[:, 0] > 150])


@pytest.mark.parametrize("train", [train_default, train_published])
def test_the_work_can_be_sent_to_another_process(orchard, train):
    training = Training.named(orchard.samples, orchard.classes)
    counter = train(ArrayScene(orchard.rgb), training, training.classes.index("tree"), 20)
    (window,) = counter.windows(1024)
    sent = pickle.loads(pickle.dumps(counter.find))
    assert np.array_equal(sent(0.5, window), counter.find(0.5, window))
    assert sorted(sent(0.5, window).tolist()) == sorted(next(counter.trees()).tolist())
