"""The one call that compares two flights of any size."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import circle_diameter
from ..classes.footprints import Footprints
from ..crowns.mapping import CrownInput, Plan, map_tiles
from ..raster.alignment import NO_SHIFT, Shift
from ..raster.scene import name_of
from ..raster.tiling import Engine
from ..runtime.errors import CrownwiseError
from ..runtime.progress import Progress
from ..runtime.text import tr
from .doubts import find_doubts
from .findings import Change, Findings, Reason
from .flights import Flights, register, survey
from .placement import find_placement
from .spool import CrownSpool
from .tiles import CrownIndex, NewCrowns, Pair, visit_tiles

_USUAL_DIAMETER = 5.0
"""In metres, for a scene with no crowns."""


class Trees(NamedTuple):
    """Crowns in the first flight's pixels, with their (n, 2) places and their areas in m².

    `was` is each one's `Change` in a comparison that ended with that flight.
    """

    crowns: Footprints
    xy: np.ndarray
    areas: np.ndarray
    was: np.ndarray


@dataclass(frozen=True)
class Comparison:
    """`findings`, `xy` and `areas` have a row for each earlier tree, and then for each new one.

    Places and outlines are in the first flight's pixels. `mapped` has the earlier crowns unless
    they were given, and `new` the new ones, each with a column for the measures of `CrownTile`.
    `pair` is both flights on one grid, on which the earlier trees are `on_cells`.
    """

    findings: Findings
    xy: np.ndarray
    areas: np.ndarray
    mapped: CrownSpool
    new: CrownSpool
    flights: Flights
    pair: Pair
    on_cells: Footprints
    doubts: list[str]


def compare_scenes(
    before: CrownInput,
    after: CrownInput,
    trees: Trees | None,
    engine: Engine,
    progress: Progress,
    *,
    border: int = 0,
) -> Comparison | None:
    """Find what became of `trees`, or of the crowns that are mapped in `before`.

    The scenes share their axes, and their pixels may differ in size. `after` starts `border` of
    its pixels above and to the left of `before`, and ends as far beyond it. With no data in
    `before` and no trees given, there is nothing to compare, and None comes back.
    """
    plan = before.plan(progress.part(0, 0.04)) if trees is None else None
    source = plan and plan.source if trees is None else survey(before, progress.part(0, 0.04))
    if not source:
        message = tr("{name} holds nothing but nodata.").format(name=name_of(before.scene))
        if trees is not None:
            raise CrownwiseError(message)
        progress.warn(message)
        return None
    flights, mapped = register(source, after, border, progress.part(0.04, 0.1)), CrownSpool()
    start = 0.1 if plan is None else 0.7
    if trees is None:
        trees = _map(plan, mapped, engine, progress.part(0.1, start))
    progress = progress.part(start, 1)
    diameter = np.median(circle_diameter(trees.areas)) if len(trees.areas) else _USUAL_DIAMETER
    pair = flights.on_cells(before, float(f"{diameter:.2g}"), progress.part(0, 0.05))

    cell, stood = pair.before.pixel_size, trees.was != Change.LOST
    step = cell / before.scene.pixel_size
    index, placement = CrownIndex.of(trees.crowns.scaled(1 / step), stood, cell), NO_SHIFT
    if plan is None:
        placement = find_placement(index, pair.treeness, progress.part(0.05, 0.1))
        moves = np.tile(placement.at(index.crowns.centres, cell), 2)
        index = CrownIndex.of(replace(index.crowns, boxes=index.crowns.boxes + moves), stood, cell)

    found = Findings.of(len(stood), Change.UNSURE, Reason.NODATA)
    readings, new = np.zeros(len(stood), pair.readings), _NewTrees(placement, cell, step)
    are_same = True
    for visit in visit_tiles(pair, index, engine, progress.part(0.1, 0.9)):
        found.put(visit.rows, visit.findings)
        readings[visit.rows], are_same = visit.readings, are_same and visit.is_same
        if visit.new:
            new.add(visit.new)
    pair.settle(found, readings, index.crowns, engine, progress.part(0.9, 1))
    found.mark(~stood, Change.LOST, Reason.EARLIER)
    is_still_dead = (trees.was == Change.DIED) & (found.change != Change.LOST)
    found.mark(is_still_dead, Change.DIED, Reason.EARLIER)

    found = Findings.joined([found, *new.findings])
    xy, areas = np.vstack([trees.xy, *new.xy]), np.concatenate([trees.areas, *new.areas])
    doubts = find_doubts(found, areas, name_of(before.scene), name_of(after.scene), are_same)
    return Comparison(found, xy, areas, mapped, new.spool, flights, pair, index.crowns, doubts)


def _map(plan: Plan | None, spool: CrownSpool, engine: Engine, progress: Progress) -> Trees:
    crowns, tops, areas = [], [np.zeros((0, 2))], [np.zeros(0)]
    for tile in map_tiles(plan, engine, progress):
        names = "areas", "heights", "n_isols", "likeness"
        spool.add(tile.outlines, {name: getattr(tile, name) for name in names})
        crowns.append(Footprints.of_outlines(tile.outlines))
        tops.append(tile.tops)
        areas.append(tile.areas)
    xy = np.vstack(tops)
    return Trees(Footprints.joined(crowns), xy, np.concatenate(areas), np.zeros(len(xy), np.uint8))


class _NewTrees:
    """Gathers new crowns from the cells to the pixels, where they lie as the earlier ones do."""

    def __init__(self, placement: Shift, cell_size: float, step: float) -> None:
        self._placement, self._cell_size, self._step = placement, cell_size, step
        self.spool = CrownSpool()
        self.findings: list[Findings] = []
        self.xy: list[np.ndarray] = []
        self.areas: list[np.ndarray] = []

    def add(self, new: NewCrowns) -> None:
        self.findings.append(new.findings)
        self.xy.append(self._placed(new.tops))
        self.areas.append(new.outlines.areas() * self._cell_size**2)
        self.spool.add(replace(new.outlines, xy=self._placed(new.outlines.xy)), {})

    def _placed(self, xy: np.ndarray) -> np.ndarray:
        return (xy - self._placement.at(xy, self._cell_size)) * self._step
