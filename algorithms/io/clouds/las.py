"""A LAS or LAZ file, as blocks that can be read in any order, from threads and on workers."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ....core import CrownwiseError
from ....core.runtime.libraries import is_installed, require
from ....core.runtime.text import tr
from .las_crs import declared_crs
from .las_header import Header, read_header

OCTREE_FOLDER = "ept-data"
_BLOCK_POINTS = 200_000
_FIRST_EXTENDED_FORMAT = 6
_UNEQUAL_CHUNKS = 0, 0xFFFFFFFF


class DamagedFileError(CrownwiseError):
    """A file, or a part of one, that is not LAS or LAZ."""


class Block(NamedTuple):
    """Where a block starts in the file, and the points and bytes of each of its chunks."""

    offset: int
    chunks: list[tuple[int, int]]


class Points(NamedTuple):
    """In the file's own units."""

    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    classes: np.ndarray
    is_first: np.ndarray
    is_withheld: np.ndarray


@dataclass(frozen=True)
class LasFile:
    """What a header says. `crs` is WKT or empty, and `z_unit` is in metres if it is declared."""

    path: str
    name: str
    crs: str
    z_unit: float | None
    count: int
    bounds: tuple[float, ...]
    """West, south, east and north."""
    first_point: tuple[float, ...]
    scales: tuple[float, ...]
    offsets: tuple[float, ...]
    point_format: int
    point_size: int
    compression: bytes | None
    doubt: str
    """A warning, if the file holds more points than its header says."""

    @property
    def tile(self) -> Path:
        """The file, or the Entwine index of which it is only a thinned part."""
        path = Path(self.path)
        return path.parents[1] if path.parent.name == OCTREE_FOLDER else path

    def read(self, block: Block) -> Points:
        count, size = np.sum(block.chunks, axis=0).tolist()
        with _opened(self.path, self.name) as file:
            file.seek(block.offset)
            data: Any = file.read(size)
            if self.compression:
                packed, data = data, bytearray(count * self.point_size)
                unpack = require("lazrs").decompress_points_with_chunk_table
                unpack(packed, self.compression, data, block.chunks)
            records = np.frombuffer(data, np.uint8).reshape(count, self.point_size)
        # Every point format begins with X, Y, Z, the intensity, and bytes of flags and the class.
        whole: np.ndarray = np.ndarray((3, count), "<i4", data, strides=(4, self.point_size))
        x, y, z = (each * a + b for each, a, b in zip(whole, self.scales, self.offsets))
        returns, flags, classes = records[:, 14:17].T
        if self.point_format >= _FIRST_EXTENDED_FORMAT:
            return Points(x, y, z, classes.copy(), returns & 15 <= 1, flags & 4 > 0)
        return Points(x, y, z, flags & 31, returns & 7 <= 1, flags >= 128)


def open_las(path: str) -> tuple[LasFile, list[Block]]:
    """Without lazrs, a compressed file has no blocks: it has to be unpacked."""
    name = Path(path).name
    with _opened(path, name) as file:
        header = read_header(file)
        count, doubt = _true_count(file, header, name)
        is_readable = count and (not header.compression or is_installed("lazrs"))
        blocks = _blocks(file, header, count) if is_readable else []
        crs, z_unit = _declared(header.projection, header.prefers_wkt)
        # LAZ has the place of its chunk table first, and then one point as it is.
        first = header.start + 8 * bool(header.compression)
        las = LasFile(
            path=str(Path(path).absolute()),
            name=name,
            crs=crs,
            z_unit=z_unit,
            count=count,
            bounds=header.bounds,
            first_point=_point_at(file, header, first) if count else (),
            scales=header.scales,
            offsets=header.offsets,
            point_format=header.point_format,
            point_size=header.point_size,
            compression=header.compression,
            doubt=doubt,
        )
    return las, blocks


