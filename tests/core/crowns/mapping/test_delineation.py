import numpy as np
import pytest

from crownwise.core.crowns import choose_rules, delineate_tiles
from crownwise.core.crowns.isols.valley_following import follow_valleys
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.raster.scene import ArrayScene
from crownwise.core.raster.tiling import Engine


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
