"""Two stands, one with pockets of short trees: canopy heights, truth, field plots and a cloud."""

from __future__ import annotations

import struct

import numpy as np

from ....core.lidar import Returns
from ....core.lidar.simulation import scan, simulate_forest
from ....core.runtime.text import tr
from ... import styles
from ...io.writing.layer_sink import POINT, POLYGON
from .field_survey import write_survey
from .folder import SAMPLE_CRS, SampleFolder, sample_frame

_SOUTH = 400
_SCANNED_PIXELS = 240
_LAS_HEADER = struct.Struct("<4s2H16s2B32s32s3H2IBHI5I12d")
_LAS_RECORD = struct.Struct("<H16s2H32s")
_LAS_POINT = np.dtype(
    [("xyz", "<i4", 3), ("intensity", "<u2"), ("returns", "u1"), ("class", "u1"), ("rest", "<u4")]
)


def write(folder: SampleFolder, seed: int) -> None:
    forest = simulate_forest(seed)
    frame = sample_frame(forest.pixel_size, south=_SOUTH)
    folder.raster("lidar/chm.tif", forest.heights, frame)
    names = {"name": ["With pockets", "Even"]}
    folder.layer("lidar/stands.gpkg", {"name": str}, POLYGON, frame, forest.stands, names)
    ids = {"pocket_id": range(1, len(forest.pockets) + 1)}
    folder.layer("lidar/truth.gpkg", {"pocket_id": int}, POLYGON, frame, forest.pockets, ids)
    heights = {"height_m": forest.stem_heights}
    folder.layer("lidar/stems.gpkg", {"height_m": float}, POINT, frame, forest.stems, heights)
    write_survey(folder, forest, frame, seed)
    corner = forest.heights[:_SCANNED_PIXELS, :_SCANNED_PIXELS]
    returns = scan(corner, forest.pixel_size, 5, seed)
    origin = frame.transform[0], frame.transform[3]
    folder.file("lidar/points.las").write_bytes(las_file(returns, origin))

    thin = styles.unticked(styles.plain(styles.WHITE, 0.15))
    folder.load("lidar/truth.gpkg", tr("Sample pockets: truth"), thin)
    folder.load("lidar/stands.gpkg", tr("Sample pockets: stands"), styles.plain(styles.ORANGE))
    folder.load("lidar/chm.tif", tr("Sample pockets: canopy heights"), styles.heights(30))


def las_file(returns: Returns, origin: tuple[float, float]) -> bytes:
    """Return a LAS 1.2 file of point format 0, which takes no library to write."""
    points = np.zeros(len(returns.x), _LAS_POINT)
    points["xyz"] = np.round(np.column_stack(returns[:3]) * 100)
    # The low three bits hold the return's number, and the next three the pulse's count.
    points["returns"] = np.where(returns.is_first, 1 | 1 << 3, 2 | 2 << 3)
    points["class"] = np.where(returns.is_ground, 2, 5)
    offsets = [*origin, 0]
    limits = np.column_stack([points["xyz"].max(axis=0), points["xyz"].min(axis=0)]) / 100

    projected_model, epsg_code = (1024, 0, 1, 1), (3072, 0, 1, int(SAMPLE_CRS.split(":")[1]))
    keys = struct.pack("<12H", 1, 1, 0, 2, *projected_model, *epsg_code)
    record = _LAS_RECORD.pack(0, b"LASF_Projection", 34735, len(keys), b"") + keys
    header = _LAS_HEADER.pack(
        *(b"LASF", 0, 0, b"", 1, 2, b"Simulation", b"Crownwise", 0, 0),
        *(_LAS_HEADER.size, _LAS_HEADER.size + len(record), 1, 0, _LAS_POINT.itemsize),
        *(len(points), returns.is_first.sum(), (~returns.is_first).sum(), 0, 0, 0),
        *(0.01, 0.01, 0.01, *offsets, *(limits + np.array(offsets)[:, None]).ravel()),
    )
    return header + record + points.tobytes()
