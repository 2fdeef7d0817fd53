"""The points of a delivery's tiles, read block by block and sorted into surveys."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import osr

from ....core import Engine, Progress
from ....core.lidar import Returns
from ....core.lidar.clouds.cloud import (
    CloudSurvey,
    SortedBlock,
    sort_block,
    spool_blocks,
    survey_spool,
)
from ....core.lidar.clouds.seams import Fault, Finding, Squares, compare_tiles, squares_of, united
from ....core.runtime.text import tr
from ..frame import Frame, spatial_reference
from ..gdal_calls import gdal_failure_as
from .las import Block, DamagedFileError, LasFile, damaged
from .odd_tiles import warn_of

ASTRAY = 20_000
"""In metres. A tile of doubtful CRS this far from the rest, or points from their header's box."""

_GROUND, _WATER = 2, 9
_UNITED_BLOCKS = 32


@dataclass(frozen=True)
class Reading:
    """`metres` is the length of a unit of x and y in `crs`. Of many tiles, some may be damaged."""

    crs: str
    metres: tuple[float, float]
    left_out: tuple[int, ...]
    is_lenient: bool


class Tile(NamedTuple):
    """A file has its unit of height, and a CRS only if foreign. With no blocks, PDAL unpacks it."""

    las: LasFile
    blocks: list[Block]
    uses_class: bool = True


class _Read(NamedTuple):
    """`left_out` counts the points of each class. Only one of several tiles has `squares`."""

    block: SortedBlock
    left_out: np.ndarray
    squares: Squares | None


@dataclass(frozen=True)
class Delivery:
    name: str
    reading: Reading
    tiles: list[Tile]

    def frame(self, west: float, north: float, pixel_size: float) -> Frame:
        """Return the frame of north-up pixels, from a corner and a size in the cloud's metres."""
        x, y = self.reading.metres
        return Frame(self.reading.crs, (west / x, pixel_size / x, 0, north / y, 0, -pixel_size / y))

    def locate(self, x: float, y: float) -> str:
        """Return a place in the cloud's metres as map coordinates, to the metre."""
        across, up = self.reading.metres
        digits = max(round(np.log10(up)), 0)
        return f"{x / across:.{digits}f}, {y / up:.{digits}f}"

    def survey(self, engine: Engine, progress: Progress) -> list[CloudSurvey]:
        """Return one survey, or one for each level if tiles have several; the largest is first."""
        squares: dict[Path, list[Squares]] = defaultdict(list)
        first = progress.part(0, 0.9)
        spooled = spool_blocks(self._sorted_blocks(self.tiles, squares, engine, first))
        held = {
            path: whole for path, parts in squares.items() if len((whole := united(parts)).keys)
        }
        paths = list(held)
        findings, groups = compare_tiles(list(held.values()), progress) if held else ([], [])
        warn_of(findings, [path.name for path in paths], progress)
        if len(groups) < 2 and all(finding.fault is Fault.COPY for finding in findings):
            return [survey_spool(self.name, *spooled, progress)]
        del spooled
        tiles, surveys = _mended(self.tiles, findings, paths), []
        for number, group in enumerate(groups):
            members = {paths[index] for index in group}
            own = [tile for tile in tiles if tile.las.tile in members]
            share = progress.part(0.9, 1).part(number / len(groups), (number + 1) / len(groups))
            again = Progress(share.on_fraction, share.is_cancelled)
            spooled = spool_blocks(self._sorted_blocks(own, defaultdict(list), engine, again))
            surveys.append(survey_spool(self.name, *spooled, again if number else progress))
        return surveys

    def _sorted_blocks(
        self,
        tiles: list[Tile],
        squares: dict[Path, list[Squares]],
        engine: Engine,
        progress: Progress,
    ) -> Iterator[SortedBlock]:
        """Yield the blocks, and add what they cover to `squares`."""
        left_out, failures = np.zeros(256, int), {}
        with closing(self._results(tiles, engine, progress)) as results:
            for las, result in results:
                if isinstance(result, str):
                    failures[las.path] = result
                    continue
                left_out += result.left_out
                if result.squares is not None:
                    parts = squares[las.tile]
                    parts.append(result.squares)
                    if len(parts) > _UNITED_BLOCKS:
                        parts[:] = [united(parts)]
                yield result.block
        for failure in failures.values():
            progress.warn(f"{failure} {tr('The parts that cannot be read are left out.')}")
        if counts := [f"{number} ({count:,})" for number, count in enumerate(left_out) if count]:
            message = tr("Classes left out, with their points: {classes}.")
            progress.info(message.format(classes=", ".join(counts)))

    def _results(
        self, tiles: list[Tile], engine: Engine, progress: Progress
    ) -> Generator[tuple[LasFile, _Read | str], None, None]:
        read, packed = partial(_read, self.reading), [tile for tile in tiles if not tile.blocks]
        share = 1 - sum(t.las.count for t in packed) / max(sum(t.las.count for t in tiles), 1)
        units = [(tile.las, block, tile.uses_class) for tile in tiles for block in tile.blocks]
        yield from zip((u[0] for u in units), engine.map(read, units, progress.part(0, share)))
        if not packed:
            return
        from .pdal import unpacked  # It needs QGIS, and workers import this module.

        progress.info(tr("LAZ is read through PDAL, as the Python library lazrs is missing."))
        # A cluster's workers cannot see this computer's temporary files.
        local = Engine(workers=min(engine.workers, os.cpu_count() or 1))
        files = unpacked([tile.las for tile in packed], local.workers, progress.part(share, 1))
        with closing(files):
            for plain, tile in zip(files, packed):
                if isinstance(plain, DamagedFileError):
                    if not self.reading.is_lenient:
                        raise plain
                    yield tile.las, str(plain)
                    continue
                units = [(plain[0], block, tile.uses_class) for block in plain[1]]
                for result in local.map(read, units, Progress(is_cancelled=progress.is_cancelled)):
                    yield tile.las, result


