"""SQLite's R-tree, packed from whole arrays in place of one insertion a feature.

Leaves are written as the features arrive, by sort-tile-recursive packing, so memory holds one
box in fifty and little is left to do at the end.
"""

from __future__ import annotations

import sqlite3

import numpy as np

from .sql import insert, quoted

_ROOT = 1
_PACKED_AT_ONCE = 2**16
# A box is least x, greatest x, least y, greatest y.
_CELL = np.dtype([("id", ">i8"), ("box", ">f4", 4)])
_NODE_HEADER = np.dtype([("depth", ">u2"), ("count", ">u2")])


class PackedRtree:
    """Fills the empty R-tree `name`, through the three tables in which SQLite keeps it."""

    def __init__(self, database: sqlite3.Connection, name: str) -> None:
        self._database, self._name = database, name
        nodes = quoted(f"{name}_node")
        (self._node_bytes,) = database.execute(f"SELECT length(data) FROM {nodes}").fetchone()  # nosec B608
        database.execute(f"DELETE FROM {nodes}")  # nosec B608
        self._capacity = (self._node_bytes - _NODE_HEADER.itemsize) // _CELL.itemsize
        self._next_node = _ROOT + 1
        self._waiting = [np.empty(0, _CELL)]
        self._n_waiting = 0
        self._leaves: list[np.ndarray] = []

    def add(self, ids: np.ndarray, boxes: np.ndarray) -> None:
        """Add rising ids with their boxes."""
        cells = np.empty(len(ids), _CELL)
        cells["id"], cells["box"] = ids, _rounded_outwards(boxes)
        self._waiting.append(cells)
        self._n_waiting += len(cells)
        if self._n_waiting >= _PACKED_AT_ONCE:
            self._leaves.append(self._pack(self._take_waiting(), depth=0))

    def close(self) -> None:
        cells, depth = self._take_waiting(), 0
        if self._leaves:
            last = [self._pack(cells, depth)] if len(cells) else []
            cells, depth = _joined([*self._leaves, *last]), 1
        while len(cells) > self._capacity:
            cells, depth = self._pack(cells, depth), depth + 1
        self._write(cells, np.zeros(len(cells), int), np.array([_ROOT]), depth)

    def _take_waiting(self) -> np.ndarray:
        cells = _joined(self._waiting)
        self._waiting, self._n_waiting = [np.empty(0, _CELL)], 0
        return cells

    def _pack(self, cells: np.ndarray, depth: int) -> np.ndarray:
        """Write cells to new nodes, and return a cell for each of those."""
        count = -(-len(cells) // self._capacity)
        node = np.arange(len(cells)) * count // len(cells)
        cells = cells.take(_tiled_order(cells["box"].astype(float), node))
        parents = np.empty(count, _CELL)
        parents["id"] = self._next_node + np.arange(count)
        self._next_node += count
        starts = np.searchsorted(node, np.arange(count))
        parents["box"][:, ::2] = np.minimum.reduceat(cells["box"][:, ::2], starts)
        parents["box"][:, 1::2] = np.maximum.reduceat(cells["box"][:, 1::2], starts)
        self._write(cells, node, parents["id"], depth)
        return parents

    def _write(self, cells: np.ndarray, node: np.ndarray, numbers: np.ndarray, depth: int) -> None:
        """`node` rises, and is each cell's index into `numbers`."""
        layout = {
            "names": ["header", "cells"],
            "formats": [_NODE_HEADER, (_CELL, self._capacity)],
            "itemsize": self._node_bytes,
        }
        data = np.zeros((len(numbers), self._node_bytes), np.uint8)
        nodes = data.reshape(-1).view(np.dtype(layout))  # type: ignore[call-overload]
        counts = np.bincount(node, minlength=len(numbers))
        nodes["header"]["count"] = counts
        nodes["header"]["depth"][numbers == _ROOT] = depth
        nodes["cells"][np.arange(self._capacity) < counts[:, None]] = cells
        insert(self._database, f"{self._name}_node", [numbers.tolist(), list(map(bytearray, data))])
        ids = cells["id"].astype(np.int64)
        order = np.argsort(ids)
        links = [ids[order].tolist(), numbers[node[order]].tolist()]
        insert(self._database, f"{self._name}_{'parent' if depth else 'rowid'}", links)


def _joined(cells: list[np.ndarray]) -> np.ndarray:
    """Left to itself, numpy would change to the machine's byte order."""
    return np.concatenate(cells, dtype=_CELL)


def _tiled_order(boxes: np.ndarray, node: np.ndarray) -> np.ndarray:
    """Order boxes in upright slices of whole nodes, so many that the nodes come out square."""
    x, y = boxes[:, 0] + boxes[:, 1], boxes[:, 2] + boxes[:, 3]
    count = node[-1] + 1
    aspect = np.ptp(x) / np.ptp(y) if np.ptp(y) else count
    n_slices = int(np.clip(np.sqrt(count * aspect), 1, count))
    by_x = np.argsort(x)
    return by_x[np.lexsort((y[by_x], node * n_slices // count))]


def _rounded_outwards(boxes: np.ndarray) -> np.ndarray:
    single = boxes.astype(np.float32)
    outwards = np.array([-1, 1, -1, 1], np.float32)
    inside = (boxes - single) * outwards > 0
    return np.where(inside, np.nextafter(single, outwards * np.inf), single)
