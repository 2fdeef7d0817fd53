"""The outlines of every label of an image, traced at once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import breadth_first_order
from shapely.geometry import MultiPolygon
from shapely.geometry.polygon import orient

from ..raster.labels import components, connected_pieces


@dataclass(frozen=True)
class Outlines:
    """Valid multipolygons as flat arrays, one for each of `labels` in rising order.

    A shape is a range of parts, a part is a range of rings with its shell first, and a ring is a
    closed range of `xy`. Each array of starts ends with the total.
    """

    labels: np.ndarray
    shape_starts: np.ndarray
    part_starts: np.ndarray
    ring_starts: np.ndarray
    xy: np.ndarray

    def __len__(self) -> int:
        return len(self.labels)

    def placed(self, left: float, top: float, scale: float = 1) -> Outlines:
        """Return outlines traced in a window, in the coordinates of the whole scene."""
        return replace(self, xy=(self.xy + np.array([left, top])) * scale)

    def part(self, start: int, stop: int) -> Outlines:
        """Return the shapes at the positions `start` to `stop`."""
        shapes = self.shape_starts[start : stop + 1]
        parts = self.part_starts[shapes[0] : shapes[-1] + 1]
        rings = self.ring_starts[parts[0] : parts[-1] + 1]
        xy = self.xy[rings[0] : rings[-1]]
        return Outlines(
            self.labels[start:stop], shapes - shapes[0], parts - parts[0], rings - rings[0], xy
        )

    def replaced(self, shapes: Mapping[int, MultiPolygon | None]) -> Outlines:
        """Return outlines labelled from 1, with other shapes, or none, at some positions."""
        pieces, start = [], 0
        for position, shape in sorted(shapes.items()):
            pieces += [self.part(start, position), *([] if shape is None else [_outline(shape)])]
            start = position + 1
        return _joined([*pieces, self.part(start, len(self))])

    def bounds(self) -> np.ndarray:
        """Return each shape's least x and y, and then its greatest."""
        starts = self.ring_starts[self.part_starts[self.shape_starts[:-1]]]
        return np.hstack(
            [extreme.reduceat(self.xy, starts) for extreme in (np.minimum, np.maximum)]
        )

    def areas(self) -> np.ndarray:
        """Return each shape's area. Holes wind against their shells, so they count against it."""
        x, y = self.xy.T.astype(float)
        strips = np.append((x[1:] + x[:-1]) * np.diff(y) / 2, 0)
        strips[self.ring_starts[1:] - 1] = 0
        firsts = self.ring_starts[self.part_starts[self.shape_starts[:-1]]]
        return np.abs(np.add.reduceat(strips, firsts))

    def geometries(self) -> list[MultiPolygon]:
        rings = [self.xy[a:b] for a, b in zip(self.ring_starts, self.ring_starts[1:])]
        parts = [
            (rings[a], rings[a + 1 : b]) for a, b in zip(self.part_starts, self.part_starts[1:])
        ]
        return [MultiPolygon(parts[a:b]) for a, b in zip(self.shape_starts, self.shape_starts[1:])]


def _outline(shape: MultiPolygon) -> Outlines:
    parts = [[part.exterior, *part.interiors] for part in map(orient, shape.geoms)]
    rings = [np.array(ring.coords) for part in parts for ring in part]
    part_starts, ring_starts = (np.cumsum([0, *map(len, each)]) for each in (parts, rings))
    shape_starts = np.array([0, len(parts)])
    return Outlines(np.ones(1, int), shape_starts, part_starts, ring_starts, np.vstack(rings))


def _joined(pieces: Sequence[Outlines]) -> Outlines:
    shapes, parts, rings = (
        np.cumsum(np.concatenate([[0], *(np.diff(getattr(piece, name)) for piece in pieces)]))
        for name in ("shape_starts", "part_starts", "ring_starts")
    )
    xy = np.vstack([piece.xy for piece in pieces])
    return Outlines(np.arange(1, len(shapes)), shapes, parts, rings, xy)


def trace_outlines(labels: np.ndarray) -> Outlines:
    """Outline each nonzero label along its pixels' edges, in pixel coordinates."""
    pieces, piece_labels = connected_pieces(labels)
    x, y, piece, following = _corners(pieces)
    if not len(x):
        start = np.zeros(1, int)
        return Outlines(piece_labels[:0], start, start, start, np.zeros((0, 2), np.int32))

    ring = components(len(x), np.arange(len(x)), following)
    # Corners are in scan order, so a piece's first corner is on its shell.
    first = np.flatnonzero(np.diff(np.maximum.accumulate(ring), prepend=-1))
    ring_order = np.lexsort((piece[first], piece_labels[piece[first]]))
    first, sizes = first[ring_order], np.bincount(ring)[ring_order]
    path = np.insert(_walk(following, first), np.cumsum(sizes), first)

    part_starts = np.flatnonzero(np.diff(piece[first], prepend=0))
    part_labels = piece_labels[piece[first[part_starts]]]
    shape_starts = np.flatnonzero(np.concatenate([[True], part_labels[1:] != part_labels[:-1]]))
    return Outlines(
        labels=part_labels[shape_starts],
        shape_starts=np.append(shape_starts, len(part_starts)),
        part_starts=np.append(part_starts, len(first)),
        ring_starts=np.concatenate([[0], np.cumsum(sizes + 1)]),
        xy=np.column_stack([x[path], y[path]]),
    )


def _corners(pieces: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return each corner's x, y, piece and next corner, walking with the piece on the right."""
    padded = np.pad(pieces, 1)
    across, down = padded[:, 1:] != padded[:, :-1], padded[1:] != padded[:-1]
    y, x = np.nonzero((across[1:] | across[:-1]) & (down[:, 1:] | down[:, :-1]))
    width = padded.shape[1]
    # The pixels round each vertex, clockwise from the south-east. An outline that leaves in
    # direction k (east, south, west, north) has pixel k on its right and pixel k - 1 on its left.
    own = padded.take((y * width + x)[:, None] + np.array([width + 1, width, 0, 1]))
    left, opposite, behind = (np.roll(own, shift, axis=1) for shift in (1, 2, 3))
    # Where a piece touches itself across a vertex, turning left keeps every ring simple.
    turns_left = own == opposite
    corner = np.flatnonzero((own != 0) & (own != left) & (turns_left | (own != behind)))
    vertex, leaving = corner >> 2, corner & 3
    arriving = (leaving + np.where(turns_left.take(corner), 1, 3)) & 3
    x, y = x[vertex].astype(np.int32), y[vertex].astype(np.int32)

    # Edges of one direction never overlap, so along their lines the nth start has the nth end.
    following = np.empty(len(corner), np.int32)
    by_column = np.argsort(x.astype(np.min_scalar_type(width)), kind="stable")
    for direction in range(4):
        order = by_column if direction % 2 else np.arange(len(corner))
        following[order[leaving[order] == direction]] = order[arriving[order] == direction]
    return x, y, own.take(corner), following


def _walk(following: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    """Return the corners of the rings that start at `firsts`, one ring after another."""
    leads_to = np.arange(len(following), dtype=np.int32)
    leads_to[firsts] = np.roll(firsts, -1)
    count = len(following)
    chain = csr_matrix((np.ones(count), leads_to[following], np.arange(count + 1)), (count, count))
    return breadth_first_order(chain, firsts[0], return_predecessors=False)
