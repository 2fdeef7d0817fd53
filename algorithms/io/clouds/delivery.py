"""The tiles of a survey as one cloud in metres, whatever their formats, CRSs and units."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
from osgeo import osr

from ....core import CrownwiseError, Engine, Progress
from ....core.lidar import Returns
from ....core.lidar.clouds.cloud import CloudSurvey, SortedBlock, sort_block, survey_blocks
from ....core.runtime.text import tr
from ..frame import Frame, metres_per_unit, spatial_reference
from ..gdal_calls import gdal_failure_as
from .las import Block, DamagedFileError, LasFile, damaged, open_las

STRUCTURES = 6, 13, 14, 16, 17
"""Buildings, wires with their connectors, and bridges. Some surveys put trees in 15, for towers."""

_GROUND, _WATER, _NOISE = 2, 9, (7, 18)
# In metres. A tile of doubtful CRS this far from the rest, or points from their header's box.
_ASTRAY = 20_000
_NAMED_TILES = 10


@dataclass(frozen=True)
class _Reading:
    """`metres` is the length of a unit of x and y in `crs`. Of many tiles, some may be damaged."""

    crs: str
    metres: tuple[float, float]
    left_out: tuple[int, ...]
    is_lenient: bool


@dataclass(frozen=True)
class Delivery:
    """Each block comes with its file, which has its unit of height, and a CRS only if foreign."""

    name: str
    reading: _Reading
    blocks: list[tuple[LasFile, Block]]

    def frame(self, west: float, north: float, pixel_size: float) -> Frame:
        """Return the frame of north-up pixels, from a corner and a size in the cloud's metres."""
        x, y = self.reading.metres
        return Frame(self.reading.crs, (west / x, pixel_size / x, 0, north / y, 0, -pixel_size / y))

    def locate(self, x: float, y: float) -> str:
        """Return a place in the cloud's metres as map coordinates, to the metre."""
        across, up = self.reading.metres
        digits = max(round(np.log10(up)), 0)
        return f"{x / across:.{digits}f}, {y / up:.{digits}f}"

    def survey(self, engine: Engine, progress: Progress) -> CloudSurvey:
        return survey_blocks(self.name, self._sorted_blocks(engine, progress), progress)

    def _sorted_blocks(self, engine: Engine, progress: Progress) -> Iterator[SortedBlock]:
        left_out, failures = np.zeros(256, int), {}
        results = engine.map(partial(_read, self.reading), self.blocks, progress)
        for result, (las, _) in zip(results, self.blocks):
            if isinstance(result, str):
                failures[las.path] = result
            else:
                left_out += result[1]
                yield result[0]
        for failure in failures.values():
            progress.warn(f"{failure} {tr('The parts that cannot be read are left out.')}")
        if counts := [f"{number} ({count:,})" for number, count in enumerate(left_out) if count]:
            message = tr("Classes left out, with their points: {classes}.")
            progress.info(message.format(classes=", ".join(counts)))


def open_delivery(
    name: str,
    paths: Sequence[Path],
    progress: Progress,
    crs: str = "",
    z_unit: float | None = None,
    left_out: Collection[int] = STRUCTURES,
) -> Delivery:
    """Open tiles. A `crs` in WKT and the metres in `z_unit` override what the files declare."""
    tiles = {
        replace(las, crs=crs or las.crs): blocks for las, blocks in _open_each(paths, progress)
    }
    points: Counter[str] = Counter()
    for las in tiles:
        points[next((known for known in points if _is_same(known, las.crs)), las.crs)] += las.count
    crs = max(points, key=lambda each: (bool(each), points[each]), default="")
    if tiles and not crs:
        progress.warn(tr("{name} has no CRS, so lengths are in its own units.").format(name=name))
    boxes = np.array([las.bounds for las in tiles if _is_same(las.crs, crs)] or [(0, 0, 0, 0)])
    box = np.array([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])
    x, y = np.linalg.norm(metres_per_unit(crs, *box.mean(axis=0).tolist()), axis=0).tolist()
    reading = _Reading(crs, (x, y), (*_NOISE, *left_out), len(paths) > 1)

    # A tile that says nothing is like the others of its CRS.
    declared = Counter(las.z_unit for las in tiles if las.z_unit and _is_same(las.crs, crs))
    usual_unit = declared.most_common(1)[0][0] if declared else _unit_of(crs)
    blocks, units = [], set()
    for las in _placed(list(tiles), reading, box, progress):
        foreign = "" if _is_same(las.crs, crs) else las.crs
        unit = z_unit or las.z_unit or (_unit_of(foreign) if foreign else usual_unit)
        units.add(unit)
        blocks += [(replace(las, crs=foreign, z_unit=unit), block) for block in tiles[las]]
    for unit in sorted(units - {1}):
        message = tr("Heights in {name} are converted at {unit:.4f} m to the unit.")
        progress.info(message.format(name=name, unit=unit))
    if reading.is_lenient:
        used = {las.path: las.count for las, _ in blocks}
        message = tr("Tiles read: {tiles:,} of {listed:,}, with {points:,} points.")
        progress.info(message.format(tiles=len(used), listed=len(paths), points=sum(used.values())))
    return Delivery(name, reading, blocks)


