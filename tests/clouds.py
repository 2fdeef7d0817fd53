"""A simulated survey of 150 by 50 m, and tiles cut from it."""

import laspy
import numpy as np
import pyproj
from files import ORIGIN

from crownwise.core.lidar.simulation import scan

_SOUTH, _EAST = np.indices((50, 150)) % 10 - 4.5
_OUT = np.hypot(_SOUTH, _EAST)
RETURNS = scan(np.where(_OUT < 4.5, 20 - 2 * _OUT, 0), 1, 3, seed=1)
TERRAIN = (
    640 + 0.2 * RETURNS.x - 0.1 * RETURNS.y + 3 * np.sin(RETURNS.x / 25) * np.cos(RETURNS.y / 30)
)
CLASSES = np.where(RETURNS.is_ground, 2, 1)


def between(west, east):
    return (RETURNS.x >= west) & (RETURNS.x < east)


def write_part(path, chosen, z=RETURNS.z, classes=CLASSES, point_format=1, **fields):
    las = laspy.create(point_format=point_format)
    las.header.add_crs(pyproj.CRS(32610))
    las.header.offsets = [*ORIGIN, 0]
    las.x, las.y, las.z = RETURNS.x[chosen] + ORIGIN[0], RETURNS.y[chosen] + ORIGIN[1], z[chosen]
    fields = {"classification": classes, "return_number": 2 - RETURNS.is_first, **fields}
    for name, values in fields.items():
        las[name] = values[chosen]
    path.parent.mkdir(parents=True, exist_ok=True)
    las.write(path)
    return path
