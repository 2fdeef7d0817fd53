import numpy as np
import pytest
from shapely.geometry import MultiPolygon, Point, box

from crownwise.core import ArrayScene
from crownwise.core.classes import chips
from crownwise.core.classes.footprints import CELLS, Footprints


def test_masks_are_the_cells_that_shapely_finds_inside():
    ring = Point(50, 40).buffer(20).difference(Point(55, 40).buffer(6))
    shapes = [ring, MultiPolygon([box(0, 0, 3.1, 9), box(7.2, 2, 11, 4.1)])]
    crowns, steps = Footprints.of_polygons(shapes), (np.arange(CELLS) + 0.5) / CELLS
    for shape, mask, area in zip(shapes, crowns.masks, crowns.areas):
        left, top, right, bottom = shape.bounds
        xs, ys = left + steps * (right - left), top + steps * (bottom - top)
        assert mask.tolist() == [[shape.contains(Point(x, y)) for x in xs] for y in ys]
        assert area == pytest.approx(shape.area, rel=0.15)
    assert crowns.cover(np.array([(55, 40), (1, 8)])).tolist() == [False, True]


@pytest.mark.parametrize("most_values", [10**6, 2000, 10])
def test_chips_hold_the_pixels_under_their_cells_however_little_is_read(monkeypatch, most_values):
    monkeypatch.setattr(chips, "_MOST_VALUES", most_values)
    scene = ArrayScene(np.indices((60, 80)))
    boxes = np.array([(40, 50, 48, 58), (-4, 2, 4, 10), (10, 20, 18, 28)], float)
    rows, columns = chips.read_chips(scene, boxes, 4, 1, 0.5)
    assert rows[0, :, :, 0].tolist() == [[51, 53, 55, 57], [52, 53, 54, 55]]
    np.testing.assert_equal(columns[1:, 0, 0], [(np.nan, np.nan, 1, 3), (11, 13, 15, 17)])
