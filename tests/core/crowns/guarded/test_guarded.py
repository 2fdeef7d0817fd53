from collections import defaultdict
from itertools import product

import numpy as np
import pytest

from crownwise.core.crowns import ArrayIsols, link_isols, merge_guarded, plan_crowns
from crownwise.core.crowns.guarded.adjacency import joined_regions, measure_regions
from crownwise.core.crowns.guarded.cut import CROWN_COST, LEAST_LIKENESS, optimal_cut
from crownwise.core.hierarchy import Hierarchy
from crownwise.core.raster.scene import ArrayScene, Window
from crownwise.core.raster.tiling import Engine, tile_windows


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("tile_size", [4, 20])
def test_region_sums_equal_a_loop_over_the_pixels(seed, tile_size):
    rng = np.random.default_rng(seed)
    labels, plane = rng.integers(0, 5, (7, 9)), rng.random((7, 9))
    inside, outline = np.zeros((5, 5)), np.zeros((5, 3))
    border = defaultdict(lambda: np.zeros(3))
    for (y, x), label in np.ndenumerate(labels):
        inside[label] += 1, x, y, x * x + y * y, plane[y, x]
        for r, c in ((y - 1, x), (y + 1, x), (y, x - 1), (y, x + 1)):
            on_image = 0 <= r < 7 and 0 <= c < 9
            other, beyond = (labels[r, c], plane[r, c]) if on_image else (0, plane[y, x])
            side = np.array([1, other == 0, (plane[y, x] + beyond) / 2])
            outline[label] += side * (other != label)
            if 0 < label < other:
                border[label - 1, other - 1] += side

    window = Window(0, 0, 7, 9)
    tiles = [
        measure_regions(labels, 4, [plane], [plane], window, tile)
        for tile in tile_windows(labels.shape, tile_size)
    ]
    regions = joined_regions(tiles, [np.arange(4)] * len(tiles), 4)
    assert np.allclose(regions.inside, inside[1:])
    assert np.allclose(regions.outline, outline[1:])
    assert list(zip(regions.first, regions.second)) == sorted(border)
    assert np.allclose(regions.border, [border[pair] for pair in sorted(border)])


@pytest.mark.parametrize("seed", range(20))
def test_the_cut_is_the_best_of_all_cuts(seed):
    rng = np.random.default_rng(seed)
    parent, roots, children = list(range(9)), list(range(9)), {}
    for node in range(9, 9 + rng.integers(0, 9)):
        children[node] = [roots.pop(rng.integers(len(roots))) for _ in range(2)]
        parent[children[node][0]] = parent[children[node][1]] = node
        parent.append(node)
        roots.append(node)
    likeness = rng.random(len(parent)) ** 2

    def cuts(node):
        below = product(*map(cuts, children[node])) if node in children else []
        return [[node], *(left + right for left, right in below)]

    def gain(nodes):
        return sum(max(likeness[node], LEAST_LIKENESS) - CROWN_COST for node in nodes)

    tree = Hierarchy(np.array(parent), 9)
    best = [node for root in roots for node in max(cuts(root), key=gain)]
    assert set(tree.groups(optimal_cut(tree, likeness))) == set(best)


def two_domes():
    """Two crowns of 20 pixels that just touch: their heights, and which one each pixel is in."""
    y, x = np.indices((30, 50))
    distance = np.hypot(y - 14.5, np.abs(x - 24.5) - 9.5)
    heights = np.where(distance < 10, 20 - distance**2 / 10, 0)
    return heights, np.where(distance < 10, 1 + (x > 24), 0)


def merge(labels, heights, tile_size=1024):
    isols, engine = ArrayIsols(labels), Engine(tile_size)
    isol_index, links = link_isols(isols, 5, engine)
    surface = None if heights is None else plan_crowns(ArrayScene(heights), 20)
    merging = merge_guarded(isols, isol_index, links, surface, 20, engine=engine)
    return dict(zip(isol_index.ids, merging.crowns(2)))


@pytest.mark.parametrize("with_surface", [True, False])
@pytest.mark.parametrize("valleys", [True, False])
@pytest.mark.parametrize("tile_size", [16, 1024])
def test_quarters_become_their_crowns_and_no_more(with_surface, valleys, tile_size):
    heights, crown = two_domes()
    y, x = np.indices(crown.shape)
    labels = np.where(crown, 4 * crown + (y > 14) + 2 * (np.abs(x - 24.5) > 10), 0)
    if valleys:
        labels[15] = labels[:, [14, 35]] = 0
    nodes = merge(labels, heights if with_surface else None, tile_size)
    assert len(set(nodes.values())) == 2
    assert len({(isol // 4, node) for isol, node in nodes.items()}) == 2


@pytest.mark.parametrize("with_surface", [True, False])
def test_whole_crowns_are_left_alone(with_surface):
    heights, crown = two_domes()
    assert merge(crown, heights if with_surface else None) == {1: 0, 2: 1}
