"""A forest that can be worked on paper. Places are metres east and south of ORIGIN.

The heights cover 100 × 40 m, with nothing east of 80 m. West, 0 to 50 m, has 30 crowns of 4 × 4 m
that are 11 to 40 m high. East has three of 6 × 6 m and 20 m: one reaches 2 m into West, and one
touches the nodata. Shrubs, which count as canopy, fill all but openings of 30 and 9 m² in East.
"""

import numpy as np
import pytest
from files import ORIGIN, write_layer, write_raster
from shapely.affinity import affine_transform
from shapely.geometry import box

WEST = [(2 + 8 * column, 2 + 7 * row, 4) for row in range(5) for column in range(6)]
EAST = [(48, 4, 6), (60, 4, 6), (74, 4, 6)]
HEIGHTS = [*range(11, 41), 20, 20, 20]


def placed(shapes):
    return [affine_transform(shape, [1, 0, 0, -1, *ORIGIN]) for shape in shapes]


@pytest.fixture
def layer(tmp_path):
    """Writes shapes that are given in the forest's metres."""
    return lambda file, shapes, **columns: write_layer(
        tmp_path / f"{file}.gpkg", placed(shapes), **columns
    )


@pytest.fixture
def crowns():
    return [box(x, y, x + side, y + side) for x, y, side in WEST + EAST]


@pytest.fixture
def forest(tmp_path, layer, crowns):
    heights = np.full((80, 200), 1.5, np.float32)
    for (x, y, side), height in zip(WEST + EAST, HEIGHTS):
        heights[2 * y : 2 * (y + side), 2 * x : 2 * (x + side)] = height - 1
        heights[2 * y + side, 2 * x + side] = height
    heights[40:50, 120:132] = heights[60:66, 120:126] = 0
    heights[:, 160:] = np.nan
    return {
        "INPUT": layer("crowns", crowns, species=["=fir"] * 33),
        "HEIGHTS": write_raster(tmp_path / "chm.tif", heights, 0.5),
        "CANOPY_HEIGHT": 1,
        "STANDS": layer("stands", [box(0, 0, 50, 40), box(50, 0, 100, 40)], name=["<b>W", "=1+1"]),
    }


@pytest.fixture
def take(run):
    """Runs the inventory. `rows(name)` gives an output's rows as dicts, with None for NULL."""

    def inventory(**parameters):
        wanted = dict.fromkeys(["OUTPUT_STANDS", "OUTPUT_GAPS"], "TEMPORARY_OUTPUT")
        result = run("inventory", **{**wanted, **parameters})
        result.warnings = " ".join(result.log.warnings)
        result.rows = lambda name="OUTPUT_STANDS": [
            {n: None if hasattr(f[n], "isNull") else f[n] for n in f.fields().names()}
            for f in result.features(name)
        ]
        return result

    return inventory
