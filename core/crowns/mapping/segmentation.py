"""The crowns of one window: canopy, ISOLs, their tree, and its best cut."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...scene import Window
from ..canopy import Canopy, View
from ..guarded import (
    LEAST_LIKENESS,
    GuardedTree,
    RegionAdjacency,
    Weights,
    evidence_planes,
    grow_tree,
    measure_regions,
    optimal_cut,
)
from ..isols import canopy_isols

# In crown diameters and pixels: how far away the raster still bears on a crown.
_MARGIN, _LEAST_MARGIN = 10, 48


@dataclass(frozen=True)
class Segmentation:
    """`isols` numbers the tree's leaves from 1. The last three arrays are by node."""

    view: View
    isols: np.ndarray
    guarded: GuardedTree
    likeness: np.ndarray
    trimmed: np.ndarray
    is_crown: np.ndarray

    def crown_labels(self, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Number the chosen crowns from 1; return each ISOL's number or 0, and the image."""
        numbers = (np.cumsum(chosen) * chosen).astype(np.int32)
        of_isol = numbers[self.guarded.tree.groups(self.trimmed)]
        return of_isol, np.append(np.int32(0), of_isol).take(self.isols)


def margin(diameter: float) -> int:
    return max(math.ceil(_MARGIN * diameter), _LEAST_MARGIN)


def measured_isols(
    view: View, diameter: float, window: Window
) -> tuple[np.ndarray, RegionAdjacency]:
    isols, count = canopy_isols(view, diameter)
    return isols, measure_regions(isols, count, *evidence_planes(view, diameter), window)


def segment(canopy: Canopy, weights: Weights, values: np.ndarray, window: Window) -> Segmentation:
    view = canopy.view(values)
    isols, regions = measured_isols(view, canopy.diameter, window)
    guarded = grow_tree(regions, canopy.diameter, weights.pair)
    likeness = guarded.likeness(weights.crown)
    trimmed = optimal_cut(guarded.tree, likeness)
    is_terminal = ~trimmed & (trimmed[guarded.tree.parent] | guarded.tree.is_root)
    # What stands high is a tree whatever its shape; what is only bright has to look like one.
    convincing = likeness > (0 if view.spectral is None else LEAST_LIKENESS)
    return Segmentation(view, isols, guarded, likeness, trimmed, is_terminal & convincing)
