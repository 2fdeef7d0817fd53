"""An analyst's verdicts on groups of ISOLs, which overrule every cut."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Callable

import numpy as np

from ...hierarchy import Hierarchy
from ...raster.labels import follow_to_end
from .cuts import Cut, count_crowns


class Verdict(IntEnum):
    """All but a rejection settle a group as a whole, and are true."""

    REJECTED = 0
    ACCEPTED = 1
    NO_TREE = 2


Verdicts = Mapping[int, Verdict]
"""What the analyst has said of some nodes."""

# A share of the median crown's area. The guarded method's smallest crown is of about this size.
SLIVER = 0.1


def with_verdict(
    tree: Hierarchy, verdicts: Verdicts, node: int, verdict: Verdict | None
) -> dict[int, Verdict]:
    """Return the verdicts with one more, less those that it contradicts. None takes one back."""
    others = {other: said for other, said in verdicts.items() if other != node}
    if verdict is None:
        return others
    nodes, is_whole = np.array(list(others), int), np.array(list(others.values()), bool)
    starts, ends = tree.starts[nodes], tree.starts[nodes] + tree.sizes[nodes]
    nested = (starts < tree.starts[node] + tree.sizes[node]) & (ends > tree.starts[node])
    stands = ~(nested & np.where(nodes > node, is_whole, bool(verdict)))
    return {**{other: others[other] for other in nodes[stands].tolist()}, node: verdict}


@dataclass(frozen=True)
class Outcome:
    """A cut after the verdicts, with a value for each ISOL.

    `groups` has its node, and `crowns` the node of its crown, or -1 if it is in none. The two
    differ for a sliver that went to a neighbour. `verdicts` is 1 in an accepted group, -1 where a
    rejection changed the cut, -2 in a group that is no tree, and else 0.
    """

    groups: np.ndarray
    crowns: np.ndarray
    verdicts: np.ndarray

    @property
    def n_crowns(self) -> int:
        return count_crowns(self.crowns)


class Judge:
    """Applies verdicts to the cuts of one tree.

    `areas` has each node's area, and `neighbours` gives the ISOLs round a node, nearest first.
    """

    def __init__(
        self, stored: Cut, areas: np.ndarray, neighbours: Callable[[int], Iterable[int]]
    ) -> None:
        self._tree, self._neighbours = stored.tree, neighbours
        crowns = np.unique(stored.crowns[stored.crowns >= 0])
        self._is_sliver = areas < SLIVER * (np.median(areas[crowns]) if len(crowns) else 0)
        self._last_merges = _last_merges(self._tree, self._is_sliver)

    def outcome(self, cut: Cut, verdicts: Verdicts) -> Outcome:
        """An accepted group is exactly one crown, and a rejected ISOL or what is no tree in none.

        A rejected group falls in two, at its last merge that added more than a sliver.
        """
        tree, n_leaves = self._tree, self._tree.n_leaves
        if not verdicts:
            return Outcome(cut.nodes, cut.crowns, np.zeros(n_leaves, np.int8))
        said = np.full(len(tree), -1)
        said[list(verdicts)] = list(verdicts.values())
        accepted, rejected = said == Verdict.ACCEPTED, said == Verdict.REJECTED
        is_no_tree = tree.path_sums(said == Verdict.NO_TREE)[:n_leaves] > 0
        rejected[:n_leaves] |= is_no_tree
        groups = self._groups(cut, accepted, rejected)
        is_freed = groups < cut.nodes
        is_loose = is_freed & self._is_sliver[groups] & ~accepted[groups]
        is_crown = (cut.is_crown | accepted)[groups] & ~rejected[:n_leaves]
        crowns = np.where(is_crown & ~is_loose, groups, -1)
        # Where slivers are all that a rejected group can lose, they do not come back to it.
        is_shed = (rejected & (self._last_merges < 0))[tree.parent[groups]]
        for sliver in np.unique(groups[is_loose & is_crown & ~is_shed]).tolist():
            own = tree.leaves(sliver)
            hosts = (
                crowns[leaf]
                for leaf in self._neighbours(sliver)
                if cut.nodes[leaf] == cut.nodes[own[0]] and not accepted[groups[leaf]]
            )
            crowns[own[~rejected[own]]] = next((host for host in hosts if host >= 0), -1)
        is_rejected = rejected[:n_leaves] | is_freed & (tree.path_sums(rejected)[:n_leaves] > 0)
        signs = np.select([accepted[groups], is_no_tree, is_rejected], [1, -2, -1])
        return Outcome(groups, crowns, signs)

    def _groups(self, cut: Cut, accepted: np.ndarray, rejected: np.ndarray) -> np.ndarray:
        tree = self._tree
        merges = np.flatnonzero(rejected[tree.n_leaves :]) + tree.n_leaves
        undone, in_cut = np.zeros((2, len(tree)), bool)
        undone[np.where(self._last_merges[merges] < 0, merges, self._last_merges[merges])] = True
        undone[tree.parent[accepted & ~tree.is_root]] = True
        in_cut[cut.nodes] = True
        apart = (tree.path_sums(in_cut) == 0) | (tree.accumulate(undone) > 0)
        return tree.groups(apart & (tree.path_sums(accepted) == 0))


def _last_merges(tree: Hierarchy, is_sliver: np.ndarray) -> np.ndarray:
    """Return the last merge in each node that joined two parts larger than slivers, or -1."""
    parts = np.flatnonzero(~is_sliver & ~tree.is_root)
    counts = np.bincount(tree.parent[parts], minlength=len(tree))
    below, only = np.arange(len(tree)), parts[counts[tree.parent[parts]] == 1]
    below[tree.parent[only]] = only
    ends = follow_to_end(below)
    return np.where(counts[ends] > 1, ends, -1)
