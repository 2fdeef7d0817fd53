"""Hierarchical segmentation: groups of pixels merge only with those that they touch."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..hierarchy import Contraction, agglomerate
from ..runtime.progress import SILENT, Progress
from .contact import pixel_edges
from .dendrogram import Dendrogram, top_of
from .groups import DWARFING, Groups
from .pixels import RadarPixels

BYTES_PER_PIXEL = 650
_SHUFFLE_BLOCK = 1024


def segment(
    pixels: RadarPixels,
    n_leaves: int,
    compactness: float = 0,
    progress: Progress = SILENT,
    *,
    strict_up_to: int = 2000,
) -> Dendrogram:
    """Return the hierarchy from `n_leaves` segments upwards. Nodata parts segments for good.

    The distance is the likelihood ratio, times exp(-`compactness` × the share of the shorter
    outline that the two segments have in common). Up to `strict_up_to` pixels merge one pair at
    a time, and more merge in rounds.
    """
    first, second = _shuffled(*pixel_edges(pixels.image(np.arange(len(pixels)), -1)))
    linkage = _Linkage(pixels.groups(), np.ones(len(first)), compactness, progress)
    share, dwarfing = (0, np.inf) if len(pixels) <= strict_up_to else (1, DWARFING)
    tree, distances = agglomerate(
        len(pixels), first, second, linkage, progress, share=share, dwarfing=dwarfing
    )
    top, nodes, labels = top_of(tree, n_leaves)
    return Dendrogram.of(pixels, labels, top, distances[nodes], is_spatial=True)


def segment_across_gaps(
    pixels: RadarPixels, count: int, compactness: float, progress: Progress = SILENT
) -> np.ndarray:
    """Return each pixel's segment from 0. However nodata scatters the scene, there are `count`."""
    first, second = pixel_edges(pixels.image(np.arange(len(pixels)), -1))
    bridges = np.flatnonzero(np.diff(ndimage.label(pixels.valid)[0][pixels.valid]))
    first, second = _shuffled(np.append(first, bridges), np.append(second, bridges + 1))
    linkage = _Linkage(pixels.groups(), np.ones(len(first)), compactness, progress)
    tree, _ = agglomerate(len(pixels), first, second, linkage, progress, dwarfing=DWARFING)
    return top_of(tree, count)[2]


@dataclass(frozen=True)
class _Linkage:
    groups: Groups
    contacts: np.ndarray
    compactness: float
    progress: Progress

    def distances(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        distances = self.groups.distances(first, second, self.progress)
        if self.compactness:
            outlines = np.bincount(first, self.contacts, len(self.groups))
            outlines += np.bincount(second, self.contacts, len(self.groups))
            shares = self.contacts / np.minimum(outlines[first], outlines[second])
            distances *= np.exp(-self.compactness * shares)
        return distances

    def contracted(self, contraction: Contraction) -> _Linkage:
        self.progress.check()
        contacts = contraction.sum_edges(self.contacts) if self.compactness else self.contacts
        groups = self.groups.pooled(contraction.groups)
        return replace(self, groups=groups, contacts=contacts)


def _shuffled(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Ties need shuffled edges, and the processor's cache needs them near their places."""
    jitter = np.random.default_rng(0).permutation(_SHUFFLE_BLOCK)
    order = np.add.outer(np.arange(0, len(first), _SHUFFLE_BLOCK), jitter)
    order = order[order < len(first)]
    return first[order], second[order]
