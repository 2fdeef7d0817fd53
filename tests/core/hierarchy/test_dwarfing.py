import numpy as np

from crownwise.core import Progress
from crownwise.core.hierarchy import AdditiveLinkage, agglomerate


def test_a_star_merges_in_few_rounds_and_in_the_same_order():
    lengths = np.random.default_rng(0).random(500)
    edges = np.zeros(500, int), np.arange(1, 501)
    linkage = AdditiveLinkage(lambda _a, _b, length: length, np.zeros(501), lengths)
    exact, exact_distances = agglomerate(501, *edges, linkage)
    rounds = []
    tree, distances = agglomerate(501, *edges, linkage, Progress(rounds.append), dwarfing=8)
    assert len(rounds) < 20
    assert np.array_equal(tree.parent, exact.parent)
    assert np.array_equal(distances, exact_distances)
