"""The choices that an inventory is taken with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..estimation import AUTOMATIC
from ..raster.survey import LOWEST_TREE
from .equations.volume import Equations
from .stock.prices import Price


@dataclass(frozen=True)
class InventoryRules:
    """`conifer_share` runs from 0 to 1. `stand_shares` may give each stand its own, or NaN.

    Both serve only for trees whose class does not tell. With a share of 0, so do the field stems'
    species. `region` is the number of a DBH equation in `regions()`, and 0 is the global one.
    Canopy is at least `canopy_height` metres high, and a gap at least `least_gap` m² large.
    `estimator` is 1 for a ratio, 2 for a regression, or 0 to choose by the number of plots.
    The stock table's classes are `dbh_class` cm wide.
    """

    conifer_share: float = 0
    stand_shares: Sequence[float] = ()
    canopy_height: float = LOWEST_TREE
    least_gap: float = 20
    estimator: int = AUTOMATIC
    region: int = 0
    equations: Equations = field(default_factory=Equations)
    prices: Sequence[Price] = ()
    dbh_class: float = 5
