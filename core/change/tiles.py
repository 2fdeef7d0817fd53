"""Both flights read tile by tile: each earlier crown revisited, and new ones outlined."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Union

import numpy as np

from ..classes.footprints import Footprints
from ..crowns.outlines import corner_shifts, smoothed
from ..geometry.points import Places
from ..geometry.tracing import Outlines, trace_outlines
from ..raster.scene import Window
from ..raster.tiling import Engine, tile_windows
from ..runtime.progress import Progress
from .findings import Findings, Newcomers
from .heights import HeightFlights
from .images import ImageFlights
from .pixels import CrownPixels

Pair = Union[HeightFlights, ImageFlights]

_WIDEST_CROWN = 60.0
"""In metres; of a wider polygon, only so much is read."""


@dataclass(frozen=True)
class CrownIndex:
    """The crowns that stood in the first flight, in cells, with a spatial index."""

    crowns: Footprints
    places: Places
    reach: float

    @classmethod
    def of(cls, crowns: Footprints, stood: np.ndarray, cell_size: float) -> CrownIndex:
        reach = min(crowns.sides.max(initial=0), _WIDEST_CROWN / cell_size) / 2
        return cls(crowns, Places(np.where(stood[:, None], crowns.centres, np.nan)), reach)

    def near(self, window: Window) -> np.ndarray:
        return self.places.in_box(
            (window.left, window.top, window.right, window.bottom), self.reach
        )


class NewCrowns(NamedTuple):
    """`outlines` and the (n, 2) `tops` are in cells."""

    outlines: Outlines
    tops: np.ndarray
    findings: Findings


class Visit(NamedTuple):
    """What a tile shows of the earlier crowns at `rows`, whose middles it holds."""

    rows: np.ndarray
    findings: Findings
    readings: np.ndarray
    new: NewCrowns | None
    is_same: bool
    """Whether the two flights hold the very same values here."""


def visit_tiles(
    pair: Pair, index: CrownIndex, engine: Engine, progress: Progress
) -> Iterator[Visit]:
    """The tiles are the pair's own, so that the engine's cannot change a result."""
    tiles = tile_windows(pair.before.shape, pair.tile_size)
    return engine.map(partial(_visit, pair, index), tiles, progress)


def _visit(pair: Pair, index: CrownIndex, tile: Window) -> Visit:
    window = tile.grown(pair.margin, pair.before.shape)
    view, near = pair.read(window), index.near(window)
    x, y = index.crowns[near].centres.T
    rows, columns = pair.before.shape
    # A crown whose middle lies just off the raster goes to the tile beside it.
    own = near[tile.contains(y.clip(0, rows - 1), x.clip(0, columns - 1))]
    covered = CrownPixels.of(index.crowns[near], window).mask(window.shape)
    new = view.newcomers(covered)
    is_same = np.array_equal(view.before.clip(0), view.after.clip(0), equal_nan=True)
    drawn = new and _outlined(new, tile, window)
    return Visit(own, *view.revisit(index.crowns[own]), drawn, is_same)


def _outlined(new: Newcomers, tile: Window, window: Window) -> NewCrowns | None:
    rows, columns = np.divmod(new.tops, window.shape[1])
    tops = np.column_stack([columns + window.left, rows + window.top]) + 0.5
    if not (is_own := tile.contains(*tops.T[::-1])).any():
        return None
    shifts = corner_shifts(np.ones(window.shape, bool), new.labels)
    own = new.only(is_own)
    outlines = smoothed(trace_outlines(own.labels), shifts).placed(window.left, window.top)
    return NewCrowns(outlines, tops[is_own], own.findings)