def damaged(name: str, cause: object) -> DamagedFileError:
    message = tr("{name} cannot be read as LAS or LAZ; it may be truncated or damaged.")
    return DamagedFileError(f"{message.format(name=name)} {cause}")


@lru_cache(maxsize=8)
def _declared(records: tuple[tuple[int, bytes], ...], wkt_first: bool) -> tuple[str, float | None]:
    """The tiles of a survey all say the same, which takes GDAL a while to read."""
    return declared_crs(dict(records), wkt_first)


@contextmanager
def _opened(path: str, name: str) -> Iterator[BinaryIO]:
    with Path(path).open("rb") as file:
        try:
            yield file
        # lazrs raises many kinds of error on a damaged file.
        except (struct.error, RuntimeError, ValueError, IndexError, EOFError) as error:
            raise damaged(name, error) from None


def _point_at(file: BinaryIO, header: Header, place: int) -> tuple[float, ...]:
    file.seek(place)
    whole = struct.unpack("<2i", file.read(8))
    return tuple(each * a + b for each, a, b in zip(whole, header.scales, header.offsets))


def _true_count(file: BinaryIO, header: Header, name: str) -> tuple[int, str]:
    """Return the points to read, with a warning if the header's count is too low."""
    if header.compression:
        (size,) = struct.unpack_from("<I", header.compression, 12)
        chunks = _chunk_count(file, header)
        least = min(chunks - 1, 1) if size in _UNEQUAL_CHUNKS else (chunks - 1) * size + 1
        if header.n_points >= max(least, header.count_by_returns):
            return header.n_points, ""
    else:
        held = (header.end - header.start) // header.point_size
        if held <= header.n_points:
            return header.n_points, ""
        west, south, east, north = header.bounds
        x, y = _point_at(file, header, header.start + (held - 1) * header.point_size)
        slack = 2 * max(header.scales[:2])
        if west - slack <= x <= east + slack and south - slack <= y <= north + slack:
            message = tr(
                "{name} holds {held:,} points, and its header says {count:,}. All are read."
            )
            return held, message.format(name=name, held=held, count=header.n_points)
    message = tr(
        "{name} seems to hold more than the {count:,} points that its header says, and only those "
        "are read. Ask for the file again, or repair its header."
    )
    return header.n_points, message.format(name=name, count=header.n_points)


def _chunk_count(file: BinaryIO, header: Header) -> int:
    file.seek(header.start)
    if len(data := file.read(8)) < 8 and not header.n_points:
        return 0
    if (table := struct.unpack("<q", data)[0]) == -1:  # A writer that cannot go back puts it last.
        file.seek(-8, 2)
        (table,) = struct.unpack("<q", file.read(8))
    if not header.start < table <= file.seek(0, 2) - 8:
        raise EOFError(tr("It holds fewer points than its header says."))
    file.seek(table)
    return struct.unpack("<4xI", file.read(8))[0]


def _blocks(file: BinaryIO, header: Header, left: int) -> list[Block]:
    """Cut the file at its chunks, as lazrs seeks wrongly among the unequal chunks of COPC."""
    file.seek(header.start)
    if header.compression:
        lazrs = require("lazrs")
        chunks = lazrs.read_chunk_table(file, lazrs.LazVlr(header.compression))
    elif left * header.point_size > header.end - header.start:
        chunks = []
    else:
        sizes = (min(_BLOCK_POINTS, left - start) for start in range(0, left, _BLOCK_POINTS))
        chunks = [(count, count * header.point_size) for count in sizes]
    blocks: list[Block] = []
    offset, room = file.tell(), 0
    for nominal, size in chunks:
        if count := min(nominal, left):
            if count > room:
                blocks.append(Block(offset, []))
                room = _BLOCK_POINTS
            blocks[-1].chunks.append((count, size))
        offset, left, room = offset + size, left - count, room - count if count else 0
    if left or offset > file.seek(0, 2):
        raise EOFError(tr("It holds fewer points than its header says."))
    return blocks
