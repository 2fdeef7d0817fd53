import numpy as np

from crownwise.core.counting.detection.overruling import overrule

ROW = np.array([[0.0, 0], [10, 0], [20, 0], [30, 0]])


def test_clicks_drop_false_points_and_add_missed_trees():
    dropped, missed = overrule(ROW, np.array([[2, 1], [40, 0]]), np.array([[21, 0], [10, 4]]))
    assert (dropped.tolist(), missed.tolist()) == ([False, False, True, False], [False, True])


def test_with_nothing_counted_every_sample_is_missed():
    dropped, missed = overrule(ROW[:0], ROW[:1], ROW[:0])
    assert (dropped.tolist(), missed.tolist()) == ([], [True])
