"""The two routes from pixels to a hierarchy of classes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.progress import SILENT, Progress
from . import matrices
from .all_pairs import merge_all_pairs
from .contact import Contacts
from .dendrogram import Dendrogram
from .groups import Groups
from .neighbour_lists import merge_by_lists
from .pixels import RadarPixels
from .segmentation import segment_across_gaps

EXACT_CLUSTERS = 2000
"""From this many clusters down, the published clustering compares all pairs."""

_PIXELS_PER_SEGMENT, _FEWEST_SEGMENTS, _MOST_SEGMENTS = 200, 100, 2000
_SPECKLE_SAMPLE = 10_000
_COMPACTNESS = 2.0
_POWER_EXPONENT = 0.5
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)
CONTEXT = 6.0


def cluster_pixels(
    pixels: RadarPixels,
    n_leaves: int = EXACT_CLUSTERS,
    n_neighbours: int = 25,
    *,
    weighted: bool = True,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> Dendrogram:
    """Cluster single pixels wherever they lie, as published; keep the top from `n_leaves` up."""
    groups = replace(pixels.groups(), weighted=weighted)
    labels = np.arange(len(pixels))
    if len(groups) > n_leaves:
        labels = _equal_pixels(pixels.planes)
        merged = merge_by_lists(
            groups.pooled(labels), n_leaves, n_neighbours, engine, progress.part(0, 0.95)
        )
        labels = merged[labels]
    tree, distances = merge_all_pairs(groups.pooled(labels), progress=progress.part(0.95, 1))
    return Dendrogram.of(pixels, labels, tree, distances)


def cluster_segments(
    pixels: RadarPixels,
    n_segments: int,
    context: float = CONTEXT,
    *,
    weighted: bool = True,
    progress: Progress = SILENT,
) -> Dendrogram:
    """Segment, then cluster the segments: more by scattering than by power, and sooner where
    they share a boundary, the more so the greater `context` is."""
    labels = segment_across_gaps(pixels, n_segments, _COMPACTNESS, progress.part(0, 0.9))
    segments = _with_damped_power(replace(pixels.groups().pooled(labels), weighted=weighted))
    speckle = _speckle_distance(pixels) if weighted else 0
    contacts = Contacts(pixels.image(labels, -1), context, speckle)
    tree, distances = merge_all_pairs(segments, contacts, progress.part(0.9, 1))
    return Dendrogram.of(pixels, labels, tree, distances)


def suitable_segments(n_pixels: int) -> int:
    """Return a number of segments that are small enough to be pure and large enough to measure."""
    count = np.clip(n_pixels // _PIXELS_PER_SEGMENT, _FEWEST_SEGMENTS, _MOST_SEGMENTS)
    return min(int(count), n_pixels)


def bytes_per_pixel(n_neighbours: int) -> int:
    """Return the peak memory of `cluster_pixels`."""
    return 400 + 18 * n_neighbours


def _with_damped_power(groups: Groups) -> Groups:
    """Halve differences of power in decibels: slope, range and wind change it within a class."""
    power = matrices.determinant(groups.means) ** (1 / matrices.order(groups.sums))
    return replace(groups, sums=groups.sums * power ** (_POWER_EXPONENT - 1))


def _speckle_distance(pixels: RadarPixels) -> float:
    """Return a distance that speckle alone often gives: twice that of pixels side by side."""
    left = np.arange(0, len(pixels) - 1, 1 + len(pixels) // _SPECKLE_SAMPLE)
    pairs = Groups(pixels.planes[:, np.append(left, left + 1)], np.ones(2 * len(left)))
    first = np.arange(len(left))
    return 2 * float(np.median(pairs.distances(first, first + len(left)))) if len(left) else 0


def _equal_pixels(planes: np.ndarray) -> np.ndarray:
    """Number the distinct matrices in scan order. Equal ones would fill each other's lists."""
    keys = np.zeros(planes.shape[1], np.uint64)
    for plane in planes:
        keys = (keys ^ (keys >> np.uint64(29)) ^ plane.view(np.uint64)) * _HASH_FACTOR
    _, first, labels = np.unique(keys, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[labels]
