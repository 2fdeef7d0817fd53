import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from shapely.geometry import LineString, Point, box

from crownwise.core import CrownwiseError
from crownwise.core.assessment import assess, in_area, matching


def test_a_case_worked_on_paper():
    reference = [box(x, 0, x + 4, 4) for x in (0, 10, 20, 24, 28, 40)]
    found = [
        box(1, 0, 5, 4),  # shares 12 of 20
        *(box(10, y, 14, y + 1.25) for y in (0, 1.25, 2.5)),
        box(20, 0, 32, 4),
        box(50, 0, 54, 4),
    ]
    result = assess(found, reference)
    assert result.status.tolist() == ["matched", "split", "split", "split", "merged", "extra"]
    assert (result.iou[0], result.distance[0]) == (0.6, 1)
    assert result.missed.tolist() == [1, 2, 3, 4, 5]
    assert (result.n_splits, result.n_merges, result.count_error) == (1, 1, 0)
    fewer = assess(found[:2], reference)
    assert (fewer.precision, fewer.recall, fewer.f1) == (1 / 2, 1 / 6, 1 / 4)
    assert fewer.count_error == pytest.approx(-2 / 3)


def test_the_largest_matching_beats_the_nearest_pair():
    result = assess([Point(0, 0), Point(7, 0)], [Point(1, 0), Point(-6, 0)])
    assert result.partner.tolist() == [1, 0]


def test_boxes_are_detected():
    disc, square = [Point(0, 0).buffer(1)], [box(-1, -1, 1, 1)]
    assert assess(disc, square).iou[0] == 1
    assert assess(disc, square, boxes=False).iou[0] == pytest.approx(np.pi / 4, abs=0.01)
    assert not assess(square, disc).by_boxes


def scattered(rng, kind):
    rows = zip(rng.uniform(0, 40, (40, 2)), rng.lognormal(1, 0.4, 40))
    return [Point(xy) if kind == "point" else Point(xy).buffer(size, 3) for xy, size in rows]


def can_match(a, b):
    if a.area and b.area:
        return a.intersection(b).area / a.union(b).area >= 0.2
    return a.intersects(b) if a.area or b.area else a.distance(b) <= 6


@pytest.mark.parametrize("dense_cells", [0, 10**6])
@pytest.mark.parametrize("ours", ["point", "crown"])
@pytest.mark.parametrize("theirs", ["point", "crown"])
def test_agrees_with_trying_every_pair(monkeypatch, ours, theirs, dense_cells):
    monkeypatch.setattr(matching, "_LARGEST_DENSE_CELLS", dense_cells)
    for rng in map(np.random.default_rng, range(2)):
        found, reference = scattered(rng, ours), scattered(rng, theirs)[:33]
        allowed = np.array([[can_match(a, b) for b in reference] for a in found])
        result = assess(found, reference, iou=0.2)
        assert result.n_matched == allowed[linear_sum_assignment(allowed, maximize=True)].sum() > 5
        matched = np.flatnonzero(result.partner >= 0)
        assert allowed[matched, result.partner[matched]].all()
        assert len(result.missed) == len(reference) - len(matched)
        assert assess(found, found).partner.tolist() == list(range(40))


def test_stems_reveal_merges_and_points_reveal_splits():
    crown, points = [box(0, 0, 4, 4)], [Point(0, 0), Point(2, 2), Point(9, 9)]
    assert assess(points, crown).status.tolist() == ["split", "matched", "extra"]
    assert (assess(crown, points).n_merges, assess(crown, points).partner[0]) == (1, 1)


@pytest.mark.parametrize("trees", [[], [Point(0, 0)], [box(0, 0, 1, 1)]])
def test_nothing_on_one_side(trees):
    assert assess([], trees).f1 == assess(trees, []).f1 == 0


@pytest.mark.parametrize("trees", [[Point(0, 0), box(0, 0, 1, 1)], [LineString([(0, 0), (1, 1)])]])
def test_other_shapes_are_refused(trees):
    with pytest.raises(CrownwiseError, match="all polygons"):
        assess(trees, [Point(0, 0)])


def test_half_of_a_crown_has_to_lie_in_the_area():
    area = [box(0, 0, 5, 10), box(4, 0, 10, 10)]
    shapes = [box(3, 0, 7, 1), box(8, 0, 12, 1), box(9, 0, 12, 1), Point(10, 5), Point(11, 5)]
    assert in_area(shapes, area).tolist() == [True, True, False, True, False]
