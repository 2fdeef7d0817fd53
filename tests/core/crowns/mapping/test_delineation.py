import math

import numpy as np
import pytest
from scipy import ndimage

from crownwise.core.crowns import choose_rules, delineate_tiles
from crownwise.core.crowns.isols.basins import watershed
from crownwise.core.crowns.isols.valley_following import ValleyRules, follow_valleys
from crownwise.core.crowns.outlines.tops import highest_pixels
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.scene import ArrayScene
from crownwise.core.tiling import Engine


def walk_uphill(surface, row, column):
    while True:
        slope, step = max(
            (
                (surface[r, c] - surface[row, column]) / (math.hypot(r - row, c - column) or 1),
                (r, c),
            )
            for r in range(max(row - 1, 0), min(row + 2, surface.shape[0]))
            for c in range(max(column - 1, 0), min(column + 2, surface.shape[1]))
            if not np.isnan(surface[r, c])
        )
        if slope <= 0:
            return row * surface.shape[1] + column
        row, column = step


@pytest.mark.parametrize("seed", range(5))
def test_every_pixel_gets_the_top_that_a_walk_uphill_reaches(seed):
    rng = np.random.default_rng(seed)
    surface = ndimage.gaussian_filter(rng.normal(size=(20, 24)), 1).astype(np.float32)
    surface[rng.random(surface.shape) < 0.1] = np.nan
    labels, tops = watershed(surface)
    assert np.array_equal(labels == 0, np.isnan(surface))
    for row, column in np.argwhere(labels):
        assert tops[labels[row, column] - 1] == walk_uphill(surface, row, column)


def test_a_flat_top_is_one_hill_whose_highest_pixel_is_its_middle():
    surface = np.minimum(-np.hypot(*(np.indices((11, 11)) - 5)), -3).astype(np.float32)
    labels, _ = watershed(surface)
    assert (labels == 1).all()
    assert highest_pixels(labels, surface, 1).tolist() == [5 * 11 + 5]


def test_a_valley_parts_two_isols_and_shade_and_slivers_are_left_out():
    band = np.outer([0.9, 1, 0.9], [5, 9, 6, 4, 7, 8, 6, 0, 9, 0]).astype(np.float32)
    isols = follow_valleys(band, ValleyRules(shade=1, sigma=0, gap=1, reach=9))
    assert isols.tolist() == [[1, 1, 1, 0, 2, 2, 2, 0, 0, 0]] * 3


def test_a_shoulder_with_no_valley_stays_with_its_crown_unless_the_gap_is_closed():
    band = np.tile(np.array([5, 5, 5, 5, 5, 5, 6, 7, 8], np.float32), (6, 1))
    counts = [follow_valleys(band, ValleyRules(1, 0, gap, 20)).max() for gap in (2, 10)]
    assert counts == [1, 2]


def test_tiles_give_the_isols_of_the_whole_scene():
    stand = simulate_stand(60, pixel_size=0.3)
    scene = ArrayScene(stand.rgb[1], 0.3)
    rules = choose_rules(scene, diameter=4)
    expected = follow_valleys(stand.rgb[1].astype(np.float32), rules)
    labels, ids = np.zeros_like(expected), []
    for tile in delineate_tiles(scene, rules, Engine(tile_size=47, workers=2)):
        labels[tile.window.slices] = tile.labels
        ids += zip(tile.outlines.labels, tile.outlines.areas())
    assert expected.max() > 50
    assert len(set(zip(labels.ravel(), expected.ravel()))) == expected.max() + 1
    assert ids == list(enumerate(np.bincount(labels.ravel())))[1:]


def test_finer_pixels_do_not_join_crowns():
    stand = simulate_stand(36, seed=2, pixel_size=0.5)
    scene = ArrayScene(stand.heights.repeat(5, 0).repeat(5, 1), 0.1)
    count = sum(len(tile.outlines) for tile in delineate_tiles(scene, choose_rules(scene, 6)))
    assert count == pytest.approx(len(stand.is_conifer), rel=0.1)
