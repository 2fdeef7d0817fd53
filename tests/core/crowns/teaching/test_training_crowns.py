import numpy as np
import pytest
from shapely.geometry import Point, box

from crownwise.core.crowns.prediction.targets import OFFSET_X
from crownwise.core.crowns.teaching import TrainingCrowns
from crownwise.core.crowns.teaching.fine_tuning import is_clear_gain
from crownwise.core.crowns.teaching.sample import _VIEWS, _turn_cells, _turned, _wanted
from crownwise.core.runtime.progress import SILENT

CROWNS = [Point(x, y).buffer(5) for x in (10, 30, 50, 70, 300, 320) for y in (10, 30)]


def test_the_inferred_area_has_the_gaps_but_not_the_way_between_patches():
    area = TrainingCrowns.of(CROWNS, [], (100, 400), SILENT).area
    assert all(area.covers(shape) for shape in [*CROWNS, Point(20, 20), Point(310, 20)])
    assert not any(area.intersects(Point(xy)) for xy in [(180, 20), (40, 45)])


def test_the_parts_are_strips_with_as_many_crowns_each():
    training = TrainingCrowns.of(CROWNS, [], (100, 400), SILENT)
    parts = training.parts_at(np.array([crown.centroid.coords[0] for crown in CROWNS]))
    assert parts.tolist() == [0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3]


def test_a_tally_worked_on_paper():
    training = TrainingCrowns.of(CROWNS, [box(0, 0, 350, 50)], (100, 400), SILENT)
    false, outside = Point(150, 20).buffer(5), Point(150, 80).buffer(5)
    assert training.tally([*CROWNS[:9], false, outside]).sum(axis=0).tolist() == [2 * 9, 12 + 10]


def test_only_a_clear_gain_counts():
    def tally(matched, missed):
        return np.array([[2, 2]] * matched + [[0, 1]] * missed, float)

    assert is_clear_gain(tally(60, 40), tally(70, 30))
    assert not is_clear_gain(tally(600, 400), tally(610, 390))
    assert not is_clear_gain(tally(6, 6), tally(7, 5)[::-1])


@pytest.mark.parametrize("view", _VIEWS)
def test_turned_answers_are_those_of_the_turned_crown(view):
    def answers(owners):
        rows, columns = np.nonzero(owners)
        bounds = [columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]
        return _wanted(owners, np.array([bounds]), False)[0]

    owners = np.pad(np.tri(4, 7, 3, dtype=int), [(1, 4), (2, 0)])
    rows, columns = np.nonzero(owners)
    maps = answers(owners)[rows, columns]
    cells = _turn_cells(rows, columns, maps, owners.shape, *view)
    assert np.ptp(maps[:, OFFSET_X]) > 1
    assert maps == pytest.approx(answers(_turned(owners, *view))[cells])
