"""Each mapped tree's class, DBH, volume and biomass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..geometry.points import Places
from ..runtime.progress import Progress
from .canopy.heights import TreeHeights
from .equations.allometry import biomass, published_dbh
from .equations.species import encode, is_dead
from .field.calibration import Calibration, calibrate
from .field.sample import FieldSample
from .rules import InventoryRules
from .stands import TreeList
from .trees import MappedTrees

# A stand with fewer stems of a known kind takes the share of conifers of all the stems.
_FEWEST_STEMS = 20


class KindSource(Enum):
    """What said whether a tree is a conifer."""

    CLASS = auto()
    STAND = auto()
    STEMS = auto()
    SETTING = auto()


@dataclass(frozen=True)
class Classes:
    """Codes in `names` for the mapped `trees` and the field `stems`, and which are dead.

    `conifers` is 1, 0 or NaN for each name.
    """

    names: list[str]
    conifers: np.ndarray
    trees: np.ndarray
    stems: np.ndarray
    dead_trees: np.ndarray
    dead_stems: np.ndarray

    @classmethod
    def of(cls, trees: MappedTrees, field: FieldSample, rules: InventoryRules) -> Classes:
        names, (own, stems) = encode(
            [""] * len(trees) if trees.classes is None else trees.classes,
            [""] * len(field.stems) if field.stems.classes is None else field.stems.classes,
        )
        dead = np.array([is_dead(name) for name in names])
        marked = False if field.stems.is_dead is None else field.stems.is_dead
        conifers = np.array([rules.equations.of(name).conifer_share for name in names])
        return cls(names, conifers, own, stems, dead[own], dead[stems] | marked)


def list_trees(
    trees: MappedTrees,
    measured: TreeHeights,
    first: np.ndarray,
    stands: Sequence[BaseGeometry],
    field: FieldSample,
    classes: Classes,
    rules: InventoryRules,
    pixel_size: float,
    progress: Progress,
) -> tuple[TreeList, Calibration, dict[KindSource, int]]:
    """`first` has each tree's stand. Also returns how many trees each source gave a kind."""
    by_stand = np.full(len(stands) + 1, np.nan)
    by_stand[: len(rules.stand_shares)] = rules.stand_shares
    choices = {KindSource.CLASS: classes.conifers[classes.trees], KindSource.STAND: by_stand[first]}
    if not rules.conifer_share:
        choices[KindSource.STEMS] = _conifers_among_stems(field, classes, stands)[first]
    choices[KindSource.SETTING] = np.full(len(trees), rules.conifer_share)
    conifers, sources = np.full(len(trees), np.nan), {}
    for source, shares in choices.items():
        if count := int(np.sum(taken := np.isnan(conifers) & ~np.isnan(shares))):
            conifers[taken], sources[source] = shares[taken], count
    del choices

    sizes = trees.heights, trees.diameters, conifers
    is_whole, published = (
        (measured.edge != 1) & ~classes.dead_trees,
        published_dbh(*sizes, rules.region),
    )
    calibration = calibrate(
        trees, is_whole, published, field.stems, classes.dead_stems, pixel_size, progress
    )
    volume, mass = rules.equations.measure(
        calibration.dbh, trees.heights, classes.trees, classes.names, biomass(*sizes)
    )
    listed = TreeList(
        *(first, trees.heights, trees.diameters, calibration.dbh, mass),
        *(measured.edge, measured.on_data, volume, classes.dead_trees, conifers),
        *(classes.trees, classes.names),
    )
    return listed, calibration, sources


def _conifers_among_stems(
    field: FieldSample, classes: Classes, stands: Sequence[BaseGeometry]
) -> np.ndarray:
    """Return the conifers' share of the basal area in each stand, and then in all; or NaN."""
    stems, kinds = field.stems, classes.conifers[classes.stems]
    counts = np.ones(len(stems)) if stems.counts is None else stems.counts
    weights = np.where(classes.dead_stems, 0, np.nan_to_num(stems.dbh**2) * counts)
    is_known = ~np.isnan(kinds) & (weights > 0)
    if not 2 * weights[is_known].sum() > weights.sum():
        return np.full(len(stands) + 1, np.nan)
    xy = stems.xy if stems.plots is None else np.vstack([field.centres, [np.nan] * 2])[stems.plots]
    places, kinds, weights = Places(xy[is_known]), kinds[is_known], weights[is_known]
    groups = [*(places.in_polygon(stand) for stand in stands), np.zeros(0, int)]
    chosen = (own if len(own) >= _FEWEST_STEMS else slice(None) for own in groups)
    return np.array([np.average(kinds[own], weights=weights[own]) for own in chosen])
