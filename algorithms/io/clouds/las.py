"""A LAS or LAZ file as a cloud whose blocks can be read in any order."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ....core import CrownwiseError, Progress
from ....core.libraries import require
from ....core.lidar import Returns
from ....core.text import tr
from ..frame import Frame, metres_per_unit, spatial_reference
from .las_crs import declared_crs

_PACKAGE = "laspy[lazrs]"
_BLOCK_POINTS = 200_000
_GROUND_AND_WATER, _NOISE = (2, 9), (7, 18)


class _Block(NamedTuple):
    """Where a block starts in the file, and the points and bytes of each of its chunks."""

    offset: int
    chunks: list[tuple[int, int]]


@dataclass(frozen=True)
class LasCloud:
    """A `Cloud` on disk. `metres` is the length of a unit of x, of y and of z."""

    path: str
    crs: str
    metres: tuple[float, float, float]
    blocks: list[_Block]

    @property
    def name(self) -> str:
        return Path(self.path).name

    @property
    def n_blocks(self) -> int:
        return len(self.blocks)

    def frame(self, west: float, north: float, pixel_size: float) -> Frame:
        """Return the frame of north-up pixels, from a corner and a size in the cloud's metres."""
        x, y, _ = self.metres
        return Frame(self.crs, (west / x, pixel_size / x, 0, north / y, 0, -pixel_size / y))

    def read(self, block: int) -> Returns:
        offset, chunks = self.blocks[block]
        count, size = np.sum(chunks, axis=0).tolist()
        with _opened(self.path) as (file, header):
            file.seek(offset)
            data: Any = file.read(size)
            if header.are_points_compressed:
                packed, data = data, bytearray(count * header.point_format.size)
                unpack = require("lazrs", _PACKAGE).decompress_points_with_chunk_table
                unpack(packed, _compression(header), data, chunks)
            record = require("laspy", _PACKAGE).PackedPointRecord
            points = record.from_buffer(data, header.point_format, count)
        classes = np.asarray(points["classification"])
        usable = ~np.isin(classes, _NOISE) & (np.asarray(points["withheld"]) == 0)
        x, y, z = (
            (points[axis][usable] * scale + shift) * metres
            for axis, scale, shift, metres in zip("XYZ", header.scales, header.offsets, self.metres)
        )
        is_first = np.asarray(points["return_number"])[usable] <= 1
        return Returns(x, y, z, np.isin(classes[usable], _GROUND_AND_WATER), is_first)


def open_cloud(path: str, crs: str, z_unit: float | None, progress: Progress) -> LasCloud:
    """Open a cloud. A `crs` in WKT and the metres in `z_unit` override what the file declares."""
    name = Path(path).name
    with _opened(path) as (file, header):
        blocks = _blocks(file, header)
        header.read_evlrs(file)
        records = [*header.vlrs, *(header.evlrs or [])]
        own_crs, own_unit = declared_crs(
            {r.record_id: r.record_data_bytes() for r in records if r.user_id == "LASF_Projection"},
            header.global_encoding.wkt,
        )
    crs = crs or own_crs
    if not crs:
        progress.warn(tr("{name} has no CRS, so lengths are in its own units.").format(name=name))
    is_projected = crs and spatial_reference(crs).IsProjected()
    z = z_unit or own_unit or (spatial_reference(crs).GetLinearUnits() if is_projected else 1.0)
    if z != 1:
        message = tr("Heights in {name} are converted at {unit:.4f} m to the unit.")
        progress.info(message.format(name=name, unit=z))
    centre = (header.mins + header.maxs)[:2] / 2
    x, y = np.linalg.norm(metres_per_unit(crs, *centre.tolist()), axis=0).tolist()
    return LasCloud(str(Path(path).absolute()), crs, (x, y, z), blocks)


@contextmanager
def _opened(path: str) -> Iterator[tuple[BinaryIO, Any]]:
    laspy = require("laspy", _PACKAGE)
    with Path(path).open("rb") as file:
        try:
            yield file, laspy.LasHeader.read_from(file)
        # laspy and lazrs raise many kinds of error on a damaged file.
        except (laspy.LaspyException, RuntimeError, ValueError, IndexError, EOFError) as error:
            message = tr("{name} cannot be read as LAS or LAZ; it may be truncated or damaged.")
            raise CrownwiseError(f"{message.format(name=Path(path).name)} {error}") from None


def _blocks(file: BinaryIO, header: Any) -> list[_Block]:
    """Cut the file at its chunks, as lazrs seeks wrongly among the unequal chunks of COPC."""
    left = header.point_count
    file.seek(header.offset_to_point_data)
    if header.are_points_compressed and left:
        lazrs = require("lazrs", _PACKAGE)
        chunks = lazrs.read_chunk_table(file, lazrs.LazVlr(_compression(header)))
    else:
        sizes = (min(_BLOCK_POINTS, left - start) for start in range(0, left, _BLOCK_POINTS))
        chunks = [(count, count * header.point_format.size) for count in sizes]
    blocks: list[_Block] = []
    offset, room = file.tell(), 0
    for nominal, size in chunks:
        if count := min(nominal, left):
            if count > room:
                blocks.append(_Block(offset, []))
                room = _BLOCK_POINTS
            blocks[-1].chunks.append((count, size))
        offset, left, room = offset + size, left - count, room - count if count else 0
    if left or offset > file.seek(0, 2):
        raise EOFError(tr("It holds fewer points than its header says."))
    return blocks


def _compression(header: Any) -> bytes:
    return header.vlrs.get("LasZipVlr")[0].record_data
