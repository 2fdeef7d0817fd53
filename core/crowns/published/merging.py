"""Merging ISOLs as Richardson and Leckie published it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...hierarchy import Hierarchy, agglomerate, count_breaks, histogram_threshold, trim
from ...runtime.progress import SILENT, Progress
from .links import Links
from .parameters import Parameters, node_parameters


@dataclass(frozen=True)
class Termination:
    """How to trim a tree: by the breaks of a field of `Parameters`, or of a ratio of two.

    `significance` is a share from 0 to 1. A `threshold` on the breaks takes its place.
    """

    parameter: str = "a_merge"
    denominator: str | None = None
    equation: int = 4
    significance: float = 0.25
    threshold: int | None = None


@dataclass(frozen=True)
class Merging:
    """A measured and trimmed tree over ISOLs. The arrays have a value for each node.

    Only the guarded method has `contrast` and `likeness`. `is_tree` is set if groups that are not
    tree are to be left out.
    """

    tree: Hierarchy
    parameters: Parameters
    breaks: np.ndarray
    threshold: int
    trimmed: np.ndarray
    contrast: np.ndarray | None = None
    likeness: np.ndarray | None = None
    is_tree: np.ndarray | None = None

    def crowns(self, min_isols: int) -> np.ndarray:
        """Return each ISOL's terminal node if that has at least `min_isols`, or else its leaf."""
        groups = self.tree.groups(self.trimmed)
        return np.where(self.tree.sizes[groups] >= min_isols, groups, np.arange(len(groups)))

    def crown_ids(self, nodes: np.ndarray) -> np.ndarray:
        """Number the groups at some nodes from 1, with 0 for those that are left out."""
        stays = np.ones(len(nodes), bool) if self.is_tree is None else self.is_tree[nodes]
        return np.cumsum(stays) * stays


AS_PUBLISHED = Termination()


def merge_published(
    links: Links, termination: Termination = AS_PUBLISHED, progress: Progress = SILENT
) -> Merging:
    """Merge by connective distance, and trim the tree where its paths break.

    `links` come from `link_isols`, and the tree's leaves are the rows of its index. The result's
    `crowns(min_isols)` gives each ISOL's crown, and its `parameters` are in pixels.
    """
    tree, _ = agglomerate(
        links.n_isols, links.first, links.second, links.area, progress.part(0, 0.7)
    )
    parameters = node_parameters(tree, links, progress.part(0.7, 1))
    return terminate(tree, parameters, termination)


def terminate(
    tree: Hierarchy, parameters: Parameters, termination: Termination = AS_PUBLISHED
) -> Merging:
    """Trim any measured tree, a stored one too."""
    values = parameters.values(termination.parameter, termination.denominator)
    breaks = count_breaks(tree, values, termination.equation)
    threshold = termination.threshold
    if threshold is None:
        threshold = histogram_threshold(breaks, termination.significance)
    return Merging(tree, parameters, breaks, threshold, trim(tree, breaks, threshold))
