import numpy as np
import pytest

from crownwise.core.hierarchy import (
    AdditiveLinkage,
    Hierarchy,
    agglomerate,
    count_breaks,
    histogram_threshold,
    path_curves,
    trim,
)


def random_forest(seed):
    """Odd seeds give deep trees."""
    rng = np.random.default_rng(seed)
    n_leaves = int(rng.integers(1, 60))
    parent, tops = list(range(n_leaves)), list(rng.permutation(n_leaves))
    for _ in range(max(n_leaves - 1 - seed % 3, 0)):
        for pick in (-1 if seed % 2 else rng.integers(len(tops)), rng.integers(len(tops) - 1)):
            parent[tops.pop(pick)] = len(parent)
        tops.append(len(parent))
        parent.append(len(parent))
    return Hierarchy(np.array(parent), n_leaves), rng


@pytest.mark.parametrize("seed", range(12))
def test_whole_array_helpers_agree_with_walking_the_paths(seed):
    tree, rng = random_forest(seed)
    paths = [tree.path(node).tolist() for node in range(len(tree))]
    values = rng.integers(0, 9, (tree.n_leaves, 2))
    totals = tree.accumulate(values)
    for node in range(len(tree)):
        under = [leaf for leaf in range(tree.n_leaves) if node in paths[leaf]]
        assert sorted(tree.leaves(node)) == under
        assert totals[node].tolist() == values[under].sum(axis=0).tolist()
    first, second = rng.integers(len(tree), size=(2, 300))
    lowest = [min(set(paths[a]) & set(paths[b]), default=-1) for a, b in zip(first, second)]
    assert tree.common_ancestors(first, second).tolist() == lowest
    for clusters in (1, 5, 100):
        expected = min(max(clusters, tree.is_root.sum()), tree.n_leaves)
        assert len(set(tree.cut(clusters))) == expected


@pytest.mark.parametrize("equation", [3, 4])
@pytest.mark.parametrize("seed", range(12))
def test_break_counts_are_the_sum_over_the_paths(seed, equation):
    tree, rng = random_forest(seed)
    values = rng.integers(0, 12, len(tree)) + np.arange(len(tree)) ** 2 * (seed % 4 == 1)
    expected = np.zeros(len(tree), int)
    for leaf in range(tree.n_leaves):
        curves = path_curves(tree, values, leaf, equation)
        expected[curves.nodes] += curves.is_break
    assert count_breaks(tree, values, equation).tolist() == expected.tolist()


def test_curves_of_a_path_worked_on_paper():
    tree = Hierarchy(np.array([5, 5, 6, 7, 8, 6, 7, 8, 8]), 5)
    curves = path_curves(tree, np.array([0, 0, 0, 0, 0, 2, 4, 9, 10]), 0)
    assert curves.nodes.tolist() == [0, 5, 6, 7, 8]
    assert curves.differences[1:].tolist() == [2, 2, 5, 1]
    assert curves.maxima[1:].tolist() == [2, 2, 5, 5]
    assert curves.nodes[curves.is_break].tolist() == [7]
    trimmed = trim(tree, np.array([0, 0, 0, 0, 0, 0, 1, 3, 0]), 1)
    assert np.flatnonzero(trimmed).tolist() == [7, 8]
    assert tree.groups(trimmed).tolist() == [6, 6, 6, 3, 4]


@pytest.mark.parametrize(("share", "threshold"), [(0, 10), (0.25, 8), (0.7, 3), (1, 0)])
def test_threshold_ignores_nodes_without_breaks(share, threshold):
    assert histogram_threshold(np.append(np.zeros(50, int), np.arange(1, 11)), share) == threshold


def test_a_very_deep_tree_is_whole_array_work():
    n = 50_000
    merges = np.arange(n, 2 * n - 1)
    tree = Hierarchy(np.concatenate([[n], merges, merges[1:], merges[-1:]]), n)
    values = np.append(np.zeros(n), np.arange(1, n) ** 2)
    assert tree.sizes[-1] == n
    assert count_breaks(tree, values)[n + 1 : n + 3].tolist() == [2, 3]


def test_average_linkage_equals_scipy():
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist

    lengths = pdist(np.random.default_rng(0).random((40, 2)))
    average = AdditiveLinkage(lambda a, b, total: total / (a * b), np.ones(40), lengths)
    expected = linkage(lengths, "average")
    for share in (1, 0.1):
        tree, distances = agglomerate(40, *np.triu_indices(40, 1), average, share=share)
        assert distances[40:] == pytest.approx(expected[:, 2])
        assert (tree.parent[expected[:, :2].astype(int)] == np.arange(40, 79)[:, None]).all()


def test_a_merge_closer_than_its_children_still_follows_them():
    shrinking = AdditiveLinkage(lambda a, b, _: 1 / (a + b), np.ones(9), np.zeros((8, 0)))
    tree, _ = agglomerate(9, np.arange(8), np.arange(1, 9), shrinking)
    assert (tree.parent[:-1] > np.arange(16)).all()


def test_infinite_distances_and_empty_graphs_leave_a_forest():
    capped = AdditiveLinkage(lambda a, b, e: np.where(a + b > 2, np.inf, e), np.ones(3), np.ones(2))
    tree, _ = agglomerate(3, np.array([0, 1]), np.array([1, 2]), capped)
    assert tree.parent.tolist() == [3, 3, 2, 3]
    none = np.zeros(0, int)
    tree, distances = agglomerate(0, none, none, capped)
    assert len(count_breaks(tree, distances)) == len(tree.leaf_order) == len(tree.cut(1)) == 0
