"""From mapped trees to a tree list, a stand table and gaps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ..estimation import AUTOMATIC
from ..raster.survey import LOWEST_TREE
from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.progress import SILENT, Progress
from .allometry import biomass
from .calibration import Calibration, calibrate
from .cover import Canopy, Cover
from .field import FieldSample
from .findings import Names, find_doubts
from .gaps import GapRules
from .heights import measure_heights
from .plots import Adjustment, adjust_stands
from .site import Site, spread
from .stands import StandTable, TreeList, stand_table
from .trees import MappedTrees


@dataclass(frozen=True)
class InventoryRules:
    """`conifer_share` runs from 0 to 1. `stand_shares` may give each stand its own, or NaN.

    Canopy is at least `canopy_height` metres high, and a gap at least `least_gap` m² large.
    `estimator` is 1 for a ratio, 2 for a regression, or 0 to choose by the number of plots.
    """

    conifer_share: float = 0
    stand_shares: Sequence[float] = ()
    canopy_height: float = LOWEST_TREE
    least_gap: float = 20
    estimator: int = AUTOMATIC


@dataclass(frozen=True)
class Inventory:
    """`outlines`, `table`, `gaps` and `unseen` have a row for each stand.

    Where nothing says where the data ends, `unseen` is the share of a stand beyond all the trees.
    `gaps` is None if the canopy is unknown, and `adjustment` if there are no field plots.
    """

    trees: TreeList
    outlines: Sequence[BaseGeometry]
    table: StandTable
    gaps: list[list[BaseGeometry]] | None
    unseen: np.ndarray
    calibration: Calibration
    adjustment: Adjustment | None
    doubts: Sequence[str] = ()
    """Warnings for whoever signs it."""

    @property
    def is_adjusted(self) -> bool:
        return self.adjustment is not None and not np.isnan(self.adjustment.stems.overall.value)


_DEFAULT_RULES, _NO_FIELD, _NUMBERED = InventoryRules(), FieldSample(), Names()


def take_inventory(
    trees: MappedTrees,
    site: Site,
    stands: Sequence[BaseGeometry] | None = None,
    field: FieldSample = _NO_FIELD,
    rules: InventoryRules = _DEFAULT_RULES,
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
    *,
    names: Names = _NUMBERED,
) -> Inventory:
    """Measure trees and stands, all in the site's pixel coordinates.

    A tree with no height takes that of the site's heights. With no stands, all the data is one.

    >>> from shapely.geometry import box
    >>> trees = MappedTrees(np.array([[5.0, 5], [30, 40]]), np.array([20.0, 24]), np.full(2, 5.0))
    >>> take_inventory(trees, Site(pixel_size=1), [box(0, 0, 50, 50)]).table.density.tolist()
    [8.0]
    """
    measured = measure_heights(trees, site, engine, progress.part(0, 0.25))
    trees = replace(trees, heights=np.where(trees.heights > 0, trees.heights, measured.heights))
    extent = spread(trees) if site.outline is None else site.outline
    if stands is None:
        stands = [extent] if extent.area else []
    members = [trees.places.in_polygon(stand) for stand in stands]
    first = np.full(len(trees), -1)
    for index in reversed(range(len(stands))):
        first[members[index]] = index

    calibration = calibrate(trees, measured.edge != 1, field.stems, site.pixel_size, progress)
    shares = np.full(len(stands) + 1, np.nan)
    shares[: len(rules.stand_shares)] = rules.stand_shares
    conifers = np.nan_to_num(shares, nan=rules.conifer_share)[first]
    masses = biomass(trees.heights, trees.diameters, conifers)
    listed = TreeList(first, trees.heights, trees.diameters, calibration.dbh, masses, *measured[1:])

    canopy = Canopy(trees, measured.on_data, site, rules.canopy_height)

    def covers(shapes: Sequence[BaseGeometry], gaps: GapRules | None, *span: float) -> list[Cover]:
        with_data = [site.clipped(s) if extent.intersects(s) else Polygon() for s in shapes]
        return canopy.covers(with_data, gaps, engine, progress.part(*span))

    def tabulated(found: list[Cover], own: list[np.ndarray]) -> StandTable:
        known, covered = np.array([cover[:2] for cover in found]).reshape(-1, 2).T
        per_cent = 100 * covered / np.where(known > 0, known, np.nan)
        return stand_table(listed, own, site.hectares(known), per_cent)

    found = covers(stands, GapRules.of(rules.least_gap, site.pixel_size), 0.3, 0.95)
    table, adjustment = tabulated(found, members), None
    if len(field.plots):
        in_plots = [trees.places.in_polygon(plot) for plot in field.plots]
        plots = tabulated(covers(field.plots, None, 0.95, 1), in_plots)
        hectares = site.hectares(np.array([plot.area for plot in field.plots]))
        adjustment = adjust_stands(field, hectares, plots, stands, table, rules.estimator)
    unseen = np.zeros(len(stands))
    if site.outline is None:
        unseen = np.array([1 - stand.intersection(extent).area / stand.area for stand in stands])
    gaps = [cover.gaps for cover in found] if canopy.is_known else None
    result = Inventory(listed, stands, table, gaps, unseen, calibration, adjustment)
    return replace(result, doubts=find_doubts(result, trees.xy, field, rules, names))
