import numpy as np
from shapely.geometry import Point, box

from crownwise.core import Progress
from crownwise.core.classes import Footprints, Samples
from crownwise.core.classes.samples import label_crowns

# Three crowns 8 m wide and 20 m high, on pixels of 1 m.
CROWNS = Footprints.of_polygons([Point(x, 5).buffer(4) for x in (5, 15, 25)])
NAN = np.nan


def labels(shapes, classes, warnings=None, **sizes):
    shapes = [Point(s, 5) if np.isscalar(s) else s for s in shapes]
    progress = Progress() if warnings is None else Progress(warn=warnings.append)
    samples = Samples(shapes, classes, **{key: np.array(v, float) for key, v in sizes.items()})
    found = label_crowns(samples, CROWNS, 1, lambda some: np.full(len(some), 20), progress)
    return list(zip(found.crowns.tolist(), found.classes))


def test_the_largest_stem_under_a_crown_names_it():
    found = labels([4, 5, 6, 15, 16], ["fir", "fir", "oak", "ash", None], dbh=[20, 21, 45, 30, 50])
    assert found == [(0, "oak")]


def test_a_lone_stem_too_thin_or_too_short_for_its_crown_is_left_out():
    assert labels([5, 15, 25], "abc", dbh=[9, 30, 30], heights=[NAN, 8, 18]) == [(2, "c")]


def test_samples_that_disagree_or_miss_are_named():
    warnings = []
    found = labels([4, 6, 14, 15, 16, 10], ["a", "b", "a", "b", "a", "a"], warnings)
    assert found == [(1, "a")]
    assert "no crown are left out: 6." in warnings[0] and "left out: 1, 2." in warnings[1]


def test_spellings_and_numbers_are_one_class():
    assert labels([5, 15, 25], ["Chêne", " CHE\u0302NE", "Chêne"]) == list(enumerate(["Chêne"] * 3))
    assert labels([5, 15, 25], [1, 1.0, NAN]) == [(0, "1"), (1, "1")]


def test_a_polygon_is_a_crown_a_stand_a_patch_or_a_tree_that_is_not_mapped():
    assert labels([box(2, 1, 16, 9)], "a") == [(0, "a")]
    assert labels([box(0, -9, 20, 20)], "a") == [(0, "a"), (1, "a")]
    assert labels([box(26, 5, 27, 6)], "a") == [(2, "a")]
    assert labels([box(40, 0, 48, 8)], "a") == [(-1, "a")]
