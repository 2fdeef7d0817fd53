"""The five geometric parameters of Richardson and Leckie, at each node of any tree of ISOLs."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from ...arrays import sum_by
from ...hierarchy import Hierarchy
from ...runtime.progress import SILENT, Progress
from .connective_area import ConnectiveArea
from .links import Links


@dataclass(frozen=True)
class Parameters:
    """In pixels. The three that describe merges are 0 at a leaf."""

    a_merge: np.ndarray
    lw_ratio: np.ndarray
    n_pix: np.ndarray
    n_edge: np.ndarray
    a_cumul: np.ndarray

    def values(self, name: str, denominator: str | None = None) -> np.ndarray:
        """Return a parameter, or its ratio to another."""
        values = getattr(self, name)
        return ratio(values, getattr(self, denominator)) if denominator else values


PARAMETER_NAMES = tuple(field.name for field in fields(Parameters))


def node_parameters(tree: Hierarchy, links: Links, progress: Progress = SILENT) -> Parameters:
    """Measure a tree whose leaves are the ISOLs of `links`, however it was built."""
    merges = tree.common_ancestors(links.first, links.second)
    progress.update(0.4)
    area = links.area.renumbered(merges, len(tree))
    a_merge = area.sizes
    n_links, length = (
        sum_by(merges + 1, values, len(tree) + 1)[1:]
        for values in (links.n_links, links.total_length)
    )
    progress.update(0.6)
    return Parameters(
        a_merge=a_merge,
        lw_ratio=ratio(ratio(length, n_links) ** 2, a_merge),
        n_pix=tree.accumulate(links.n_pix),
        n_edge=tree.accumulate(links.n_edge),
        a_cumul=tree.accumulate(a_merge - _counted_twice(tree, area, progress)),
    )


def ratio(numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
    """Divide, with 0 for a ratio over 0."""
    return np.divide(numerator, denominator, out=np.zeros(len(numerator)), where=denominator != 0)


def _counted_twice(tree: Hierarchy, area: ConnectiveArea, progress: Progress) -> np.ndarray:
    """Return the pixels that reach each node by more than one way up from the merges under it.

    With the merges that share a pixel in depth-first order, their paths meet exactly at the
    common ancestors of neighbours.
    """
    depth_first = np.lexsort((-np.arange(len(tree)), tree.starts))
    place = np.full(len(tree) + 1, -1, np.int32)
    place[depth_first] = np.arange(len(tree))
    places = np.sort(place[area.shared], axis=0)
    twice = np.zeros(len(tree) + 1, np.int64)
    for earlier, later in zip(places, places[1:]):
        progress.check()
        both = np.flatnonzero(earlier >= 0)
        meeting = tree.common_ancestors(depth_first[earlier[both]], depth_first[later[both]])
        twice += sum_by(meeting + 1, area.weights[both], len(twice))
    return twice[1:]
