"""The plots' stems, each with the stems per hectare that it stands for, its volume and its mass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..equations.allometry import basal_areas
from ..equations.height_curve import HeightCurve, fill_heights
from ..equations.volume import Equations
from .sample import FieldSample, PlotDesign

# The lowest of a plot's mapped trees are as often pieces of crowns as stems.
_PAIRED_SHARE = 0.75


@dataclass(frozen=True)
class Tally:
    """Columns with a row for each row of `stems` in each of `plots`.

    A stem with no DBH has its plot's quadratic mean, and one with no height that of `curve`.
    `basal_area` is in m²/ha, `volume` in m³ a stem, and `biomass` in kg a stem.
    """

    stems: np.ndarray
    plots: np.ndarray
    classes: np.ndarray
    is_dead: np.ndarray
    counts: np.ndarray
    per_hectare: np.ndarray
    dbh: np.ndarray
    heights: np.ndarray
    basal_area: np.ndarray
    volume: np.ndarray
    biomass: np.ndarray
    curve: HeightCurve | None

    def by_plot(self, values: np.ndarray, n_plots: int) -> np.ndarray:
        """Return the sums over each plot's living stems."""
        return np.bincount(self.plots, np.where(self.is_dead, 0, values), n_plots)


def tally_stems(
    field: FieldSample,
    pixel_size: float,
    classes: np.ndarray,
    is_dead: np.ndarray,
    names: Sequence[str],
    equations: Equations,
    mapped_heights: Sequence[np.ndarray],
) -> Tally:
    """`classes` are the stems' codes in `names`. `mapped_heights` has each plot's mapped trees'."""
    stems, members = field.stems, field.members(pixel_size)
    rows = np.concatenate(members).astype(int)
    plots = np.repeat(np.arange(len(members)), [len(own) for own in members])
    counts = np.ones(len(rows)) if stems.counts is None else stems.counts[rows]
    given = np.full(len(rows), np.nan) if stems.per_hectare is None else stems.per_hectare[rows]
    dbh, classes, is_dead = stems.dbh[rows].astype(float), classes[rows], is_dead[rows]
    weights, basal_area, by_rank = np.full((3, len(rows)), np.nan)
    for plot, own in enumerate(
        np.split(np.arange(len(rows)), np.cumsum([*map(len, members)])[:-1])
    ):
        design, hectares = field.design(plot), field.plots[plot].area * pixel_size**2 / 10_000
        sized = own[(dbh[own] > 0) & ~is_dead[own] & (counts[own] > 0)]
        if len(sized):
            mean = np.average(dbh[sized] ** 2, weights=counts[sized]) ** 0.5
            dbh[own] = np.nan_to_num(dbh[own], nan=mean)
        each = np.where(given[own] > 0, given[own], _expansion(design, dbh[own], hectares))
        weights[own] = counts[own] * each
        basal_area[own] = weights[own] * basal_areas(dbh[own])
        if design.baf and not len(sized):  # A bare count of the stems that were in.
            basal_area[own] = counts[own] * design.baf
        by_rank[sized] = _paired(dbh[sized], weights[sized] * hectares, mapped_heights[plot])

    measured = stems.heights[rows]
    # A dead stem has often lost its top.
    heights, curve = fill_heights(dbh, np.where(is_dead, np.nan, measured), [classes, plots])
    if curve is None:
        heights, curve = fill_heights(dbh, by_rank, [plots], is_from_map=True)
    heights = np.where(measured > 0, measured, heights if curve else np.nan)
    sizes = dbh, heights, basal_area, *equations.measure(dbh, heights, classes, names)
    return Tally(rows, plots, classes, is_dead, counts, weights, *sizes, curve)


def _expansion(design: PlotDesign, dbh: np.ndarray, hectares: float) -> np.ndarray:
    """Return the stems per hectare that each stands for: one over the area that it is seen in."""
    if design.is_fixed:
        return np.full(len(dbh), 1 / hectares)
    radii = np.where(np.isnan(dbh), np.nan, design.radii(dbh))
    return 10_000 / np.pi / np.where(radii == 0, np.inf, radii) ** 2


def _paired(dbh: np.ndarray, counts: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Give a plot's thickest stems the heights of its tallest mapped trees, rank for rank."""
    heights, order = np.sort(heights[heights > 0])[::-1], np.argsort(-dbh, kind="stable")
    ranks = np.empty(len(dbh), int)
    ranks[order] = np.cumsum(counts[order]) - counts[order] / 2
    paired = np.append(heights[: int(np.ceil(_PAIRED_SHARE * len(heights)))], np.nan)
    return paired[ranks.clip(max=len(paired) - 1)]
