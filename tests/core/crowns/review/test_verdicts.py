"""On paper: ISOLs 0 and 1 make node 6, and 2 and 3 make 7. Those make 8, with the sliver 4 node 9,
and with 5 node 10. The stored crowns are 9 and 5."""

from dataclasses import replace

import numpy as np
import pytest
from literal_merging import random_isols

from crownwise.core.crowns import ArrayIsols, Termination, link_isols, merge_published
from crownwise.core.crowns.published import Parameters, terminate
from crownwise.core.crowns.review import (
    Judge,
    Rule,
    Verdict,
    cut_again,
    excerpt,
    stored_cut,
    with_verdict,
)
from crownwise.core.hierarchy import Hierarchy

TREE = Hierarchy(np.array([6, 6, 7, 7, 9, 10, 8, 8, 9, 10, 10]), 6)


def crowns(verdicts, areas=(20, 20, 20, 20, 1, 50), min_isols=2):
    merging = terminate(TREE, Parameters(*[np.zeros(11)] * 5))
    merging = replace(merging, trimmed=np.arange(11) == 10)
    cut = stored_cut(merging, Rule(Termination(), min_isols), np.ones(6, bool))
    judge = Judge(cut, TREE.accumulate(np.array(areas)), lambda _: [5, 3, 0])
    return judge.outcome(cut, verdicts).crowns.tolist()


@pytest.mark.parametrize(
    ("verdicts", "expected"),
    [
        ({}, [9, 9, 9, 9, 9, 5]),
        ({10: True}, [10] * 6),
        ({10: False}, [9, 9, 9, 9, 9, 5]),
        ({9: False}, [6, 6, 7, 7, 7, 5]),
        ({9: False, 7: False}, [6, 6, 2, 3, 3, 5]),
        ({7: True}, [6, 6, 7, 7, 6, 5]),
        ({8: True}, [8, 8, 8, 8, -1, 5]),
        ({4: True}, [8, 8, 8, 8, 4, 5]),
        ({5: False, 0: False}, [-1, 9, 9, 9, 9, -1]),
        ({9: Verdict.NO_TREE}, [-1, -1, -1, -1, -1, 5]),
        ({6: Verdict.NO_TREE}, [-1, -1, 9, 9, 9, 5]),
    ],
)
def test_verdicts(verdicts, expected):
    assert crowns(verdicts) == expected


def test_the_parts_of_a_rejected_group_stay_whole_though_too_small_for_candidates():
    assert crowns({9: False}, min_isols=5) == [6, 6, 7, 7, 7, 5]


def test_a_group_that_has_only_slivers_to_lose_sheds_the_last():
    assert crowns({9: False}, areas=(60, 1, 1, 1, 1, 50)) == [8, 8, 8, 8, -1, 5]


def test_a_verdict_replaces_those_that_it_contradicts():
    earlier = {6: True, 7: False, 10: False, 5: True}
    assert with_verdict(TREE, earlier, 8, True) == {10: False, 5: True, 8: True}
    assert with_verdict(TREE, earlier, 8, False) == {**earlier, 8: False}
    assert with_verdict(TREE, earlier, 0, False) == {7: False, 10: False, 5: True, 0: False}
    assert with_verdict(TREE, earlier, 8, Verdict.NO_TREE) == {10: False, 5: True, 8: 2}
    assert with_verdict(TREE, {8: Verdict.NO_TREE}, 6, True) == {6: True}
    assert with_verdict(TREE, earlier, 7, None) == {6: True, 10: False, 5: True}


@pytest.fixture(scope="module")
def stored():
    merging = merge_published(link_isols(ArrayIsols(random_isols(2, (60, 60), 70)))[1])
    return stored_cut(merging, Rule(Termination(), 3), np.ones(merging.tree.n_leaves, bool))


@pytest.mark.parametrize("seed", range(20))
def test_verdicts_hold_under_every_cut_and_leave_no_sliver(stored, seed):
    random, tree, verdicts = np.random.default_rng(seed), stored.tree, {}
    areas = tree.accumulate(random.choice([1, 100], tree.n_leaves, p=[0.2, 0.8]))
    for node in random.choice(len(tree), 12).tolist():
        verdicts = with_verdict(tree, verdicts, node, bool(random.integers(2)))
    judge = Judge(
        stored, areas, lambda node: np.random.default_rng(node).permutation(tree.n_leaves)
    )
    for threshold in (0, 2, 5, 999):
        cut = cut_again(stored, Rule(Termination(threshold=threshold), 3))
        found = judge.outcome(cut, verdicts).crowns
        for node, accepted in verdicts.items():
            own = tree.leaves(node)
            if accepted:
                assert np.flatnonzero(found == found[own[0]]).tolist() == sorted(own)
            else:
                assert len(set(found[own])) > 1 or found[own[0]] < 0
        assert all(areas[n] >= 10 or verdicts.get(n) for n in set(found) - set(cut.nodes) - {-1})


def test_an_excerpt_on_paper():
    places = excerpt(TREE, TREE.path(0), 1, 9)
    assert sorted(places) == [0, 1, 2, 3, 4, 6, 7, 8, 9]
    assert [places[node] for node in (4, 0, 1, 6, 8, 9)] == [
        (0, 0),
        (1, 0),
        (2, 0),
        (1.5, 1),
        (2.5, 2),
        (1.25, 3),
    ]
    assert sorted(excerpt(TREE, TREE.path(0), 1, 4)) == [0, 1, 4, 6, 7, 8, 9]
    assert excerpt(Hierarchy(np.array([0]), 1), np.array([0]), 0, 9) == {0: (0, 0)}
