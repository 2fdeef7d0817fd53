import math

import numpy as np
import pytest
from literal_merging import Reference, random_isols

from crownwise.core import CrownwiseError
from crownwise.core.crowns import ArrayIsols, Termination, link_isols, merge_published
from crownwise.core.crowns.published.merging import terminate
from crownwise.core.crowns.published.parameters import PARAMETER_NAMES, node_parameters
from crownwise.core.crowns.published.runs import open_valleys
from crownwise.core.hierarchy import Hierarchy
from crownwise.core.raster.tiling import Engine

FOUR = np.array(
    [
        [1, 1, 0, 2, 2],
        [1, 1, 0, 2, 2],
        [0, 0, 0, 0, 0],
        [3, 3, 0, 4, 4],
        [3, 3, 0, 4, 4],
    ]
)


def test_four_isols_worked_on_paper():
    # Side by side, two ISOLs have 2 links of 1 pixel. Across the centre they have 3 links, of 2,
    # 1 and 2 pixels, which cover the centre and its four neighbours.
    _, links = link_isols(ArrayIsols(FOUR))
    assert list(zip(links.first, links.second)) == [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
    assert links.n_links.tolist() == [2, 2, 3, 3, 2, 2]
    assert links.area.sizes.tolist() == [2, 2, 5, 5, 2, 2]

    # 1 + 2 wins the tie, and is then 6 from either other ISOL, so 3 + 4 follows. The last merge
    # has 10 links of 14 pixels in all, whose union is the middle row and 2 pixels more.
    merging = merge_published(links)
    assert merging.tree.parent.tolist() == [4, 4, 5, 5, 6, 6, 6]
    assert merging.parameters.a_merge[4:].tolist() == [2, 2, 7]
    assert merging.parameters.lw_ratio[4:] == pytest.approx([1 / 2, 1 / 2, 1.4**2 / 7])
    assert merging.parameters.a_cumul[4:].tolist() == [2, 2, 9]
    assert merging.parameters.n_edge.tolist() == [4, 4, 4, 4, 8, 8, 16]

    # Every path runs 0, 2, 7, so all four break at the root, whose count is then the threshold.
    assert merging.breaks.tolist() == [0, 0, 0, 0, 0, 0, 4]
    assert (merging.threshold, merging.trimmed.any()) == (4, False)
    lower = terminate(merging.tree, merging.parameters, Termination(threshold=3))
    assert lower.crowns(2).tolist() == [4, 4, 5, 5]
    assert lower.crowns(3).tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("seed", range(16))
def test_equals_the_literal_reference(seed):
    labels, longest = random_isols(seed), [math.inf, 3, 7.5][seed % 3]
    reference = Reference(labels, longest)
    max_link = 0 if math.isinf(longest) else longest / 2
    isol_index, links = link_isols(ArrayIsols(labels, 0.5), max_link, Engine(5 + seed, 2))
    merging = merge_published(links)
    assert isol_index.ids.tolist() == reference.ids
    assert merging.tree.parent.tolist() == reference.parent
    expected = [reference.parameters(node) for node in range(len(merging.tree))]
    for name in PARAMETER_NAMES:
        assert merging.parameters.values(name) == pytest.approx([row[name] for row in expected])
    for parameter, denominator, equation, percent in [
        ("a_merge", None, 4, 25),
        ("lw_ratio", "a_cumul", 4, 25),
        ("a_merge", None, 3, 70),
        ("n_edge", "n_pix", 3, 40),
    ]:
        termination = Termination(parameter, denominator, equation, percent / 100)
        result = terminate(merging.tree, merging.parameters, termination)
        breaks, trimmed, groups = reference.terminate(parameter, denominator, equation, percent)
        assert result.breaks.tolist() == breaks
        assert np.flatnonzero(result.trimmed).tolist() == trimmed
        assert result.crowns(1).tolist() == groups


def test_parameters_of_a_tree_that_another_rule_built():
    _, links = link_isols(ArrayIsols(FOUR))
    parameters = node_parameters(Hierarchy(np.array([4, 4, 5, 3, 5, 5]), 4), links)
    assert parameters.a_merge[4:].tolist() == [2, 6]
    assert parameters.a_cumul[4:].tolist() == [2, 7]


def test_an_opened_valley_is_one_pixel_wide():
    labels = np.kron([[1, 2], [3, 4]], np.ones((3, 3), int))
    expected = labels.copy()
    expected[2] = expected[:, 2] = 0
    assert np.array_equal(open_valleys(labels), expected)


@pytest.mark.parametrize(
    ("labels", "parent"),
    [
        ([[0, 0]], []),
        ([[5]], [0]),
        ([[1, 0, 0], [0, 0, 2]], [0, 1]),
        ([[1], [0], [2]], [2, 2, 2]),
        ([[1, 0, 2]], [2, 2, 2]),
    ],
)
def test_scenes_with_next_to_nothing(labels, parent):
    merging = merge_published(link_isols(ArrayIsols(np.array(labels)))[1])
    assert merging.tree.parent.tolist() == parent
    assert not merging.trimmed.any()


def test_unlimited_links_on_a_huge_scene_are_refused_before_reading():
    huge = ArrayIsols(np.broadcast_to(0, (50_000, 50_000)))
    with pytest.raises(CrownwiseError, match=r"GB.*longest link to") as refusal:
        link_isols(huge)
    assert refusal.value.args[0].setting == "max_link"
    with pytest.raises(CrownwiseError, match="far off"):
        link_isols(ArrayIsols(np.broadcast_to(0, (10**7, 10**7))), 5)
