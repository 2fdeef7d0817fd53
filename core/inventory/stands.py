"""The measures of the mapped trees in each stand or plot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .allometry import basal_areas

TOP_TREES = 100
"""Top height is the mean of so many of the tallest trees on each hectare."""


@dataclass(frozen=True)
class TreeList:
    """Columns with a row for each tree, NaN where a value cannot be known.

    `stands` has the index of the first stand that holds the tree, or −1. `edge` is 1 if the edge of
    the data cuts it. Lengths are metres, but `dbh` is in cm, and `biomass` is in kg.
    """

    stands: np.ndarray
    heights: np.ndarray
    diameters: np.ndarray
    dbh: np.ndarray
    biomass: np.ndarray
    edge: np.ndarray
    on_data: np.ndarray


@dataclass(frozen=True)
class StandTable:
    """Columns with a row for each polygon, NaN where a value cannot be known.

    Figures a hectare are of the `hectares` with data, and of the `n_counted` trees on them, of
    which `n_unsized` have no DBH. `cover` is in per cent, basal area in m² and biomass in tonnes.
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


def stand_table(
    trees: TreeList, members: Sequence[np.ndarray], hectares: np.ndarray, cover: np.ndarray
) -> StandTable:
    rows = [_row(trees, own, area) for own, area in zip(members, hectares.tolist())]
    columns = np.array(rows, float).reshape(-1, 8).T
    return StandTable(hectares, cover, *columns[:3].astype(int), *columns[3:])


def top_height(heights: np.ndarray, hectares: float) -> float:
    """Return the mean of the 100 tallest a hectare: at least one, and all if they are fewer."""
    return float(np.sort(heights)[-max(round(TOP_TREES * hectares), 1) :].mean())


def _row(trees: TreeList, members: np.ndarray, hectares: float) -> list[float]:
    counted = members[trees.on_data[members]]
    counts = [len(members), len(counted), np.isnan(trees.dbh[counted]).sum()]
    if not hectares:
        return counts + [np.nan] * 5
    heights, density = _known(trees.heights[counted]), len(counted) / hectares
    mean, top = np.nan, np.nan
    if len(heights):
        mean, top = heights.mean(), top_height(heights, hectares * len(heights) / len(counted))

    def a_hectare(values: np.ndarray) -> float:
        """Trees with no value count as the mean of the others."""
        known = _known(values)
        return known.mean() * density if len(known) else np.nan if len(values) else 0

    totals = a_hectare(basal_areas(trees.dbh[counted])), a_hectare(trees.biomass[counted]) / 1000
    return [*counts, density, mean, top, *totals]


def _known(values: np.ndarray) -> np.ndarray:
    """Return the values that are not NaN, or none if those are too few to speak for the rest."""
    known = values[~np.isnan(values)]
    return known if 2 * len(known) >= len(values) else known[:0]
