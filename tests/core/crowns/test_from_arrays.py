import doctest
import importlib

import numpy as np
import pytest
from shapely.geometry import Point

from crownwise.core import ArrayScene, CrownwiseError, Engine, crowns
from crownwise.core.crowns import map_crowns, map_tiles, merge_isols, plan_crowns
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.geometry.shapes import contains_xy


@pytest.fixture(scope="module")
def stand():
    return simulate_stand(40, pixel_size=0.2)


def assert_consistent(found, pixel_size):
    areas = np.array([polygon.area for polygon in found.polygons])
    assert np.allclose(found.areas, areas * pixel_size**2)
    assert len(found.n_isols) == len(found.likeness) == len(found)
    y, x = np.indices(found.labels.shape) + 0.5
    for label, polygon in enumerate(found.polygons, 1):
        surely, maybe = (contains_xy(polygon.buffer(slack), x, y) for slack in (-1e-6, 1e-6))
        assert surely.any() and (surely <= (found.labels == label)).all()
        assert ((found.labels == label) <= maybe).all()


def test_the_examples_in_the_docstrings_run():
    public = [ArrayScene, *(getattr(crowns, name) for name in crowns.__all__)]
    modules = map(importlib.import_module, sorted({each.__module__ for each in public}))
    failed, tried = np.sum([tuple(doctest.testmod(module)) for module in modules], axis=0)
    assert tried and not failed


@pytest.mark.parametrize("diameter", [4, 7])
def test_labels_polygons_and_measures_agree_over_tiles_and_coarser_pixels(stand, diameter):
    found = map_crowns(stand.heights[:-1, :-3], 0.2, diameter=diameter, engine=Engine(tile_size=64))
    assert len(found) > 10 and found.labels.shape == stand.heights[:-1, :-3].shape
    assert_consistent(found, 0.2)
    assert all(polygon.contains(Point(top)) for polygon, top in zip(found.polygons, found.tops))


def test_bands_may_come_last(stand):
    first = map_crowns(stand.rgb, 0.2, diameter=6)
    last = map_crowns(np.dstack(stand.rgb), 0.2, diameter=6)
    assert len(first) > 10 and np.array_equal(first.labels, last.labels)
    assert ArrayScene(np.zeros((5, 6, 30)), bands_last=True).n_bands == 30


def test_a_mask_is_nodata(stand):
    hidden = np.zeros(stand.rgb.shape, bool)
    hidden[1, :, :90] = True
    masked = map_crowns(np.ma.array(stand.rgb, mask=hidden), 0.2, diameter=6)
    blanked = map_crowns(np.where(hidden[1], np.nan, stand.rgb), 0.2, diameter=6)
    assert len(masked) > 5 and not masked.labels[:, :90].any()
    assert np.array_equal(masked.labels, blanked.labels)


@pytest.mark.parametrize("nothing", [np.full((30, 40), np.nan), np.ma.masked_all((30, 40), int)])
def test_no_data_gives_no_crowns(nothing):
    assert not list(map_tiles(plan_crowns(ArrayScene(nothing))))
    for found in map_crowns(nothing, 1), merge_isols(nothing, 1):
        assert (len(found), found.labels.shape, found.labels.any()) == (0, (30, 40), False)


@pytest.mark.parametrize("method", ["guarded", "published"])
def test_merging_keeps_every_isol_whole_in_one_crown(stand, method):
    pieces = map_crowns(stand.heights, 0.2, diameter=2).labels.astype(np.int64) * (2**33 + 1)
    found = merge_isols(pieces, 0.2, surface=stand.heights, method=method, min_isols=2, diameter=6)
    pairs = set(zip(pieces[pieces > 0], found.labels[pieces > 0]))
    assert len(found) < len(pairs) == len(np.unique(pieces)) - 1 == found.n_isols.sum()
    assert found.labels[pieces > 0].all()
    assert_consistent(found, 0.2)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: map_crowns(np.ones(5), 1), "not a raster"),
        (lambda: map_crowns(np.ones((5, 5)), -0.5), "pixel size"),
        (lambda: merge_isols(np.full((5, 5), 0.5), 1), "whole numbers"),
        (lambda: merge_isols(np.ones((5, 5)), 1, method="best"), "'best'"),
        (lambda: merge_isols(np.ones((5, 5)), 1, surface=np.ones((4, 5))), "rows and columns"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(CrownwiseError, match=words):
        call()
