"""A stored tree of ISOLs cut again by another rule."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...hierarchy import Hierarchy, PathCurves, path_curves
from ...runtime.progress import SILENT, Progress
from ..guarded import merge_gains, optimal_cut
from ..published import Merging, Termination, terminate


@dataclass(frozen=True)
class Rule:
    """Cut by likeness if there is a `cost` for each crown, and otherwise by breaks."""

    termination: Termination
    min_isols: int
    cost: float | None = None


@dataclass(frozen=True)
class Cut:
    """`is_crown` tells, for each node, whether it would be a crown as one group.

    It would if any of its ISOLs was in a stored crown, unless the cost has left it a piece that
    looks too little like one.

    `groups` has each ISOL's terminal node, and `nodes` the same or, if it is left alone, its leaf.
    Only a cut by likeness has `gains`.
    """

    rule: Rule
    merging: Merging
    is_crown: np.ndarray
    values: np.ndarray
    gains: np.ndarray | None
    groups: np.ndarray
    nodes: np.ndarray

    @property
    def tree(self) -> Hierarchy:
        return self.merging.tree

    @cached_property
    def candidates(self) -> np.ndarray:
        groups = np.unique(self.groups)
        return groups[self.tree.sizes[groups] >= self.rule.min_isols]

    @cached_property
    def histogram(self) -> tuple[np.ndarray, np.ndarray]:
        """The counts of breaks that occur, without 0, and how many nodes have each."""
        return np.unique(self.merging.breaks[self.merging.breaks > 0], return_counts=True)

    def curves(self, leaf: int) -> PathCurves:
        return path_curves(self.tree, self.values, leaf, self.rule.termination.equation)

    @cached_property
    def crowns(self) -> np.ndarray:
        """Each ISOL's crown as a node, or -1 if it is in none."""
        return np.where(self.is_crown[self.nodes], self.nodes, -1)

    @cached_property
    def unlike_pieces(self) -> np.ndarray:
        """Mark the nodes inside this cut's groups that its run would have left out.

        A table does not hold the least likeness of a crown, so the groups left out stand for it.
        """
        likeness, in_cut = np.asarray(self.merging.likeness), np.zeros(len(self.tree), bool)
        in_cut[self.nodes] = True
        least_kept = likeness[in_cut & self.is_crown].min(initial=1)
        most_left_out = likeness[in_cut & (likeness < least_kept)].max(initial=-1)
        return (self.tree.path_sums(in_cut) > 0) & (likeness <= most_left_out)


def stored_cut(merging: Merging, rule: Rule, in_crown: np.ndarray) -> Cut:
    """Return the cut that `merging` has, where `in_crown` marks the ISOLs that are in a crown."""
    return _cut(merging, rule, merging.tree.accumulate(in_crown) > 0)


def cut_again(stored: Cut, rule: Rule) -> Cut:
    merging = stored.merging
    if rule == stored.rule:
        return stored
    if rule.cost is None or merging.likeness is None:
        again = terminate(stored.tree, merging.parameters, rule.termination)
        merging = replace(again, contrast=merging.contrast, likeness=merging.likeness)
        return _cut(merging, rule, stored.is_crown)
    merging = replace(merging, trimmed=optimal_cut(stored.tree, merging.likeness, rule.cost))
    cut, is_crown = _cut(merging, rule, stored.is_crown), stored.is_crown.copy()
    is_crown[cut.nodes] &= ~stored.unlike_pieces[cut.nodes]
    return replace(cut, is_crown=is_crown)


def crowns_by_cost(stored: Cut, progress: Progress = SILENT) -> tuple[np.ndarray, np.ndarray]:
    """Return costs from 0 to 1, closest where it matters most, and the crowns that each gives."""
    costs, counts = (np.linspace(0, 1, 19) ** 2).round(2), []
    for cost in costs:
        progress.check()
        counts.append(count_crowns(cut_again(stored, replace(stored.rule, cost=cost)).crowns))
    return costs, np.array(counts)


def count_crowns(crowns: np.ndarray) -> int:
    """Count the nodes among the ISOLs' crowns, where -1 is none."""
    return int(np.count_nonzero(np.bincount(crowns + 1)[1:]))


def crown_ids(nodes: np.ndarray, stored_nodes: np.ndarray, stored_ids: np.ndarray) -> np.ndarray:
    """Number the crowns at `nodes`: one that was stored keeps its id, and the others follow.

    The last two arguments have each ISOL's stored node, and its crown's id or 0.
    """
    known = np.zeros(max(nodes.max(initial=0), stored_nodes.max(initial=0)) + 1, np.int64)
    known[stored_nodes] = stored_ids
    ids = known[nodes]
    is_new = np.ones(len(ids), bool)
    is_new[np.unique(ids, return_index=True)[1]] = False
    is_new |= ids <= 0
    ids[is_new] = stored_ids.max(initial=0) + 1 + np.arange(is_new.sum())
    return ids


def _cut(merging: Merging, rule: Rule, is_crown: np.ndarray) -> Cut:
    tree, termination, gains = merging.tree, rule.termination, None
    if rule.cost is not None and merging.likeness is not None:
        gains = merge_gains(tree, merging.likeness, rule.cost)
        gains[: tree.n_leaves] = np.nan
    values = merging.parameters.values(termination.parameter, termination.denominator)
    groups = tree.groups(merging.trimmed)
    return Cut(rule, merging, is_crown, values, gains, groups, merging.crowns(rule.min_isols))
