"""Well-known binary for many geometries at once."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core.geometry.tracing import Outlines
from ..frame import Frame

_LITTLE_ENDIAN = 1
_POINT, _LINE, _POLYGON, _MULTIPOLYGON = 1, 2, 3, 6
_HEADER = np.dtype([("order", "u1"), ("kind", "<u4"), ("count", "<u4")])
_POINT_RECORD = np.dtype([("order", "u1"), ("kind", "<u4"), ("xy", "<f8", 2)])
_SEGMENT_RECORD = np.dtype([*_HEADER.descr, ("xy", "<f8", (2, 2))])


@dataclass(frozen=True)
class Encoded:
    """Geometries with their boxes: least x, greatest x, least y, greatest y.

    A missing geometry has no bytes, and NaN for its box.
    """

    wkb: list[bytes]
    boxes: np.ndarray

    @classmethod
    def missing(cls, count: int) -> Encoded:
        return cls([b""] * count, np.full((count, 4), np.nan))


@dataclass(frozen=True)
class Batch:
    """Features ready to be written: a list of plain values for each field, and any shapes."""

    columns: list[list[Any]]
    shapes: Encoded | None

    def __len__(self) -> int:
        return len(self.shapes.wkb if self.shapes else self.columns[0])

    def part(self, rows: slice) -> Batch:
        shapes = self.shapes and Encoded(self.shapes.wkb[rows], self.shapes.boxes[rows])
        return Batch([column[rows] for column in self.columns], shapes)


def encode_points(xy: np.ndarray) -> Encoded:
    records = np.empty(len(xy), _POINT_RECORD)
    records["order"], records["kind"], records["xy"] = _LITTLE_ENDIAN, _POINT, xy
    return Encoded(records.view(f"V{_POINT_RECORD.itemsize}").tolist(), xy.repeat(2, axis=1))


def encode_segments(ends: np.ndarray) -> Encoded:
    """Return a straight line for each of (n, 2, 2) pairs of points."""
    records = np.empty(len(ends), _SEGMENT_RECORD)
    records["order"], records["kind"], records["count"] = _LITTLE_ENDIAN, _LINE, 2
    records["xy"] = ends
    boxes = np.sort(ends, axis=1).transpose(0, 2, 1).reshape(-1, 4)
    return Encoded(records.view(f"V{_SEGMENT_RECORD.itemsize}").tolist(), boxes)


def encode_outlines(outlines: Outlines, frame: Frame) -> Encoded:
    """Return one multipolygon for each shape, in map coordinates."""
    if not len(outlines):
        return Encoded.missing(0)
    xy = frame.points_to_map(outlines.xy)
    ring_sizes = np.diff(outlines.ring_starts)
    part_rings = outlines.part_starts[:-1]
    shape_rings = outlines.part_starts[outlines.shape_starts[:-1]]

    # Before each ring's points come the headers of the shape and part that it opens, if any.
    header_sizes = np.full(len(ring_sizes), 4)
    header_sizes[part_rings] += _HEADER.itemsize
    header_sizes[shape_rings] += _HEADER.itemsize
    shifts = np.cumsum(header_sizes)
    points_at = shifts + 16 * outlines.ring_starts[:-1]
    shapes_at = (points_at - header_sizes)[shape_rings]
    buffer = np.empty(shifts[-1] + 16 * len(xy), np.uint8)
    _put(buffer, shapes_at, _headers(_MULTIPOLYGON, outlines.shape_starts))
    parts_at = points_at[part_rings] - 4 - _HEADER.itemsize
    _put(buffer, parts_at, _headers(_POLYGON, outlines.part_starts))
    _put(buffer, points_at - 4, ring_sizes.astype("<u4"))
    each_at = np.repeat(shifts, ring_sizes) + np.arange(0, 16 * len(xy), 16)
    _put(buffer, each_at, np.ascontiguousarray(xy, "<f8").view("<c16").ravel())

    firsts = outlines.ring_starts[shape_rings]
    sides = [most.reduceat(axis, firsts) for axis in xy.T for most in (np.minimum, np.maximum)]
    data, starts = buffer.tobytes(), [*shapes_at.tolist(), len(buffer)]
    return Encoded([data[a:b] for a, b in zip(starts, starts[1:])], np.column_stack(sides))


def outlines_wkb(outlines: Outlines, frame: Frame) -> list[bytes]:
    return encode_outlines(outlines, frame).wkb


def _headers(kind: int, starts: np.ndarray) -> np.ndarray:
    headers = np.empty(len(starts) - 1, _HEADER)
    headers["order"], headers["kind"], headers["count"] = _LITTLE_ENDIAN, kind, np.diff(starts)
    return headers.view(f"V{_HEADER.itemsize}")


def _put(buffer: np.ndarray, offsets: np.ndarray, values: np.ndarray) -> None:
    """Write values at any byte offsets, through a view that has an item starting at each byte."""
    count = len(buffer) - values.itemsize + 1
    np.ndarray(count, values.dtype, buffer.data, strides=(1,))[offsets] = values


def wkb_outlines(polygons: Iterable[bytes]) -> Outlines:
    """Return flat, little-endian polygons or multipolygons as outlines labelled from 1."""
    n_parts, n_rings, rings = [0], [0], []
    for blob in polygons:
        _, kind, count = struct.unpack_from("<BII", blob)
        parts, offset = (count, _HEADER.itemsize) if kind == _MULTIPOLYGON else (1, 0)
        n_parts.append(parts)
        for _ in range(parts):
            n_rings.append(struct.unpack_from("<BII", blob, offset)[2])
            offset += _HEADER.itemsize
            for _ in range(n_rings[-1]):
                end = offset + 4 + 16 * struct.unpack_from("<I", blob, offset)[0]
                rings.append(blob[offset + 4 : end])
                offset = end
    return Outlines(
        labels=np.arange(1, len(n_parts)),
        shape_starts=np.cumsum(n_parts),
        part_starts=np.cumsum(n_rings),
        ring_starts=np.cumsum([0, *map(len, rings)]) // 16,
        xy=np.frombuffer(b"".join(rings), "<f8").reshape(-1, 2),
    )
