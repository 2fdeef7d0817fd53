"""Six stands of different ages: canopy heights, plots with their volume, and tiles of a cloud."""

from __future__ import annotations

import numpy as np
from shapely.geometry import Point

from ....core.area.simulation import simulate_estate
from ....core.lidar import Returns
from ....core.lidar.simulation import scan
from ....core.runtime.text import tr
from ... import styles
from ...io.writing.layer_sink import POLYGON
from .folder import SampleFolder, sample_frame
from .lidar import las_file

_SOUTH = 1400
_PLOT_SPACING, _PLOT_RADIUS = 60, 11.3
_PULSES = 2


def write(folder: SampleFolder, seed: int) -> None:
    estate, frame = simulate_estate(seed), sample_frame(1, south=_SOUTH)
    folder.raster("area/chm.tif", estate.heights, frame)
    truth = estate.volumes_a_hectare(estate.stands).round(1)
    fields, columns = {"name": str, "true_m3_ha": float}, {"name": [*"ABCDEF"], "true_m3_ha": truth}
    folder.layer("area/stands.gpkg", fields, POLYGON, frame, estate.stands, columns)

    grid = np.ones(np.array(estate.heights.shape) // _PLOT_SPACING)
    centres = (np.argwhere(grid)[:, ::-1] + 0.5) * _PLOT_SPACING
    volumes = estate.volumes_a_hectare([Point(xy).buffer(_PLOT_RADIUS) for xy in centres])
    numbers, radii = 1 + np.arange(grid.size), np.full(grid.size, _PLOT_RADIUS)
    rows = np.column_stack([numbers, frame.points_to_map(centres), radii, volumes])
    path, header = folder.file("area/plots.csv"), "plot,x,y,radius_m,vol_m3_ha"
    np.savetxt(path, rows, ["%d", *["%.1f"] * 4], ",", header=header, comments="")

    returns, origin = scan(estate.heights, 1, _PULSES, seed), frame.transform[::3]
    is_west = returns.x < estate.heights.shape[1] / 2
    for name, chosen in (("west", is_west), ("east", ~is_west)):
        tile = Returns(*(column[chosen] for column in returns))
        folder.file(f"area/tiles/{name}.las").write_bytes(las_file(tile, (origin[0], origin[1])))

    folder.load("area/stands.gpkg", tr("Sample estate: stands"), styles.plain(styles.ORANGE))
    folder.load("area/chm.tif", tr("Sample estate: canopy heights"), styles.heights(30))
