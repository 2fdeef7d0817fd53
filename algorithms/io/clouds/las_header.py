"""The header and the records of a LAS or LAZ file, versions 1.0 to 1.5."""

from __future__ import annotations

import os
import struct
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

from ....core.runtime.text import tr

_COMMON = struct.Struct("<4s2xH17xB68xHIIBH6I12d")
_EXTENDED = struct.Struct("<QQI16Q")
_RECORD, _EXTENDED_RECORD = struct.Struct("<2x16sHH32x"), struct.Struct("<2x16sHQ32x")
_LEAST_POINT_SIZES = 20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67
_PROJECTION, _LASZIP = b"LASF_Projection", b"laszip encoded"
_LONGEST_RECORD = 2**20
_WKT_BIT, _COMPRESSED_BITS = 16, 0xC0


class Header(NamedTuple):
    """The points lie between the bytes `start` and `end`. `projection` has records by their ids."""

    start: int
    end: int
    n_points: int
    count_by_returns: int
    bounds: tuple[float, ...]
    """West, south, east and north."""
    scales: tuple[float, ...]
    offsets: tuple[float, ...]
    point_format: int
    point_size: int
    compression: bytes | None
    projection: tuple[tuple[int, bytes], ...]
    prefers_wkt: bool


def read_header(file: BinaryIO) -> Header:
    """Raise `ValueError` or `struct.error` for what is no header."""
    length = file.seek(0, os.SEEK_END)
    file.seek(0)
    if not (data := file.read(_COMMON.size + _EXTENDED.size)).startswith(b"LASF"):
        raise ValueError(tr("It does not begin as one."))
    _, encoding, minor, size, start, n_records, kind, point_size, *numbers = _COMMON.unpack_from(
        data
    )
    counts, scales, offsets = numbers[:6], numbers[6:9], numbers[9:12]
    east, west, north, south = numbers[12:16]
    point_format = kind & ~_COMPRESSED_BITS
    if not (size <= start <= length and point_size >= _LEAST_POINT_SIZES[point_format]):
        raise ValueError(tr("Its header is incomplete."))
    records, after = list(_records(file, size, n_records, _RECORD, start)), []
    if minor >= 3 and size >= _COMMON.size + 8:
        after.append(struct.unpack_from("<Q", data, _COMMON.size)[0])  # The waveforms.
    if minor >= 4:
        _, first, n_records, *longer = _EXTENDED.unpack_from(data, _COMMON.size)
        counts = longer if longer[0] else counts
        records += _records(file, first, n_records, _EXTENDED_RECORD, length)
        after += [first] * bool(n_records)
    compression = next((content for user, _, content in records if user == _LASZIP), None)
    if kind & _COMPRESSED_BITS and compression is None:
        raise ValueError(tr("Its header is incomplete."))
    return Header(
        start=start,
        end=min(place for place in (*after, length) if place >= start),
        n_points=counts[0],
        count_by_returns=sum(counts[1:]),
        bounds=(west, south, east, north),
        scales=tuple(scales),
        offsets=tuple(offsets),
        point_format=point_format,
        point_size=point_size,
        compression=compression if kind & _COMPRESSED_BITS else None,
        projection=tuple((id_, content) for user, id_, content in records if user == _PROJECTION),
        prefers_wkt=bool(encoding & _WKT_BIT),
    )


def _records(
    file: BinaryIO, place: int, count: int, head: struct.Struct, end: int
) -> Iterator[tuple[bytes, int, bytes]]:
    """Yield the user, id and content of the records of the CRS and of the compression."""
    for _ in range(count):
        if place + head.size > end:
            return
        file.seek(place)
        user, id_, size = head.unpack(file.read(head.size))
        if (user := user.partition(b"\0")[0]) in (_PROJECTION, _LASZIP):
            yield user, id_, file.read(min(size, _LONGEST_RECORD))
        place += head.size + size
