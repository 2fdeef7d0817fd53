import math

import numpy as np
import pytest
from scipy import ndimage

from crownwise.core.crowns.isols.basins import watershed
from crownwise.core.crowns.outlines.tops import highest_pixels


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