def _open_each(paths: Sequence[Path], progress: Progress) -> list[tuple[LasFile, list[Block]]]:
    opened, failures = [], []
    for done, path in enumerate(paths):
        progress.update(done / len(paths))
        try:
            opened.append(open_las(str(path)))
        except DamagedFileError as error:
            failures.append(str(error))
        except OSError as error:
            message = tr("{name} cannot be opened: {cause}.")
            failures.append(message.format(name=path.name, cause=error.strerror))
    if not opened:
        raise CrownwiseError(failures[0])
    for failure in failures:
        progress.warn(f"{failure} {tr('It is left out.')}")
    return [(las, blocks) for las, blocks in opened if blocks]


def _placed(
    tiles: list[LasFile], reading: _Reading, box: np.ndarray, progress: Progress
) -> list[LasFile]:
    """Return the tiles that have a place among those in the main CRS, whose corners are `box`."""
    foreign: list[LasFile] = []
    unsaid: list[LasFile] = []
    astray: list[LasFile] = []
    for las in tiles:
        progress.check()
        if _is_same(las.crs, reading.crs):
            continue
        try:
            x, y = np.reshape(las.bounds, (2, 2)).mean(axis=0, keepdims=True).T
            middle = np.ravel(_reprojected(x, y, las.crs, reading.crs))
        except CrownwiseError:
            middle = np.full(2, np.inf)
        is_near = np.hypot(*(middle - middle.clip(*box)) * reading.metres) < _ASTRAY
        (astray if not is_near else foreign if las.crs else unsaid).append(las)
    for group, message in (
        (foreign, tr("Tiles in another CRS are reprojected, with their elevations as they are")),
        (unsaid, tr("Tiles with no CRS are taken to have that of the others")),
        (astray, tr("Tiles with another CRS or none lie far from the others, and are left out")),
    ):
        if group:
            names = [las.name for las in group[:_NAMED_TILES]] + ["…"] * (len(group) > _NAMED_TILES)
            progress.warn(f"{message} ({len(group)}): {', '.join(names)}")
    return [las for las in tiles if las not in astray]


def _read(reading: _Reading, unit: tuple[LasFile, Block]) -> tuple[SortedBlock, np.ndarray] | str:
    """Return a block and the points left out of each class, or why it cannot be read."""
    las, block = unit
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
    x, y = _reprojected(x, y, las.crs, reading.crs)
    is_ground = (classes == _GROUND) | (classes == _WATER)
    across, up = reading.metres
    return sort_block(Returns(x * across, y * up, z * las.z_unit, is_ground, is_first)), left_out


def _check_bounds(las: LasFile, x: np.ndarray, y: np.ndarray, metres: tuple[float, float]) -> None:
    """A damaged chunk can decode without an error, into points all over the map."""
    west, south, east, north = las.bounds
    beyond = max(west - x.min(), x.max() - east), max(south - y.min(), y.max() - north)
    if west < east and max(np.multiply(beyond, metres)) > _ASTRAY:
        raise damaged(las.path, tr("It has points far outside its own bounds."))


def _reprojected(x: np.ndarray, y: np.ndarray, source: str, target: str) -> Sequence[np.ndarray]:
    if not source or not len(x):
        return x, y
    with gdal_failure_as(tr("A tile cannot be reprojected to the CRS of the others.")):
        change = osr.CoordinateTransformation(spatial_reference(source), spatial_reference(target))
        return list(np.array(change.TransformPoints(np.column_stack([x, y]).tolist())).T[:2])


@lru_cache(maxsize=64)
def _is_same(first: str, second: str) -> bool:
    if first == second or not (first and second):
        return first == second
    return bool(spatial_reference(first).IsSame(spatial_reference(second)))


def _unit_of(crs: str) -> float:
    is_projected = crs and spatial_reference(crs).IsProjected()
    return spatial_reference(crs).GetLinearUnits() if is_projected else 1.0
