"""A LAS or LAZ file, as blocks that can be read in any order, from threads and on workers."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ....core import CrownwiseError
from ....core.runtime.libraries import require
from ....core.runtime.text import tr
from .las_crs import declared_crs

_PACKAGE = "laspy[lazrs]"
_BLOCK_POINTS = 200_000
_FIRST_EXTENDED_FORMAT = 6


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
    crs: str
    z_unit: float | None
    count: int
    bounds: tuple[float, ...]
    """West, south, east and north."""
    scales: tuple[float, ...]
    offsets: tuple[float, ...]
    point_format: int
    point_size: int
    compression: bytes | None

    @property
    def name(self) -> str:
        return Path(self.path).name

    def read(self, block: Block) -> Points:
        count, size = np.sum(block.chunks, axis=0).tolist()
        with _opened(self.path) as file:
            file.seek(block.offset)
            data: Any = file.read(size)
            if self.compression:
                packed, data = data, bytearray(count * self.point_size)
                unpack = require("lazrs", _PACKAGE).decompress_points_with_chunk_table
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
    with _opened(path) as file:
        header = require("laspy", _PACKAGE).LasHeader.read_from(file)
        blocks = _blocks(file, header)
        header.read_evlrs(file)
        records = [*header.vlrs, *(header.evlrs or [])]
        projection = (r for r in records if r.user_id == "LASF_Projection")
        crs, z_unit = _declared(
            tuple((r.record_id, bytes(r.record_data_bytes())) for r in projection),
            bool(header.global_encoding.wkt),
        )
        las = LasFile(
            path=str(Path(path).absolute()),
            crs=crs,
            z_unit=z_unit,
            count=header.point_count,
            bounds=(*header.mins[:2].tolist(), *header.maxs[:2].tolist()),
            scales=tuple(header.scales.tolist()),
            offsets=tuple(header.offsets.tolist()),
            point_format=header.point_format.id,
            point_size=header.point_format.size,
            compression=_compression(header) if header.are_points_compressed and blocks else None,
        )
    return las, blocks


def damaged(path: str, cause: object) -> DamagedFileError:
    message = tr("{name} cannot be read as LAS or LAZ; it may be truncated or damaged.")
    return DamagedFileError(f"{message.format(name=Path(path).name)} {cause}")


@lru_cache(maxsize=8)
def _declared(records: tuple[tuple[int, bytes], ...], wkt_first: bool) -> tuple[str, float | None]:
    """The tiles of a survey all say the same, which takes GDAL a while to read."""
    return declared_crs(dict(records), wkt_first)


@contextmanager
def _opened(path: str) -> Iterator[BinaryIO]:
    laspy = require("laspy", _PACKAGE)
    with Path(path).open("rb") as file:
        try:
            yield file
        # laspy and lazrs raise many kinds of error on a damaged file.
        except (laspy.LaspyException, RuntimeError, ValueError, IndexError, EOFError) as error:
            raise damaged(path, error) from None


def _blocks(file: BinaryIO, header: Any) -> list[Block]:
    """Cut the file at its chunks, as lazrs seeks wrongly among the unequal chunks of COPC."""
    left = header.point_count
    file.seek(header.offset_to_point_data)
    if header.are_points_compressed and left:
        lazrs = require("lazrs", _PACKAGE)
        chunks = lazrs.read_chunk_table(file, lazrs.LazVlr(_compression(header)))
    else:
        sizes = (min(_BLOCK_POINTS, left - start) for start in range(0, left, _BLOCK_POINTS))
        chunks = [(count, count * header.point_format.size) for count in sizes]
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


def _compression(header: Any) -> bytes:
    return header.vlrs.get("LasZipVlr")[0].record_data
