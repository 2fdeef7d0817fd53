"""The guarded method: merge the ISOLs that seem to share a crown, and score each group."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ...arrays import sum_by
from ...hierarchy import AdditiveLinkage, Hierarchy, agglomerate
from ...progress import SILENT, Progress
from .adjacency import RegionAdjacency
from .features import crown_terms, pair_terms

# In square crown diameters.
SMALLEST_CROWN, _LARGEST_CROWN = 0.1, 7.0
_MOST_CONTRAST = 3.0
LONGEST_LINK = 8
"""In pixels. Links only give a guarded tree the published parameters, so short ones do."""


class Weights(NamedTuple):
    """Logistic weights on the terms of `evidence`, each with a "constant"."""

    pair: Mapping[str, float]
    crown: Mapping[str, float]


@dataclass(frozen=True)
class GuardedTree:
    """The arrays have a value for each node."""

    tree: Hierarchy
    contrast: np.ndarray
    """The log odds against the two parts of a merge being one crown; NaN at a leaf."""
    inside: np.ndarray
    terms: dict[str, np.ndarray]

    def likeness(self, weights: Mapping[str, float]) -> np.ndarray:
        """Return the chance that each node is one whole crown."""
        big_enough = self.terms["size"] >= np.log(SMALLEST_CROWN)
        return expit(_weighted(self.terms, weights)) * big_enough


def grow_tree(
    regions: RegionAdjacency,
    diameter: float,
    weights: Mapping[str, float],
    progress: Progress = SILENT,
) -> GuardedTree:
    """Merge touching groups in order of rising contrast, up to the size of the largest crown."""
    distance = partial(_contrast, diameter=diameter, weights=weights)
    linkage = AdditiveLinkage(distance, regions.inside, regions.border)
    tree, contrast = agglomerate(len(regions), regions.first, regions.second, linkage, progress)

    closed_at = tree.common_ancestors(regions.first, regions.second)
    outline = -2 * sum_by(closed_at + 1, regions.border, len(tree) + 1)[1:]
    outline[: tree.n_leaves] = regions.outline
    inside, outline = tree.accumulate(regions.inside), tree.accumulate(outline)
    is_leaf = np.arange(len(tree)) < tree.n_leaves
    bounded = np.clip(contrast, -_MOST_CONTRAST, _MOST_CONTRAST)
    terms = {
        **crown_terms(inside, outline, diameter),
        "single ISOL": is_leaf.astype(float),
        "contrast within": np.where(is_leaf, 0, bounded),
        "contrast to next": np.where(tree.is_root, _MOST_CONTRAST, bounded[tree.parent]),
    }
    return GuardedTree(tree, np.where(is_leaf, np.nan, contrast), inside, terms)


def _contrast(
    one: np.ndarray,
    other: np.ndarray,
    border: np.ndarray,
    diameter: float,
    weights: Mapping[str, float],
) -> np.ndarray:
    terms = pair_terms(one, other, border, diameter)
    return np.where(terms["size"] <= np.log(_LARGEST_CROWN), -_weighted(terms, weights), np.inf)


def _weighted(terms: Mapping[str, np.ndarray], weights: Mapping[str, float]) -> np.ndarray:
    total = np.full(len(terms["size"]), weights["constant"], float)
    for name, term in terms.items():
        if weight := weights.get(name):
            total += weight * term
    return total
