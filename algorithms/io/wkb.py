"""Well-known binary for many geometries at once."""

from __future__ import annotations

import struct
from collections.abc import Iterable

import numpy as np

from ...core.outlines import Outlines
from .frame import Frame

_LITTLE_ENDIAN = 1
_POINT, _POLYGON, _MULTIPOLYGON = 1, 3, 6
_HEADER = np.dtype([("order", "u1"), ("kind", "<u4"), ("count", "<u4")])
_POINT_RECORD = np.dtype([("order", "u1"), ("kind", "<u4"), ("xy", "<f8", 2)])


def points_wkb(xy: np.ndarray) -> list[bytes]:
    records = np.empty(len(xy), _POINT_RECORD)
    records["order"], records["kind"], records["xy"] = _LITTLE_ENDIAN, _POINT, xy
    return records.view(f"V{_POINT_RECORD.itemsize}").tolist()


def outlines_wkb(outlines: Outlines, frame: Frame) -> list[bytes]:
    """Return one multipolygon for each shape, in map coordinates."""
    if not len(outlines):
        return []
    ring_sizes = np.diff(outlines.ring_starts)
    part_rings = outlines.part_starts[:-1]
    shape_rings = outlines.part_starts[outlines.shape_starts[:-1]]

    # Before each ring's points come the headers of the shape and part that it opens, if any.
    headers = np.zeros(len(ring_sizes), [("shape", _HEADER), ("part", _HEADER), ("ring", "<u4")])
    headers["ring"] = ring_sizes
    header_sizes = np.full(len(ring_sizes), 4)
    for level, kind, rings, starts in (
        ("part", _POLYGON, part_rings, outlines.part_starts),
        ("shape", _MULTIPOLYGON, shape_rings, outlines.shape_starts),
    ):
        headers[level]["order"], headers[level]["kind"] = _LITTLE_ENDIAN, kind
        headers[level]["count"][rings] = np.diff(starts)
        header_sizes[rings] += _HEADER.itemsize
    header_bytes = headers.view(np.uint8).reshape(len(headers), -1)
    used = np.arange(headers.itemsize, 0, -1) <= header_sizes[:, None]

    sizes = np.column_stack([header_sizes, 16 * ring_sizes]).ravel()
    is_header = np.repeat(np.tile([True, False], len(ring_sizes)), sizes)
    buffer = np.empty(len(is_header), np.uint8)
    buffer[is_header] = header_bytes[used]
    buffer[~is_header] = frame.points_to_map(outlines.xy).astype("<f8").view(np.uint8).ravel()

    offsets = np.concatenate([[0], np.cumsum(sizes)])
    starts_at = [*offsets[2 * shape_rings].tolist(), len(buffer)]
    data = buffer.tobytes()
    return [data[start:end] for start, end in zip(starts_at, starts_at[1:])]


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
