"""The guarded method: merge the ISOLs that seem to share a crown, and score each group."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np
from scipy.special import expit

from ...arrays import sum_by
from ...hierarchy import AdditiveLinkage, Hierarchy, agglomerate
from ...runtime.progress import SILENT, Progress
from .adjacency import RegionAdjacency

Terms = Mapping[str, np.ndarray]

_MOST_CONTRAST = 3.0
LONGEST_LINK = 8
"""In pixels. Links only give a guarded tree the published parameters, so short ones do."""


class Weights(NamedTuple):
    """Logistic weights on the terms of some `Criteria`, each with a "constant"."""

    pair: Mapping[str, float]
    crown: Mapping[str, float]


class Criteria(Protocol):
    """What merges and crowns are judged by. The arguments are rows of a `RegionAdjacency`."""

    @property
    def weights(self) -> Weights: ...

    def pair_terms(
        self, one: np.ndarray, other: np.ndarray, border: np.ndarray
    ) -> tuple[Terms, np.ndarray]:
        """Describe touching groups, and mark those whose union is not too large for a crown."""

    def crown_terms(self, inside: np.ndarray, outline: np.ndarray) -> tuple[Terms, np.ndarray]:
        """Describe groups, and mark those that are not too small for a crown."""


@dataclass(frozen=True)
class GuardedTree:
    """The arrays have a value for each node."""

    tree: Hierarchy
    contrast: np.ndarray
    """The log odds against the two parts of a merge being one crown; NaN at a leaf."""
    inside: np.ndarray
    terms: Terms
    likeness: np.ndarray
    """The chance of being one whole crown."""


def grow_tree(
    regions: RegionAdjacency, criteria: Criteria, progress: Progress = SILENT
) -> GuardedTree:
    """Merge touching groups in order of rising contrast, up to the size of the largest crown."""
    linkage = AdditiveLinkage(partial(_contrast, criteria), regions.inside, regions.border)
    tree, contrast = agglomerate(len(regions), regions.first, regions.second, linkage, progress)

    closed_at = tree.common_ancestors(regions.first, regions.second)
    outline = -2 * sum_by(closed_at + 1, regions.border, len(tree) + 1)[1:]
    outline[: tree.n_leaves] = regions.outline
    inside, outline = tree.accumulate(regions.inside), tree.accumulate(outline)
    is_leaf = np.arange(len(tree)) < tree.n_leaves
    bounded = np.clip(contrast, -_MOST_CONTRAST, _MOST_CONTRAST)
    own_terms, big_enough = criteria.crown_terms(inside, outline)
    terms = {
        **own_terms,
        "single ISOL": is_leaf.astype(float),
        "contrast within": np.where(is_leaf, 0, bounded),
        "contrast to next": np.where(tree.is_root, _MOST_CONTRAST, bounded[tree.parent]),
    }
    likeness = expit(_weighted(terms, criteria.weights.crown)) * big_enough
    return GuardedTree(tree, np.where(is_leaf, np.nan, contrast), inside, terms, likeness)


def _contrast(
    criteria: Criteria, one: np.ndarray, other: np.ndarray, border: np.ndarray
) -> np.ndarray:
    terms, allowed = criteria.pair_terms(one, other, border)
    return np.where(allowed, -_weighted(terms, criteria.weights.pair), np.inf)


def _weighted(terms: Terms, weights: Mapping[str, float]) -> np.ndarray:
    total = np.full(len(next(iter(terms.values()))), weights["constant"], float)
    for name, term in terms.items():
        if weight := weights.get(name):
            total += weight * term
    return total
