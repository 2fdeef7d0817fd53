"""Worked on paper: ISOLs 0 and 1 make node 5, which with 2 makes 6; 3 and 4 make 7."""

from dataclasses import replace

import numpy as np
import pytest

from crownwise.core.crowns import Termination
from crownwise.core.crowns.guarded.cut import optimal_cut
from crownwise.core.crowns.published.merging import terminate
from crownwise.core.crowns.published.parameters import Parameters
from crownwise.core.crowns.review.cuts import Rule, crown_ids, crowns_by_cost, cut_again, stored_cut
from crownwise.core.crowns.review.reasons import reason
from crownwise.core.crowns.review.tops import crown_tops
from crownwise.core.crowns.review.verdicts import Judge
from crownwise.core.hierarchy import Hierarchy

TREE = Hierarchy(np.array([5, 5, 6, 7, 7, 6, 6, 7]), 5)
LIKENESS = np.array([0.2, 0.3, 0.6, 0.0, 0.0, 0.8, 0.7, 0.05])


@pytest.fixture
def stored():
    a_merge = np.array([0, 0, 0, 0, 0, 2, 9, 1])
    merging = terminate(TREE, Parameters(*[a_merge] * 5))
    merging = replace(merging, likeness=LIKENESS, trimmed=optimal_cut(TREE, LIKENESS, 0.2))
    return stored_cut(merging, Rule(Termination(), 2, 0.2), np.array([1, 1, 1, 0, 0], bool))


def test_gains_and_the_cost_at_which_a_merge_pays(stored):
    assert stored.gains[5:] == pytest.approx([0.5, -0.5, 0.1])
    assert cut_again(stored, replace(stored.rule, cost=0.75)).nodes.tolist() == [6, 6, 6, 7, 7]
    costs, crowns = crowns_by_cost(stored)
    assert crowns.tolist() == np.where(costs > 0.7, 1, 2).tolist()


@pytest.mark.parametrize(
    ("in_crown", "crowns"),
    [([1, 1, 1, 0, 0], [0, -1, 2, -1, -1]), ([1, 1, 1, 1, 1], [0, 1, 2, 3, 4])],
)
def test_a_lower_cost_leaves_out_the_pieces_that_the_run_would_have(stored, in_crown, crowns):
    """ISOL 1 is less like a crown than node 7, which only the first run left out."""
    likeness = np.array([0.7, 0.15, 0.6, 0.0, 0.0, 0.7, 0.1, 0.19])
    merging = replace(stored.merging, likeness=likeness, trimmed=optimal_cut(TREE, likeness, 0.2))
    stored = stored_cut(merging, stored.rule, np.array(in_crown, bool))
    assert stored.nodes.tolist() == [5, 5, 2, 7, 7]
    assert cut_again(stored, replace(stored.rule, cost=0)).crowns.tolist() == crowns
    assert cut_again(stored, replace(stored.rule, cost=1.3)).crowns[:3].tolist() == [6, 6, 6]


def test_unchanged_crowns_keep_their_ids(stored):
    ids = crown_ids(np.array([0, 1, 2, 7]), stored.nodes, np.array([4, 4, 9, 0, 0]))
    assert ids.tolist() == [10, 11, 9, 12]


def test_a_crown_has_the_top_of_its_highest_isol_or_else_its_stored_one(stored):
    nodes, crowns = np.array([5, 2, 7]), np.array([5, 5, 2, 7, 7])
    tops = np.array([[0, 0, 9], [1, 1, 12], [2, 2, 7], [3, 3, 5], [4, 4, np.nan]])
    assert crown_tops(nodes, crowns, stored.nodes, tops).tolist() == tops[1:4].tolist()
    tops[:, 2] = tops[0] = np.nan
    found = crown_tops(np.array([5, 2, 3]), np.array([5, 5, 2, 3, -1]), stored.nodes, tops)
    assert np.array_equal(found[:, 0], [1, 2, np.nan], equal_nan=True)


@pytest.mark.parametrize(
    ("rule", "leaf", "verdicts", "words"),
    [
        (None, 0, {}, "as one (likeness 0.80) than apart. The next larger group (0.70)"),
        (None, 2, {}, "(likeness 0.60) was left alone"),
        (None, 3, {}, "in no crown"),
        (None, 0, {5: False}, "you rejected"),
        (None, 0, {0: True}, "a crown by itself"),
        (None, 1, {0: True}, "your verdict on another part"),
        (None, 2, {2: False}, "in no crown, because you rejected it"),
        (None, 3, {7: True}, "you accepted"),
        (Rule(Termination(threshold=1), 2), 0, {}, "breaks, 2, is above the threshold of 1"),
        (Rule(Termination(threshold=1), 2), 2, {}, "left alone, because its first merge"),
        (Rule(Termination(threshold=1), 3), 0, {}, "has 2 ISOLs and a candidate needs 3"),
        (Rule(Termination(threshold=2), 2), 0, {}, "group of 3 ISOLs, because none"),
    ],
)
def test_reasons(stored, rule, leaf, verdicts, words):
    cut = cut_again(stored, rule or stored.rule)
    outcome = Judge(stored, TREE.sizes, lambda _: []).outcome(cut, verdicts)
    assert words in reason(cut, outcome, leaf, 1)
