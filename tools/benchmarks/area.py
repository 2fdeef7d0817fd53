"""The area-based metrics beside terra's on one raster, and their memory at ten times the size.

The peer needs R with terra: `Rscript` on the PATH, or its path in the variable RSCRIPT.
"""

from __future__ import annotations

import argparse
import os
import shutil
import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal

from crownwise.tools.benchmarks.measure import print_table, run_measured
from crownwise.tools.benchmarks.mirrored import mirrored_forest

PEER = Path(__file__).with_name("area_metrics.R")
PIXEL, CELL = 0.5, 20


def forest(folder: Path, megapixels: float) -> Path:
    """Return heights of 0.5 m pixels whose corner is a cell's, so that both grids are the same."""
    path = mirrored_forest(folder, megapixels)
    dataset = gdal.Open(str(path), gdal.GA_Update)
    dataset.SetGeoTransform((500_000, PIXEL, 0, 5_800_000, 0, -PIXEL))
    return path


def ten_times(path: Path) -> Path:
    """Return a mosaic of ten copies of a square raster."""
    dataset, sheets = gdal.Open(str(path)), []
    x, _, _, y, _, _ = dataset.GetGeoTransform()
    side = PIXEL * dataset.RasterXSize
    for row, column in np.ndindex(2, 5):
        sheets.append(str(shutil.copy(path, path.with_name(f"copy{row}{column}.tif"))))
        placed = x + side * column, PIXEL, 0, y - side * row, 0, -PIXEL
        gdal.Open(sheets[-1], gdal.GA_Update).SetGeoTransform(placed)
    gdal.BuildVRT(str(path.with_suffix(".vrt")), sheets)
    return path.with_suffix(".vrt")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megapixels", type=float, default=36)
    size, rows = parser.parse_args().megapixels, []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        heights = forest(folder, size)
        for megapixels, path in ((size, heights), (10 * size, ten_times(heights))):
            given = f"INPUT={path}", f"OUTPUT={folder}/{megapixels}.tif"
            usage = run_measured(["qgis_process", "run", "crownwise:areamodel", "--", *given])
            rows.append(("Crownwise", megapixels, *usage))
        if rscript := os.environ.get("RSCRIPT") or shutil.which("Rscript"):
            files = heights, folder / "peer.tif"
            # R has its own PROJ, which must not read the data of QGIS's.
            command = ["env", "-u", "PROJ_DATA", rscript, PEER, *files, round(CELL / PIXEL)]
            rows.append(("terra", size, *run_measured(command)))
            ours, theirs = (gdal.Open(f"{folder}/{n}.tif").ReadAsArray() for n in (size, "peer"))
            agree = np.isclose(ours, theirs, rtol=0, atol=0.2)[:, (ours[0] >= 0) & (theirs[0] >= 0)]
            print(f"{agree.mean():.2%} of the values agree with terra's within 0.2.\n")
    print_table(
        ["", "Megapixels", "Seconds", "CPU seconds", "Peak MB", "CPU over the first"],
        [(*row, row[3] / rows[0][3]) for row in rows],
    )


if __name__ == "__main__":
    main()
