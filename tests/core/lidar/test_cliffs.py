import numpy as np
import pytest
from numpy.testing import assert_array_equal

from crownwise.core import Engine, Progress
from crownwise.core.lidar import CanopyGrid, Returns
from crownwise.core.lidar.clouds.canopy import CanopyRules, model_canopy
from crownwise.core.lidar.clouds.cloud import sort_block, spool_blocks, survey_spool


def canopy(drop, stem, has_classes, tile_size=1000):
    """A wall along x = 30 m, and a row of trees of 20 m whose stems are at x = `stem`."""
    rng = np.random.default_rng(0)
    x, y = rng.uniform(0, 60, (2, 30_000))
    out = np.hypot(x - stem, y % 10 - 5)
    ground = 800 + drop * (x > 30)
    crown = 800 + drop * (stem > 30) + 20 - 2 * out
    is_tree = (out < 4) & (crown > ground) & (rng.random(len(x)) < 0.8)
    z = np.where(is_tree, crown, ground) + rng.normal(0, 0.03, len(x))
    block = sort_block(Returns(x, y, z, ~is_tree & has_classes, rng.random(len(x)) < 0.9))
    survey, warnings = survey_spool("", *spool_blocks([block]), Progress()), []
    grid = CanopyGrid.covering(survey, 0.5)
    heights, progress = np.zeros(grid.shape), Progress(warn=warnings.append)
    for tile in model_canopy([survey], grid, CanopyRules(), Engine(tile_size), progress):
        heights[tile.window.slices] = tile.heights
    return heights, warnings


@pytest.mark.parametrize("has_classes", [True, False])
@pytest.mark.parametrize(("drop", "stem"), [(25, 32.5), (10, 32.5), (25, 26.5), (10, 27)])
def test_trees_on_a_cliff_and_under_it_keep_their_heights(drop, stem, has_classes):
    heights, (warning,) = canopy(drop, stem, has_classes)
    assert heights.reshape(6, -1).max(axis=1) == pytest.approx([20] * 6, abs=1.5)
    assert "at cliffs" in warning


@pytest.mark.parametrize("has_classes", [True, False])
def test_a_bare_cliff_is_no_row_of_trees(has_classes):
    heights, warnings = canopy(25, 10, has_classes)
    assert heights[:, 40:].max() < 2 and not warnings


def test_tiles_agree_at_a_cliff():
    assert_array_equal(canopy(25, 32.5, True, 31)[0], canopy(25, 32.5, True)[0])
