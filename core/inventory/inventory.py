"""From mapped trees to a tree list, a stand table, a stock table and gaps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as default

import numpy as np
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.progress import SILENT, Progress
from .canopy.cover import Canopy, Cover
from .canopy.gaps import GapRules
from .canopy.heights import measure_heights
from .field.adjustment import Adjustment, adjust_stands
from .field.calibration import Calibration
from .field.sample import FieldSample
from .field.tally import tally_stems
from .findings.assumptions import find_assumptions
from .findings.doubts import Names, find_doubts
from .rules import InventoryRules
from .site import Site, spread
from .stands import NO_STANDS, StandTable, TreeList, exclusive_parts, stand_table
from .stock.table import Stock, stock_table
from .tree_list import Classes, KindSource, list_trees
from .trees import NO_TREES, MappedTrees

# The hull of the trees falls short of even a fully mapped stand, so it is given more room.
_MOST_UNSEEN_CANOPY, _MOST_UNSEEN_GROUND = 0.1, 0.25


@dataclass(frozen=True)
class Inventory:
    """`outlines`, `table`, `gaps`, `unseen` and `exclusive` have a row for each stand.

    `unseen` is the share of a stand's canopy that is far from any mapped tree, or where nothing
    says where the data ends, the share of the stand beyond all the trees. `exclusive` is `table`
    for each stand's part outside the earlier ones, so its rows add up.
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
    assumptions: Sequence[str] = ()
    """What DBH, volume and biomass rest on."""
    stock: Stock = default(default_factory=Stock)
    exclusive: StandTable = NO_STANDS
    members: Sequence[np.ndarray] = ()
    """The trees of each stand."""
    kind_sources: Mapping[KindSource, int] = default(default_factory=dict)
    most_unseen: float = _MOST_UNSEEN_CANOPY

    @property
    def is_partly_mapped(self) -> np.ndarray:
        return self.unseen > self.most_unseen

    @property
    def is_adjusted(self) -> bool:
        found = self.adjustment
        return found is not None and any(found.stems.bases + found.basal_area.bases)


_DEFAULT_RULES, _NO_FIELD, _NUMBERED = InventoryRules(), FieldSample(), Names()


def take_inventory(
    trees: MappedTrees | None,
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
    With None for the trees, only the cover and the gaps are measured.

    >>> from shapely.geometry import box
    >>> trees = MappedTrees(np.array([[5.0, 5], [30, 40]]), np.array([20.0, 24]), np.full(2, 5.0))
    >>> found = take_inventory(trees, Site(pixel_size=1), [box(0, 0, 50, 50)])
    >>> found.table.density.tolist(), found.table.volume.round(1).tolist()
    ([8.0], [4.4])
    """
    has_map, trees = trees is not None, NO_TREES if trees is None else trees
    measured = measure_heights(trees, site, engine, progress.part(0, 0.25))
    spikes = np.where(trees.heights > 0, np.nan, measured.spikes)
    trees = replace(trees, heights=np.where(trees.heights > 0, trees.heights, measured.heights))
    extent = spread(trees) if site.outline is None else site.outline
    if stands is None:
        stands = [extent] if extent.area else []
    members = [trees.places.in_polygon(stand) for stand in stands]
    first = np.full(len(trees), -1)
    for index in reversed(range(len(stands))):
        first[members[index]] = index
    classes, pixel_size = Classes.of(trees, field, rules), site.pixel_size
    listed, calibration, sources = list_trees(
        trees, measured, first, stands, field, classes, rules, pixel_size, progress
    )
    canopy = Canopy(trees, measured.on_data, site, rules.canopy_height)

    def covers(shapes: Sequence[BaseGeometry], gaps: GapRules | None, *span: float) -> list[Cover]:
        with_data = [site.clipped(s) if extent.intersects(s) else Polygon() for s in shapes]
        return canopy.covers(with_data, gaps, engine, progress.part(*span))

    def tabulated(found: Sequence[Cover], own: list[np.ndarray]) -> StandTable:
        known, covered = np.array([cover[:2] for cover in found]).reshape(-1, 2).T
        per_cent = 100 * covered / np.where(known > 0, known, np.nan)
        return stand_table(listed if has_map else None, own, site.hectares(known), per_cent)

    found = covers(stands, GapRules.of(rules.least_gap, pixel_size), 0.3, 0.85)
    table = exclusive = tabulated(found, members)
    if parts := exclusive_parts(stands):
        rests = dict(zip(parts, covers(list(parts.values()), None, 0.85, 0.87)))
        own = [inside[first[inside] == stand] for stand, inside in enumerate(members)]
        exclusive = tabulated([rests.get(n, cover) for n, cover in enumerate(found)], own)

    adjustment, in_plots = None, [trees.places.in_polygon(plot) for plot in field.plots]
    if len(field.plots):
        plots = tabulated(covers(field.plots, None, 0.87, 0.9), in_plots)
        hectares = site.hectares(np.array([plot.area for plot in field.plots]))
        tops = [listed.heights[listed.living(own)] for own in in_plots]
        kinds = classes.stems, classes.dead_stems, classes.names
        tally = tally_stems(field, pixel_size, *kinds, rules.equations, tops)
        tables = plots, stands, table, exclusive
        adjustment = adjust_stands(field, tally, hectares, *tables, rules.estimator)
    stock = stock_table(
        *(listed, members, table, calibration.scatter, adjustment, in_plots),
        *(rules.prices, rules.dbh_class, progress.part(0.9, 1)),
    )
    unseen, most = np.array([cover.unseen for cover in found]), _MOST_UNSEEN_CANOPY
    if site.outline is None:
        most = _MOST_UNSEEN_GROUND
        unseen = np.array([1 - stand.intersection(extent).area / stand.area for stand in stands])
    gaps = [cover.gaps for cover in found] if canopy.is_known else None
    result = Inventory(listed, stands, table, gaps, unseen, calibration, adjustment)
    result = replace(
        result,
        stock=stock,
        exclusive=exclusive,
        members=members,
        kind_sources=sources,
        most_unseen=most,
    )
    doubts = find_doubts(result, trees.xy, spikes, field, rules, names)
    return replace(result, doubts=doubts, assumptions=find_assumptions(result, rules))
