import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage
from shapely.geometry import Point, box

from crownwise.core import Progress
from crownwise.core.lidar import Stand, TreeRules, presume_trees
from crownwise.core.lidar.grid import grid_size, window_size
from crownwise.core.raster.scene import ArrayScene
from crownwise.core.raster.tiling import Engine

ROUGH = 12 + 30 * ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(90, 110)), 1.2)


def trees(heights, pixel=1.0, outline=None, tile=1024, **rules):
    """Returns rows of x, y, height and class."""
    stand = Stand("stand", outline or box(0, 0, *heights.shape[::-1]))
    found = presume_trees(ArrayScene(heights, pixel), [stand], TreeRules(**rules), Engine(tile, 2))
    return np.vstack([np.zeros((0, 4)), *(np.c_[t.xy, t.heights, t.classes] for t in found)])


def test_maxima_are_the_highest_points_of_their_windows():
    heights = ROUGH[:40, :50]
    rows, columns = np.indices(heights.shape)
    expected = [
        [c + 0.5, r + 0.5]
        for (r, c), h in np.ndenumerate(heights)
        if h >= 9 and h == heights[np.hypot(rows - r, columns - c) * 0.5 <= 1 + 0.1 * h].max()
    ]
    found = trees(heights, 0.5, radius=1, growth=0.1, min_height=9, dip=0)
    assert found[:, :2].tolist() == expected


def test_a_broad_crown_with_bumps_and_pits_is_one_tree_and_spires_as_close_are_several():
    rows, columns = np.indices((60, 60)) / 2

    def from_(y, x):
        return np.hypot(rows - y, columns - x)

    summits = [(15, 15, 25), (15, 19, 24.6), (11.5, 13, 24.4), (18.5, 13, 24.2)]
    broad = np.max([h - 0.25 * from_(y, x) ** 2 for y, x, h in summits], axis=0).clip(0)
    broad[30, 34] = 3  # A pit between the first two summits.
    spires = np.max([h - 3 * from_(y, x) for y, x, h in summits], axis=0).clip(0)
    assert len(trees(broad, 0.5, dip=0)) == len(trees(spires, 0.5)) == 4
    assert trees(broad, 0.5)[:, :3].tolist() == [[30.5, 30.5, 25]]


def test_flat_tops_and_upsampling_give_one_top_for_each_tree():
    rows, columns = np.indices((30, 60))
    cones = np.maximum(*(25 - 2 * np.hypot(rows - 14, columns - c) for c in (15, 42)))
    expected = [[15.5, 14.5], [42.5, 14.5]]
    for heights in (cones, cones.round(), np.minimum(cones, 15)):
        assert trees(heights)[:, :2].tolist() == expected
    assert (trees(np.kron(cones, np.ones((9, 9))), 1 / 9)[:, :2] / 9).tolist() == expected
    assert not len(trees(np.full((60, 60), 12.0)))


def test_the_flank_of_a_tree_outside_the_stand_is_no_top():
    outline = Point(50, 45).buffer(30)
    inside = [row for row in trees(ROUGH)[:, :3].tolist() if outline.contains(Point(row[:2]))]
    assert trees(ROUGH, outline=outline)[:, :3].tolist() == inside


def test_the_grid_takes_the_highest_pixel_of_each_cell():
    cells = ROUGH.reshape(9, 10, 11, 10).max(axis=(1, 3))
    found = trees(ROUGH, 0.5, on_grid=True, grid_size=5)
    rows, columns = found[:, 1].astype(int), found[:, 0].astype(int)
    assert len(found) == cells.size
    assert_array_equal(ROUGH[rows, columns], cells[rows // 10, columns // 10])


def test_the_two_steps_on_paper():
    assert [window_size(height) for height in (10, 20, 30)] == [12, 37, 73]
    patch = np.array([[20, 16.5, 9, 5.8], [16.1, 19, np.nan, 8.5]])
    assert grid_size([patch], side=2) == 4  # Drops of 3.5, 3.9, 1, 3.2 and 0.5.

    heights, messages = np.full((48, 48), 10.0), []
    heights[::12, ::12] = 15.5
    stands, rules = [Stand("A", box(0, 0, 48, 48))], TreeRules(on_grid=True)
    (found,) = presume_trees(
        ArrayScene(heights), stands, rules, progress=Progress(info=messages.append)
    )
    assert messages[0] == "A: window of 12 m, grid size 6 m."
    assert len(found.xy) == 64


def test_height_classes():
    _, _, heights, classes = trees(ROUGH).T
    assert_allclose(np.bincount(classes.astype(int))[1:], len(heights) / 4, atol=2)
    assert (np.diff(classes[np.argsort(heights)]) >= 0).all()
    low, high = np.sort(heights)[[10, 50]]
    classes = trees(ROUGH, breaks=(low, high))[:, 3]
    assert_array_equal(classes, 1 + (heights > low) + (heights > high))


@pytest.mark.parametrize("rules", [{}, {"on_grid": True}, {"on_grid": True, "grid_size": 7.3}])
@pytest.mark.parametrize("step", [0.01, 3])
def test_tiles_leave_no_seams(rules, step):
    heights = np.where(ROUGH < 3, np.nan, np.minimum(ROUGH, 18) // step * step)
    outline = Point(60, 40).buffer(55)
    whole = trees(heights, 1.5, outline, **rules)
    assert len(whole) > 30
    assert_array_equal(trees(heights, 1.5, outline, tile=17, **rules), whole)


@pytest.mark.parametrize(("pixel", "count"), [(1e-6, 1), (30, 4)])
def test_absurd_pixel_sizes(pixel, count):
    heights = np.zeros((5, 5))
    heights[::4, ::4] = [[5, 6], [7, 8]]
    assert len(trees(heights, pixel, radius=1e-5, growth=0)) == count