def _mended(tiles: list[Tile], findings: list[Finding], paths: list[Path]) -> list[Tile]:
    factors = {paths[each.tile]: each.step for each in findings if each.fault is Fault.UNIT}
    unclassed = {paths[each.tile] for each in findings if each.fault is Fault.ALL_GROUND}
    return [
        Tile(
            replace(las, z_unit=(las.z_unit or 1) / factors.get(las.tile, 1)),
            blocks,
            las.tile not in unclassed,
        )
        for las, blocks, _ in tiles
    ]


def _read(reading: Reading, unit: tuple[LasFile, Block, bool]) -> _Read | str:
    """Return a block, or why it cannot be read."""
    las, block, uses_class = unit
    try:
        points = las.read(block)
        if reading.is_lenient and not las.crs:
            _check_bounds(las, points.x, points.y, reading.metres)
    except DamagedFileError as error:
        if not reading.is_lenient:
            raise
        return str(error)
    is_left_out = np.isin(np.arange(256), reading.left_out).take(points.classes)
    left_out = np.bincount(points.classes[is_left_out], minlength=256)
    unusable = is_left_out | points.is_withheld
    x, y, z, classes, is_first, _ = (
        (each[~unusable] for each in points) if unusable.any() else points
    )
    x, y = reprojected(x, y, las.crs, reading.crs)
    is_ground = ((classes == _GROUND) | (classes == _WATER)) & uses_class
    across, up = reading.metres
    returns = sort_block(Returns(x * across, y * up, z * las.z_unit, is_ground, is_first))
    return _Read(returns, left_out, squares_of(returns.buckets) if reading.is_lenient else None)


def _check_bounds(las: LasFile, x: np.ndarray, y: np.ndarray, metres: tuple[float, float]) -> None:
    """A damaged chunk can decode without an error, into points all over the map."""
    west, south, east, north = las.bounds
    beyond = max(west - x.min(), x.max() - east), max(south - y.min(), y.max() - north)
    if max(np.multiply(beyond, metres)) > ASTRAY:
        raise damaged(las.name, tr("It has points far outside its own bounds."))


def reprojected(x: np.ndarray, y: np.ndarray, source: str, target: str) -> Sequence[np.ndarray]:
    if not source or not len(x):
        return x, y
    with gdal_failure_as(tr("A tile cannot be reprojected to the CRS of the others.")):
        change = osr.CoordinateTransformation(spatial_reference(source), spatial_reference(target))
        return list(np.array(change.TransformPoints(np.column_stack([x, y]).tolist())).T[:2])
