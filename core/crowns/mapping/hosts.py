"""The crowns that mapping finds under another tool's ISOLs, and which of them hosts each ISOL."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import key_pairs, pair_keys, sum_by
from ...raster.scene import Window
from ..guarded import Groups, Matches, RegionAdjacency
from .evidence import Evidence
from .segmentation import segment

# ISOLs that have this share in one host are neighbours, even if shade lies between them.
_HOSTED = 0.5


class Overlaps(NamedTuple):
    """A row for each ISOL and group of the map that share pixels, with that group's measures."""

    isol: np.ndarray
    host: np.ndarray
    """The group's first cell in the scene, by which every tile knows it."""
    pixels: np.ndarray
    x: np.ndarray
    y: np.ndarray
    area: np.ndarray
    spread: np.ndarray
    likeness: np.ndarray
    is_crown: np.ndarray


NO_OVERLAPS = Overlaps._make(np.zeros(0, kind) for kind in [int] * 3 + [float] * 5 + [bool])


def overlaps_in(tile: Window, labels: np.ndarray, evidence: Evidence) -> Overlaps:
    """Map the raster round a tile, whose ISOLs count from 1 in `labels` and from 0 in the rows."""
    cells = evidence.cells
    rows, columns = (
        np.minimum((np.arange(part.start, part.stop) + 0.5) // cells.step, side - 1).astype(int)
        for part, side in zip(tile.slices, cells.shape)
    )
    window = Window(int(rows[0]), int(columns[0]), int(rows[-1]) + 1, int(columns[-1]) + 1)
    window = window.grown(evidence.margin, cells.shape)
    found = segment(evidence, window)
    nodes = np.append(-1, found.guarded.tree.groups(found.trimmed)).take(found.isols)
    under = nodes.take(rows - window.top, axis=0).take(columns - window.left, axis=1)
    shared, count = (labels > 0) & (under >= 0), len(found.trimmed) + 1
    pairs, pixels = np.unique(
        (labels[shared] - 1) * np.int64(count) + under[shared], return_counts=True
    )
    isol, node = np.divmod(pairs, count)
    seen, first = np.unique(nodes, return_index=True)
    row, column = np.divmod(first[np.searchsorted(seen, node)], window.shape[1])
    groups, step = Groups.of(found.guarded.inside[node]), cells.step
    return Overlaps(
        isol=isol,
        host=(row + window.top) * cells.shape[1] + column + window.left,
        pixels=pixels,
        x=(groups.x + 0.5) * step - 0.5,
        y=(groups.y + 0.5) * step - 0.5,
        area=groups.area * step**2,
        spread=groups.spread,
        likeness=found.guarded.likeness[node],
        is_crown=found.is_crown[node],
    )


def with_hosts(regions: RegionAdjacency, tiles: Sequence[Overlaps]) -> RegionAdjacency:
    """Add the planes of `Matches`, and make neighbours of the ISOLs that have one host."""
    rows, count = Overlaps(*map(np.concatenate, zip(*tiles))), len(regions)
    hosts, host = np.unique(rows.host, return_inverse=True)
    _, first, pair = np.unique(rows.isol * len(hosts) + host, True, True)
    tree = np.bincount(rows.isol, rows.pixels * rows.is_crown, count)
    rows = Overlaps(*(each[first] for each in rows))._replace(
        pixels=sum_by(pair, rows.pixels, len(first))
    )
    rows = Overlaps(*(each[_greatest(rows.isol, rows.pixels)] for each in rows))
    groups = Groups(rows.area, rows.x, rows.y, rows.spread, np.zeros(0))
    matches = np.column_stack(Matches.of(tree[rows.isol], rows.pixels, groups, rows.likeness))
    matches = sum_by(rows.isol, matches, count)
    Matches(*matches.T).pieces[:] = 1  # Also where there is no host.
    inside = np.hstack([regions.inside, matches])

    is_hosted = rows.is_crown & (rows.pixels >= _HOSTED * Groups.of(regions.inside).area[rows.isol])
    rows = Overlaps(*(each[is_hosted] for each in rows))
    largest = _greatest(rows.host, rows.pixels)
    core = rows.isol[largest][np.searchsorted(rows.host[largest], rows.host)]
    touching = pair_keys(regions.first, regions.second, count)
    added = np.setdiff1d(pair_keys(rows.isol, core, count)[rows.isol != core], touching)
    first, second = key_pairs(np.append(touching, added), count)
    border = np.vstack([regions.border, np.zeros((len(added), regions.border.shape[1]))])
    return replace(regions, inside=inside, first=first, second=second, border=border)


def _greatest(keys: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Return the row with the greatest value for each key, in the order of the keys."""
    order = np.lexsort((-values, keys))
    return order[np.unique(keys[order], return_index=True)[1]]
