import numpy as np
import pytest
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components, dijkstra, minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform

from crownwise.core import Progress
from crownwise.core.counting import Inconsistency, cluster_pixels
from crownwise.core.counting.clustering.clusters import inconsistent_edges
from crownwise.core.counting.clustering.spanning import spanning_tree
from crownwise.core.counting.clustering.verdicts import (
    OTHER,
    TREE,
    UNMARKED,
    mark_clusters,
    train_judge,
)


def speckle(seed):
    random = np.random.default_rng(seed)
    shape = [(1, 90), (70, 2), (24, 30), (18, 18)][seed % 4]
    mask = random.random(shape) < random.choice([0.02, 0.1, 0.3, 0.55])
    mask[0, :2] = mask[-1, -1] = True
    return mask


def graph(tree, kept=slice(None)):
    edges = (tree.lengths[kept], (tree.first[kept], tree.second[kept]))
    return coo_matrix(edges, (len(tree.rows),) * 2).tocsr()


def walk(tree, node, behind, depth):
    """The lengths of the edges up to `depth` steps onward."""
    lengths = []
    for edge in np.flatnonzero((tree.first == node) | (tree.second == node)) if depth else []:
        onward = tree.first[edge] + tree.second[edge] - node
        if onward != behind:
            lengths += [tree.lengths[edge], *walk(tree, onward, node, depth - 1)]
    return lengths


@pytest.mark.parametrize("seed", range(40))
def test_the_tree_is_as_short_as_one_from_all_pairs(seed):
    mask = speckle(seed)
    tree = spanning_tree(mask)
    reference = minimum_spanning_tree(squareform(pdist(np.argwhere(mask))))
    assert np.sort(tree.lengths) == pytest.approx(np.sort(reference.data))
    assert connected_components(graph(tree), directed=False)[0] == 1


@pytest.mark.parametrize("seed", range(8))
def test_strips_miss_no_long_edge(seed):
    random, mask = np.random.default_rng(seed), np.zeros((700, 12 + 9 * seed), bool)
    mask.flat[random.integers(0, mask.size, 3 + 4 * seed)] = True
    mask[: 40 * seed : 7, ::9] = True
    reference = minimum_spanning_tree(squareform(pdist(np.argwhere(mask))))
    assert np.sort(spanning_tree(mask).lengths) == pytest.approx(np.sort(reference.data))


@pytest.mark.parametrize("seed", range(12))
def test_cuts_and_measures_agree_with_a_literal_reading(seed):
    mask, rule = (
        speckle(seed),
        [Inconsistency(), Inconsistency(2, 1, 1.3), Inconsistency(1, 0, 1)][seed % 3],
    )
    tree, expected = spanning_tree(mask), []
    for a, b, length in zip(tree.first, tree.second, tree.lengths):
        sides = [s for s in (walk(tree, a, b, rule.depth), walk(tree, b, a, rule.depth)) if s]
        limits = [
            max(np.mean(s) + rule.deviations * np.std(s, ddof=len(s) > 1), rule.factor * np.mean(s))
            for s in sides
        ]
        expected.append(length > max(limits) + 1e-7)
    assert inconsistent_edges(tree, rule).tolist() == expected

    forest, clusters = graph(tree, ~np.array(expected)), cluster_pixels(mask, rule)
    assert clusters.labels.max() == sum(expected) + 1
    for label, measures in enumerate(clusters.measures, 1):
        nodes = np.flatnonzero(clusters.labels[mask] == label)
        part = forest[nodes][:, nodes]
        edges = part.data if part.nnz else [0]
        longest = dijkstra(part, directed=False).max()
        deviation = np.std(edges, ddof=len(edges) > 1)
        assert measures == pytest.approx([len(nodes), longest, np.mean(edges), deviation])


def test_on_a_grid_the_factor_decides():
    mask = np.zeros((5, 30), bool)
    mask[:, 0:5] = mask[:, 6:11] = mask[:, 13:18] = mask[2, 29] = True
    clusters = cluster_pixels(mask)
    assert clusters.measures[:, 0].tolist() == [50, 25, 1]
    assert clusters.measures[1].tolist() == [25, 8, 1, 0]
    assert clusters.centres[1].tolist() == [15.5, 2.5]
    assert len(cluster_pixels(mask & False).measures) == 0


def test_a_speck_in_a_target_sample_is_not_marked_a_tree():
    overlaps = np.array([[0, 0, 40], [0, 1, 2], [1, 2, 3], [1, 0, 1]])
    marks = mark_clusters(4, overlaps, np.array([True, False]))
    assert marks.tolist() == [TREE, UNMARKED, OTHER, UNMARKED]


def test_marks_teach_what_the_size_rule_cannot_know():
    random, warnings = np.random.default_rng(0), []
    sizes = np.repeat([80, 300], 20) * random.uniform(0.8, 1.2, 40)
    measures = np.column_stack([sizes, 1.6 * np.sqrt(sizes), np.ones(40), np.zeros(40)])
    marks = np.repeat([TREE, UNMARKED, OTHER, UNMARKED], [6, 14, 6, 14])
    judge = train_judge(measures, marks, 0, 1)
    assert (judge.confidence(measures) > 0.5).tolist() == [True] * 20 + [False] * 20

    rule = train_judge(measures[:20], marks[:20], 0, 1, Progress(warn=warnings.append))
    others = np.array([[300, 28, 1, 0], [3, 2, 1, 0], [100, 99, 1, 0], [5000, 120, 1, 0]])
    assert (rule.confidence(others) > 0.5).tolist() == [True, False, False, False]
    assert "size and shape rule" in warnings[0]
