"""The crowns of one window: its ISOLs, their tree, and its best cut."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...raster.scene import Window
from ..guarded import GuardedTree, grow_tree, measure_regions, optimal_cut
from .evidence import CrownCues, Evidence


@dataclass(frozen=True)
class Segmentation:
    """`isols` numbers the tree's leaves from 1. The last two arrays are by node."""

    cues: CrownCues
    isols: np.ndarray
    guarded: GuardedTree
    trimmed: np.ndarray
    is_crown: np.ndarray

    def crown_labels(self, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Number the chosen crowns from 1; return each ISOL's number or 0, and the image."""
        numbers = (np.cumsum(chosen) * chosen).astype(np.int32)
        of_isol = numbers[self.guarded.tree.groups(self.trimmed)]
        return of_isol, np.append(np.int32(0), of_isol).take(self.isols)


def segment(evidence: Evidence, window: Window, cues: CrownCues | None = None) -> Segmentation:
    cues = cues or evidence.read(window)
    isols, count = cues.isols()
    regions = measure_regions(isols, count, cues.inner, cues.along, window)
    guarded = grow_tree(regions, evidence.criteria())
    tree, trimmed = guarded.tree, optimal_cut(guarded.tree, guarded.likeness)
    is_crown = ~trimmed & (trimmed[tree.parent] | tree.is_root)
    is_crown &= guarded.likeness > evidence.least_likeness
    if cues.too_low is not None:
        is_crown &= tree.accumulate(np.bincount(isols[~cues.too_low], minlength=count + 1)[1:]) > 0
    return Segmentation(cues, isols, guarded, trimmed, is_crown)
