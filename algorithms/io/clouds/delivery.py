"""The tiles of a survey as one cloud in metres, whatever their formats, CRSs and units."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from ....core import CrownwiseError, Progress
from ....core.runtime.text import tr
from ..frame import metres_per_unit, spatial_reference
from .las import Block, DamagedFileError, LasFile, open_las
from .odd_tiles import listed
from .reading import ASTRAY, Delivery, Reading, Tile, reprojected

LEFT_OUT = 6, 13, 14, 16, 17, 19, 22
"""Buildings, wires with their connectors, bridges, overhead structures, and what changed between
two flights. Some surveys put trees in 15, for towers."""

_NOISE = 7, 18
# In metres. A header's box is wrong if it is this far from the file's first point, or this wide.
_OFF_BOUNDS, _WIDEST_TILE = 1000, 200_000
_METRES_A_DEGREE = 111_000


def open_delivery(
    name: str,
    paths: Sequence[Path],
    progress: Progress,
    crs: str = "",
    z_unit: float | None = None,
    left_out: Collection[int] = LEFT_OUT,
) -> Delivery:
    """Open tiles. A `crs` in WKT and the metres in `z_unit` override what the files declare."""
    tiles, unsound = {}, set()
    for declared_file, blocks in _open_each(paths, progress):
        las = replace(declared_file, crs=crs or declared_file.crs)
        if not _has_sound_bounds(las):
            x, y = las.first_point
            las = replace(las, bounds=(x, y, x, y))
            unsound.add(las)
        tiles[las] = blocks
    points: Counter[str] = Counter()
    for las in tiles:
        points[next((known for known in points if _is_same(known, las.crs)), las.crs)] += las.count
    crs = max(points, key=lambda each: (bool(each), points[each]), default="")
    if tiles and not crs:
        progress.warn(tr("{name} has no CRS, so lengths are in its own units.").format(name=name))
    main = [las for las in tiles if _is_same(las.crs, crs)]
    main = [las for las in main if las not in unsound] or main
    boxes = np.array([las.bounds for las in main] or [(0, 0, 0, 0)])
    box = np.array([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])
    x, y = np.linalg.norm(metres_per_unit(crs, *box.mean(axis=0).tolist()), axis=0).tolist()
    reading = Reading(crs, (x, y), (*_NOISE, *left_out), len(paths) > 1)

    # A tile that says nothing is like the others of its CRS.
    declared = Counter(las.z_unit for las in tiles if las.z_unit and _is_same(las.crs, crs))
    usual_unit = declared.most_common(1)[0][0] if declared else _unit_of(crs)
    used, units = [], set()
    for las in _placed(list(tiles), unsound, reading, box, progress):
        foreign = "" if _is_same(las.crs, crs) else las.crs
        unit = z_unit or las.z_unit or (_unit_of(foreign) if foreign else usual_unit)
        units.add(unit)
        used.append(Tile(replace(las, crs=foreign, z_unit=unit), tiles[las]))
    for unit in sorted(units - {1}):
        message = tr("Heights in {name} are converted at {unit:.4f} m to the unit.")
        progress.info(message.format(name=name, unit=unit))
    if reading.is_lenient:
        count = sum(tile.las.count for tile in used)
        message = tr("Tiles read: {tiles:,} of {listed:,}, with {points:,} points.")
        progress.info(message.format(tiles=len(used), listed=len(paths), points=count))
    return Delivery(name, reading, used)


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
    for doubt in filter(None, (las.doubt for las, _ in opened)):
        progress.warn(doubt)
    return [(las, blocks) for las, blocks in opened if las.count]


def _has_sound_bounds(las: LasFile) -> bool:
    unit = _METRES_A_DEGREE if _is_in_degrees(las.crs) else _unit_of(las.crs)
    low, high = np.reshape(las.bounds, (2, 2))
    with np.errstate(all="ignore"):
        beyond = np.maximum(low - las.first_point, las.first_point - high).max()
        return bool(beyond * unit < _OFF_BOUNDS and (high - low).max() * unit < _WIDEST_TILE)


def _placed(
    tiles: list[LasFile],
    unsound: set[LasFile],
    reading: Reading,
    box: np.ndarray,
    progress: Progress,
) -> list[LasFile]:
    """Return the tiles that have a place among those in the main CRS, whose corners are `box`."""
    foreign: list[LasFile] = []
    unsaid: list[LasFile] = []
    astray: list[LasFile] = []
    lost: list[LasFile] = []
    for las in tiles:
        progress.check()
        is_usual = _is_same(las.crs, reading.crs)
        if is_usual and las not in unsound:
            continue
        try:
            x, y = np.reshape(las.bounds, (2, 2)).mean(axis=0, keepdims=True).T
            middle = np.ravel(reprojected(x, y, "" if is_usual else las.crs, reading.crs))
        except CrownwiseError:
            middle = np.full(2, np.inf)
        is_near = np.hypot(*(middle - middle.clip(*box)) * reading.metres) < ASTRAY
        if not is_near:
            (lost if is_usual else astray).append(las)
        elif not is_usual:
            (foreign if las.crs else unsaid).append(las)
    kept = [las for las in tiles if las not in astray + lost]
    for group, message in (
        (foreign, tr("Tiles in another CRS are reprojected, with their elevations as they are")),
        (unsaid, tr("Tiles with no CRS are taken to have that of the others")),
        (astray, tr("Tiles with another CRS or none lie far from the others, and are left out")),
        (lost, tr("Tiles whose points lie far from their bounds and from the others are left out")),
        (
            [las for las in kept if las in unsound],
            tr("Tiles with wrong bounds in their headers are placed by their points"),
        ),
    ):
        if group:
            progress.warn(f"{message} ({len(group)}): {listed([las.name for las in group])}")
    return kept


@lru_cache(maxsize=64)
def _is_same(first: str, second: str) -> bool:
    if first == second or not (first and second):
        return first == second
    return bool(spatial_reference(first).IsSame(spatial_reference(second)))


@lru_cache(maxsize=64)
def _is_in_degrees(crs: str) -> bool:
    return bool(crs and spatial_reference(crs).IsGeographic())


@lru_cache(maxsize=64)
def _unit_of(crs: str) -> float:
    is_projected = crs and spatial_reference(crs).IsProjected()
    return spatial_reference(crs).GetLinearUnits() if is_projected else 1.0
