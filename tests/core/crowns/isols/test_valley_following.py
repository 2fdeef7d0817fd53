import numpy as np

from crownwise.core.crowns.isols.valley_following import ValleyRules, follow_valleys


def test_a_valley_parts_two_isols_and_shade_and_slivers_are_left_out():
    band = np.outer([0.9, 1, 0.9], [5, 9, 6, 4, 7, 8, 6, 0, 9, 0]).astype(np.float32)
    isols = follow_valleys(band, ValleyRules(shade=1, sigma=0, gap=1, reach=9))
    assert isols.tolist() == [[1, 1, 1, 0, 2, 2, 2, 0, 0, 0]] * 3


def test_a_shoulder_with_no_valley_stays_with_its_crown_unless_the_gap_is_closed():
    band = np.tile(np.array([5, 5, 5, 5, 5, 5, 6, 7, 8], np.float32), (6, 1))
    counts = [follow_valleys(band, ValleyRules(1, 0, gap, 20)).max() for gap in (2, 10)]
    assert counts == [1, 2]
