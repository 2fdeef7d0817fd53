"""The measures of the mapped trees in each stand or plot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry import MultiPolygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ..geometry.shapes import polygons_in
from .equations.allometry import basal_areas

TOP_TREES = 100
"""Top height is the mean of so many of the tallest trees on each hectare."""
# Neighbours that were drawn or reprojected apart share slivers of up to this share of a stand.
_SLIVER = 1e-4


@dataclass(frozen=True)
class TreeList:
    """Columns with a row for each tree, NaN where a value cannot be known.

    `stands` has the index of the first stand that holds the tree, or −1. `edge` is 1 if the edge of
    the data cuts it. Lengths are metres, but `dbh` is in cm, `biomass` is in kg and `volume` in m³.
    `classes` are codes in `class_names`, and `conifers` the share that the equations were given.
    """

    stands: np.ndarray
    heights: np.ndarray
    diameters: np.ndarray
    dbh: np.ndarray
    biomass: np.ndarray
    edge: np.ndarray
    on_data: np.ndarray
    volume: np.ndarray
    is_dead: np.ndarray
    conifers: np.ndarray
    classes: np.ndarray
    class_names: Sequence[str]

    def living(self, members: np.ndarray) -> np.ndarray:
        """Return those of some trees that the figures per hectare are of."""
        return members[self.on_data[members] & ~self.is_dead[members]]


@dataclass(frozen=True)
class StandTable:
    """Columns with a row for each polygon, NaN where a value cannot be known.

    Figures per hectare are of the `hectares` with data, and of the `n_counted` living trees on
    them, of which `n_unsized` have no DBH. `cover` is in per cent, basal area in m², biomass in
    tonnes and volume in m³.
    """

    hectares: np.ndarray
    cover: np.ndarray
    n_trees: np.ndarray
    n_counted: np.ndarray
    n_unsized: np.ndarray
    density: np.ndarray
    mean_height: np.ndarray
    top_height: np.ndarray
    basal_area: np.ndarray
    biomass: np.ndarray
    volume: np.ndarray


def stand_table(
    trees: TreeList | None, members: Sequence[np.ndarray], hectares: np.ndarray, cover: np.ndarray
) -> StandTable:
    """With None for the trees, nothing is known of them, so their figures are NaN and not 0."""
    rows = [_row(trees, own, area) for own, area in zip(members, hectares.tolist())]
    columns = np.array(rows, float).reshape(-1, 9).T
    return StandTable(hectares, cover, *columns[:3].astype(int), *columns[3:])


def top_height(heights: np.ndarray, hectares: float) -> float:
    """Return the mean of the 100 tallest per hectare: at least one, and all if they are fewer."""
    return float(np.sort(heights)[-max(round(TOP_TREES * hectares), 1) :].mean())


def exclusive_parts(stands: Sequence[BaseGeometry]) -> dict[int, BaseGeometry]:
    """Return, for each stand that overlaps earlier ones, the part of it outside those."""
    boxes, parts = np.array([stand.bounds for stand in stands]).reshape(-1, 4), {}
    for index, (stand, box) in enumerate(zip(stands, boxes)):
        near = (boxes[:index, :2] < box[2:]) & (boxes[:index, 2:] > box[:2])
        if earlier := [stands[other] for other in np.flatnonzero(near.all(axis=1))]:
            rest = stand.difference(unary_union(earlier))
            if rest.area < (1 - _SLIVER) * stand.area:
                parts[index] = MultiPolygon(polygons_in(rest))
    return parts


def _row(trees: TreeList | None, members: np.ndarray, hectares: float) -> list[float]:
    if trees is None:
        return [0, 0, 0] + [np.nan] * 6
    counted = trees.living(members)
    counts = [len(members), len(counted), np.isnan(trees.dbh[counted]).sum()]
    if not hectares:
        return counts + [np.nan] * 6
    heights, density = _known(trees.heights[counted]), len(counted) / hectares
    mean, top = np.nan, np.nan
    if len(heights):
        mean, top = heights.mean(), top_height(heights, hectares * len(heights) / len(counted))

    def a_hectare(values: np.ndarray) -> float:
        """Trees with no value count as the mean of the others."""
        known = _known(values)
        return known.mean() * density if len(known) else np.nan if len(values) else 0

    sums = basal_areas(trees.dbh[counted]), trees.biomass[counted] / 1000, trees.volume[counted]
    return [*counts, density, mean, top, *map(a_hectare, sums)]


def _known(values: np.ndarray) -> np.ndarray:
    """Return the values that are not NaN, or none if those are too few to speak for the rest."""
    known = values[~np.isnan(values)]
    return known if 2 * len(known) >= len(values) else known[:0]


NO_STANDS = stand_table(None, [], np.zeros(0), np.zeros(0))
