from itertools import combinations

import numpy as np
import pytest
from radar import SIGNATURES, agreement, same_partition, strips
from scipy import ndimage

from crownwise.core import Progress
from crownwise.core.polsar.clustering import cluster_pixels, cluster_segments, suitable_segments
from crownwise.core.polsar.contact import Contacts
from crownwise.core.polsar.index import Index, index_order
from crownwise.core.polsar.matrices import to_complex
from crownwise.core.polsar.pixels import usable_pixels
from crownwise.core.polsar.segmentation import segment
from crownwise.core.polsar.simulation import simulate_farmland, speckled
from crownwise.core.raster.tiling import Engine


def slow_merging(planes, weighted=True, spatial=False):
    """Returns the labels at every number of groups, merging the best of all pairs each time."""
    full = to_complex(planes)
    labels = np.arange(planes[0].size).reshape(planes[0].shape)
    known, levels = {}, {}

    def distance(a, b):
        if spatial and not (ndimage.binary_dilation(labels == a) & (labels == b)).any():
            return np.inf
        means = [full[labels == group].mean(axis=0) for group in (a, b)]
        weights = [np.sum(labels == group) if weighted else 1 for group in (a, b)]
        pooled = np.average(means, axis=0, weights=weights)
        return np.dot(weights, np.linalg.slogdet(pooled)[1] - np.linalg.slogdet(means)[1])

    while len(groups := np.unique(labels)) > 1:
        pairs = combinations(groups, 2)
        known = {pair: known[pair] if pair in known else distance(*pair) for pair in pairs}
        labels = np.where(np.isin(labels, min(known, key=known.get)), labels.max() + 1, labels)
        levels[len(groups) - 1] = labels
    return levels


def loss(planes, labels):
    """The log likelihood that is lost by giving each group one matrix."""
    full = to_complex(planes)
    pooled = sum(
        np.sum(labels == k) * np.linalg.slogdet(full[labels == k].mean(axis=0))[1]
        for k in np.unique(labels)
    )
    return pooled - np.linalg.slogdet(full)[1].sum()


def classes_of(planes):
    pixels = usable_pixels(planes)
    return cluster_segments(pixels, suitable_segments(len(pixels)))


@pytest.mark.parametrize(("weighted", "size"), [(True, 3), (False, 3), (True, 2)])
def test_small_images_cluster_exactly_as_all_pairs_do(weighted, size):
    planes = strips((6, 9), looks=4, size=size)[0]
    dendrogram = cluster_pixels(usable_pixels(planes), weighted=weighted)
    for count, expected in slow_merging(planes, weighted).items():
        assert same_partition(dendrogram.cut(count).labels, expected)


def test_small_images_segment_exactly_as_strict_merging_does():
    planes = strips((6, 9), looks=4)[0]
    dendrogram = segment(usable_pixels(planes), 54)
    for count, expected in slow_merging(planes, spatial=True).items():
        assert same_partition(dendrogram.cut(count).labels, expected)


def test_rounds_are_near_strict_merging_and_segments_are_connected():
    planes = strips((30, 36))[0]
    strict, rounds = (segment(usable_pixels(planes), 300, strict_up_to=n) for n in (2000, 0))
    assert same_partition(rounds.cut(3).labels, strict.cut(3).labels)
    for count in (300, 30):
        labels = rounds.cut(count).labels
        assert loss(planes, labels) == pytest.approx(loss(planes, strict.cut(count).labels), 0.02)
        assert [ndimage.label(labels == k + 1)[1] for k in range(labels.max())] == [1] * count


@pytest.mark.parametrize("weighted", [True, False])
def test_lists_are_near_all_pairs_with_any_number_of_threads(weighted):
    planes = strips((30, 36), looks=16)[0]
    pixels = usable_pixels(planes)
    exact = cluster_pixels(pixels, weighted=weighted)
    listed = cluster_pixels(pixels, 100, weighted=weighted)
    assert listed.tree.n_leaves == 100
    assert same_partition(listed.cut(3).labels, exact.cut(3).labels)
    assert loss(planes, listed.image) == pytest.approx(loss(planes, exact.cut(100).labels), 0.03)
    threaded = cluster_pixels(pixels, 100, weighted=weighted, engine=Engine(workers=3))
    assert np.array_equal(threaded.image, listed.image)


def test_the_index_finds_most_true_nearest_neighbours():
    groups = usable_pixels(strips((150, 150))[0]).groups()
    groups = groups.selected(index_order(groups))
    index, everyone, found = Index(groups), np.arange(len(groups)), []
    for cell in range(0, len(index.cells), 8):
        distances = groups.distances(np.full(len(groups), index.cells[cell, 0]), everyone)
        found.append(np.argsort(distances)[1] in index.preselect(cell, 26)[0])
    assert np.mean(found) > 0.7


@pytest.mark.parametrize("method", [segment, cluster_pixels, cluster_segments])
def test_flat_areas_take_few_rounds(method):
    truth = strips((90, 90))[1]
    planes = np.zeros((9, 90, 90))
    planes[[0, 5, 8]] = truth
    steps = []
    dendrogram = method(usable_pixels(planes), 20, progress=Progress(steps.append))
    assert np.array_equal(dendrogram.cut(3).labels, truth)
    assert len(steps) < 200


def test_merged_contacts_equal_those_of_the_merged_image():
    numbers = np.array([[0, 0, 1], [3, 2, 1], [-1, 2, 2]])
    merged = Contacts(numbers, 4, 0)
    merged.merge(1, 3)
    fresh = Contacts(np.where(numbers == 3, 1, numbers), 4, 0)
    shortened, expected = np.full(4, 1e-9), np.full(3, 1e-9)
    merged.shorten(0, shortened, np.ones(4))
    fresh.shorten(0, expected, np.ones(3))
    # Group 0 has an outline of 6, of which it shares 2 with group 1 and 1 with group 2.
    assert expected / 1e-9 == pytest.approx(np.exp([0, -4 * 2 / 6, -4 * 1 / 6]))
    assert np.array_equal(shortened, [*expected, 1e-9])


def test_similar_crops_are_told_apart():
    farmland = simulate_farmland((180, 240), seed=3)
    assert agreement(classes_of(farmland.planes).cut(15).labels, farmland.crops) > 0.9


def test_a_faint_patch_is_not_drawn_into_what_surrounds_it():
    patch = (np.hypot(*(np.indices((80, 80)) - 40)) < 20).astype(int)
    signatures = np.array([SIGNATURES[1], 1.6 * SIGNATURES[1]])
    planes = speckled(signatures, patch, 4, np.random.default_rng(0))
    assert agreement(classes_of(planes).cut(2).labels, patch) > 0.95


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_termination_finds_the_number_of_classes(count):
    truth = np.indices((90, 90))[1] // 15 % count
    planes = speckled(SIGNATURES, truth, 4, np.random.default_rng(0))
    labels = classes_of(planes).terminate().labels
    assert labels.max() == count
    assert agreement(labels, truth) > 0.99


def test_scattered_pixels_do_not_use_up_the_segments():
    planes, truth = strips((60, 60))
    scattered = (np.indices((60, 60)).sum(axis=0) % 2 == 1) & (np.arange(60)[:, None] > 40)
    planes[:, scattered] = np.nan
    labels = classes_of(planes).cut(3).labels
    assert agreement(labels[:40], truth[:40]) > 0.99
