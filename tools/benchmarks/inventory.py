"""How `inventory` grows, to a million crowns in a thousand stands, with heights and field plots.

`--trees 10000 100000` tries other sizes.
"""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

import numpy as np
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem
from shapely.geometry import box

from crownwise.algorithms.io.crs import crs_text
from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.writing.layer_sink import POINT, POLYGON, file_sink
from crownwise.algorithms.io.writing.raster_sink import RasterSink
from crownwise.core import Window
from crownwise.core.geometry.tracing import Outlines
from crownwise.tools.benchmarks.measure import print_table, run_measured

SPACING, ROWS, COLUMNS, STANDS_ACROSS, CORNERS = 5, 25, 40, 10, 24
WIDTH, DEPTH = SPACING * COLUMNS, SPACING * ROWS
N_PLOTS = 50
PROFILE = np.array([0.2, 0.8, 1, 0.8, 0.2])


def crowns(centres: np.ndarray, radii: np.ndarray) -> Outlines:
    angles = np.append(np.linspace(0, 2 * np.pi, CORNERS, endpoint=False), 0)
    ring = np.column_stack([np.cos(angles), np.sin(angles)])
    xy, starts = centres[:, None] + radii[:, None, None] * ring, np.arange(len(radii) + 1)
    return Outlines(starts[1:], starts, starts, starts * len(ring), xy.reshape(-1, 2))


def write_estate(folder: Path, n_stands: int) -> dict[str, object]:
    """Write stands of 1,000 crowns each, with a gap in each, on canopy heights of 1 m pixels."""
    crs = crs_text(QgsCoordinateReferenceSystem("EPSG:32610"))
    frame, rng = Frame(crs, (500_000, 1, 0, 5_400_000, 0, -1)), np.random.default_rng(0)
    files = {name: folder / f"{name}.gpkg" for name in ("INPUT", "STANDS", "FIELD_PLOTS")}
    corners = np.column_stack(np.divmod(np.arange(n_stands), STANDS_ACROSS))[:, ::-1] * (
        WIDTH,
        DEPTH,
    )
    shape = int(corners[-1, 1]) + DEPTH, STANDS_ACROSS * WIDTH
    raster = RasterSink(folder / "heights.tif", frame, shape, np.float32, None, 1)
    trees = file_sink(files["INPUT"], {"crown_id": int}, POLYGON, frame)
    grid = (np.argwhere(np.ones((ROWS, COLUMNS)))[:, ::-1] + 0.5) * SPACING
    for left, top in corners.tolist():
        heights, radii = rng.uniform(10, 30, (ROWS, COLUMNS)), rng.uniform(2, 3, len(grid))
        heights[3:6, 3:6] = radii.reshape(ROWS, COLUMNS)[3:6, 3:6] = 0.5
        cones = np.kron(heights, np.outer(PROFILE, PROFILE)).astype(np.float32)
        raster.write(Window(top, left, top + DEPTH, left + WIDTH), cones[None])
        centres = grid + np.array([left, top]) + rng.normal(0, 0.3, grid.shape)
        trees.add(crowns(centres, radii), {"crown_id": trees.count + np.arange(len(grid))})
    stands = file_sink(files["STANDS"], {"code": int}, POLYGON, frame)
    stands.add([box(x, y, x + WIDTH, y + DEPTH) for x, y in corners], {"code": range(n_stands)})
    centres = corners[rng.integers(n_stands, size=N_PLOTS)] + rng.uniform(40, 110, (N_PLOTS, 2))
    plots = file_sink(files["FIELD_PLOTS"], {"radius": float}, POINT, frame)
    plots.add(centres, {"radius": 12.0})
    stems = file_sink(folder / "stems.gpkg", {"dbh": float}, POINT, frame)
    xy = centres.repeat(30, axis=0) + rng.uniform(-8, 8, (30 * N_PLOTS, 2))
    stems.add(xy, {"dbh": rng.uniform(10, 40, len(xy))})
    for sink in (raster, trees, stands, plots, stems):
        sink.close()
    return {**files, "HEIGHTS": folder / "heights.tif", "FIELD_STEMS": folder / "stems.gpkg"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trees", nargs="+", type=int, default=[100_000, 1_000_000])
    application, rows = QgsApplication([], False), []
    application.initQgis()
    for count in parser.parse_args().trees:
        with tempfile.TemporaryDirectory() as name:
            folder, n_stands = Path(name), count // (ROWS * COLUMNS)
            given = {**write_estate(folder, n_stands), "OUTPUT_REPORT": folder / "report.html"}
            given |= {
                key: folder / f"{key}.gpkg"
                for key in ("OUTPUT", "OUTPUT_STANDS", "OUTPUT_GAPS", "OUTPUT_STOCK")
            }
            settings = [f"{key}={value}" for key, value in given.items()]
            usage = run_measured(["qgis_process", "run", "crownwise:inventory", "--", *settings])
            rows.append((f"{count:,}", f"{n_stands:,}", usage))
    first = rows[0][2].cpu_seconds
    print_table(
        ["Crowns", "Stands", "Seconds", "CPU seconds", "Peak MB", "CPU over the first"],
        [(*names, *usage, usage.cpu_seconds / first) for *names, usage in rows],
    )


if __name__ == "__main__":
    main()
