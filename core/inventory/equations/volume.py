"""Stem volume and biomass from DBH and height, by the user's equations or by plain ones."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Callable

import numpy as np

from .allometry import basal_areas, stem_biomass
from .species import conifer_share, name_key

Equation = Callable[[np.ndarray, np.ndarray, str], np.ndarray]
"""Takes DBH in cm and heights in metres, NaN where unknown, and the name of their class."""

FORM_FACTOR = 0.5
"""That of a paraboloid."""
WOOD_DENSITY = 0.5
"""In t/m³: between that of most conifers and that of most broadleaves."""


@dataclass(frozen=True)
class ClassEquations:
    """Volume in m³ and biomass in kg. What is None or NaN is left to the general rule."""

    volume: Equation | None = None
    biomass: Equation | None = None
    form_factor: float = np.nan
    wood_density: float = np.nan
    conifer_share: float = np.nan


@dataclass(frozen=True)
class Equations:
    """`general` serves where `by_class` does not. Its keys are names; "" is any other class."""

    general: ClassEquations = field(default_factory=ClassEquations)
    by_class: Mapping[str, ClassEquations] = field(default_factory=dict)

    def of(self, name: str) -> ClassEquations:
        """Return all that holds for a class, with the defaults filled in."""
        table = {name_key(key): row for key, row in self.by_class.items()}
        own = [table[name_key(name)]] if name and name_key(name) in table else []
        rows = [*own, table.get("", self.general), self.general]
        solid = next((row for row in rows if row.volume or row.form_factor > 0), None)
        shares = *(row.conifer_share for row in own), conifer_share(name), rows[-2].conifer_share
        return ClassEquations(
            solid.volume if solid else None,
            next((row.biomass for row in rows if row.biomass), None),
            solid.form_factor if solid else FORM_FACTOR,
            next((row.wood_density for row in rows if row.wood_density > 0), WOOD_DENSITY),
            next((share for share in shares if share >= 0), np.nan),
        )

    def measure(
        self,
        dbh: np.ndarray,
        heights: np.ndarray,
        codes: np.ndarray,
        names: Sequence[str],
        from_crowns: np.ndarray | None = None,
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return volume and biomass. That `from_crowns` stands unless a class has its own."""
        volume = np.full(len(dbh), np.nan)
        mass = volume.copy() if from_crowns is None else from_crowns.copy()
        sized = np.flatnonzero(dbh > 0)
        sized = sized[np.argsort(codes[sized], kind="stable")]
        present, starts = np.unique(codes[sized], return_index=True)
        for code, own in zip(present, np.split(sized, starts[1:])):
            rules, sizes = self.of(names[code]), (dbh[own], heights[own])
            if rules.volume:
                volume[own] = np.maximum(rules.volume(*sizes, names[code]), 0)
            else:
                volume[own] = rules.form_factor * basal_areas(dbh[own]) * heights[own]
            if rules.biomass:
                mass[own] = np.maximum(rules.biomass(*sizes, names[code]), 0)
            elif from_crowns is None:
                mass[own] = stem_biomass(*sizes, rules.wood_density)
        return volume, mass
