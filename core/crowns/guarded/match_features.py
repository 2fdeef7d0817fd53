"""How groups of another tool's ISOLs match the crowns that Crownwise finds on the same raster.

Each ISOL has a host: the crown, or doubtful group, that covers most of it. No term looks at the
network's maps, so the weights hold for any network, and for the rules on coarse heights.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .adjacency import Moments
from .groups import Groups, means_along
from .surface_features import LARGEST_GROUP
from .tree import Terms, Weights

# In the host's widths: hosts whose centres are nearer than this count as one.
_SAME_PLACE = 0.2
# In square crown diameters, unless a group is much of its host.
_SMALLEST_CROWN = 0.1
# In the same unit: ISOLs that are larger than this on average may each be a crown already.
_LARGEST_FRAGMENT = 0.2
# Shares in crowns. What is mostly tree never takes in what is hardly so: the cut would gain a
# crown's cost by each scrap of grass.
_HARDLY, _MOSTLY = 0.2, 0.5
# To be a tree, a group needs this likeness and this share in its host; chosen on the tuning plots.
_LEAST_LIKENESS, _LEAST_HOSTED = 0.2, 0.25
_MOST_FILL = 1.5
"""A group may always grow to so many times the area of its host."""


class Matches(NamedTuple):
    """The planes of `RegionAdjacency.inside`. Those after `shared` are multiplied by it."""

    pieces: np.ndarray
    """1 for each ISOL."""
    tree: np.ndarray
    """The pixels in any crown."""
    shared: np.ndarray
    """The pixels in the host."""
    x: np.ndarray
    y: np.ndarray
    squares: np.ndarray
    log_area: np.ndarray
    spread: np.ndarray
    likeness: np.ndarray

    @classmethod
    def of(
        cls, tree: np.ndarray, shared: np.ndarray, hosts: Groups, likeness: np.ndarray
    ) -> Matches:
        x, y = hosts.x, hosts.y
        described = x, y, x * x + y * y, np.log(hosts.area), hosts.spread, likeness
        return cls(np.ones(len(tree)), tree, shared, *(shared * each for each in described))


class _Hosts(NamedTuple):
    """The mean host of each group, with the shares of the group that are `tree` and `shared`."""

    tree: np.ndarray
    shared: np.ndarray
    x: np.ndarray
    y: np.ndarray
    area: np.ndarray
    spread: np.ndarray
    likeness: np.ndarray
    unity: np.ndarray
    """1 if all its ISOLs have one host, and towards 0 as their hosts lie apart."""

    @classmethod
    def of(cls, groups: Groups) -> _Hosts:
        sums = Matches(*groups.means)
        mean = Matches(*groups.means / np.maximum(sums.shared, 1e-9))
        area, variance = np.exp(mean.log_area), np.maximum(mean.squares - mean.x**2 - mean.y**2, 0)
        unity = np.exp(-variance / area / _SAME_PLACE**2)
        return cls(sums.tree, sums.shared, mean.x, mean.y, area, mean.spread, mean.likeness, unity)


def mostly_tree(inside: np.ndarray) -> np.ndarray:
    """Mark the groups that lie mostly in crowns."""
    return Matches(*Groups.of(inside).means).tree >= _MOSTLY


def are_trees(inside: np.ndarray, likeness: np.ndarray, diameter: float) -> np.ndarray:
    """Mark the likely crowns on canopy, and the groups in crowns that are too large for scraps."""
    groups = Groups.of(inside)
    is_likely = (likeness > _LEAST_LIKENESS) & (Matches(*groups.means).shared > _LEAST_HOSTED)
    return is_likely | (mostly_tree(inside) & (groups.area > diameter**2))


@dataclass(frozen=True)
class MatchCriteria:
    """`diameter` is the typical crown's, in the ISOLs' pixels."""

    diameter: float
    weights: Weights

    def pair_terms(
        self, one: np.ndarray, other: np.ndarray, border: np.ndarray
    ) -> tuple[Terms, np.ndarray]:
        a, b, union = groups = [Groups.of(sums) for sums in (one, other, one + other)]
        first, second, both = map(_Hosts.of, groups)
        apart = (first.x - second.x) ** 2 + (first.y - second.y) ** 2
        same = np.exp(-apart / both.area / _SAME_PLACE**2)
        hosted = np.minimum(first.shared, second.shared)
        together, size = same * hosted, np.log(union.area / self.diameter**2)
        terms = {
            "same host": same * np.sqrt(hosted),
            "share in it": together,
            "its likeness": together * both.likeness,
            "other crowns": (1 - same) * hosted * np.minimum(first.likeness, second.likeness),
            "tree step": np.abs(first.tree - second.tree),
            "size": ((1 - together) * size).clip(-2, 3),
            "oversize": (1 - together) * np.maximum(size, 0),
            "added spread": union.spread_added_to(a, b),
        }
        fits = (size <= np.log(LARGEST_GROUP)) | (union.area <= _MOST_FILL * both.area)
        lesser, greater = np.sort([first.tree, second.tree], axis=0)
        return terms, fits & ((lesser >= _HARDLY) | (greater <= _MOSTLY))

    def crown_terms(self, inside: np.ndarray, outline: np.ndarray) -> tuple[Terms, np.ndarray]:
        group, (free, _) = Groups.of(inside), means_along(outline)
        host, size = _Hosts.of(group), np.log(group.area / self.diameter**2)
        shared = host.shared * group.area
        common = np.minimum(shared, host.area)
        overlap = host.unity * common / (group.area + host.area - common)
        # Fragments leave out a crown's shade, so their reach says more than their area.
        reach = np.log(group.area / host.area) + group.spread - host.spread
        off_centre = np.hypot(group.x - host.x, group.y - host.y) / np.sqrt(host.area)
        fit = host.unity * np.sqrt(host.shared) * np.exp(-(reach**2) / 2 - (off_centre / 0.3) ** 2)
        pieces = np.maximum(Matches(*Moments.of(inside).planes).pieces, 1)
        terms = {
            "overlap": overlap,
            "fit": fit,
            "fit to a likely host": fit * host.likeness,
            "tree": host.tree,
            "unity": host.unity * host.shared,
            "size": (1 - fit) * size.clip(-3, 3),
            "size squared": (1 - fit) * size.clip(-3, 3) ** 2,
            "spread": (1 - fit) * group.spread,
            "free outline": free,
            "whole pieces": (pieces > 1) * (size - np.log(pieces * _LARGEST_FRAGMENT)).clip(0, 2),
            "oversize": size.clip(0, 3),
        }
        return terms, (size >= np.log(_SMALLEST_CROWN)) | (overlap > 0.25)
