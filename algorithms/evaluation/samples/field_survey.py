"""Field plots in the simulated LiDAR forest, and their stems, as two CSV files."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ....core.inventory import published_dbh
from ....core.lidar.simulation import SimulatedForest
from ...io.frame import Frame
from .folder import SampleFolder

_PLOT_SPACING, _PLOT_RADIUS = 60, 12
_HIDDEN_SHARE = 0.4


def write_survey(folder: SampleFolder, forest: SimulatedForest, frame: Frame, seed: int) -> None:
    """Under the trees of the canopy stand others, 4 to 9 m high, which no map shows."""
    rng, pixel = np.random.default_rng(seed), forest.pixel_size
    size, spacing = np.array(forest.heights.shape[::-1]), _PLOT_SPACING / pixel
    centres = frame.points_to_map(
        (np.argwhere(np.ones((size // spacing).astype(int))) + 0.5) * spacing
    )
    hidden = rng.uniform(0, size, (int(_HIDDEN_SHARE * len(forest.stems)), 2))
    xy = frame.points_to_map(np.vstack([forest.stems, hidden]))
    heights = np.append(forest.stem_heights, rng.uniform(4, 9, len(hidden)))
    dbh = published_dbh(heights, 2.4 + 0.18 * heights) * rng.lognormal(0, 0.1, len(heights))
    distances, plots = cKDTree(centres).query(xy)
    stems = np.column_stack([plots + 1, xy, dbh, heights])[distances <= _PLOT_RADIUS]
    listed = [(n, x, y, _PLOT_RADIUS) for n, (x, y) in enumerate(centres, 1)]
    for name, header, rows in (
        ("plots", "plot,x,y,radius_m", np.array(listed)),
        ("stems", "plot,x,y,dbh_cm,height_m", stems[np.argsort(stems[:, 0], kind="stable")]),
    ):
        formats = ["%d", *["%.1f"] * (rows.shape[1] - 1)]
        path = folder.file(f"lidar/field_{name}.csv")
        np.savetxt(path, rows, formats, ",", header=header, comments="")
