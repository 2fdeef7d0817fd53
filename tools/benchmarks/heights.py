"""A default `mapcrowns` on the commonest canopy models, of 1 m and 0.5 m pixels, beside lidR."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr

from crownwise.core.raster.filters import reduce_blocks
from crownwise.tools.benchmarks.measure import plots, print_table, run_measured

_SIDE = 1500


def canopy_model(folder: Path, pixel: float) -> Path:
    """Write a real conifer stand, mirrored out to 2.25 megapixels."""
    source = gdal.Open(str(plots() / "crowns/kootenay_notruth/chm.tif"))
    heights = source.ReadAsArray()
    heights = np.where(heights > 0, heights, 0)
    heights = reduce_blocks(np.maximum, heights, round(pixel / source.GetGeoTransform()[1]))
    path = folder / f"heights{pixel:g}.tif"
    target = gdal.GetDriverByName("GTiff").Create(str(path), _SIDE, _SIDE, 1, gdal.GDT_Float32)
    target.SetGeoTransform((500_000, pixel, 0, 5_500_000, 0, -pixel))
    target.SetProjection("EPSG:32611")
    target.WriteArray(np.pad(heights, [(0, _SIDE - n) for n in heights.shape], "symmetric"))
    return path


def lidr() -> list[object] | None:
    """R has its own PROJ, which must not read the data of QGIS's."""
    script = os.environ.get("RSCRIPT") or shutil.which("Rscript")
    if script and not subprocess.run([script, "-e", "library(lidR)"], check=False).returncode:
        return ["env", "-u", "PROJ_DATA", script, Path(__file__).with_name("lidr_crowns.R")]
    print("To compare with lidR, give an Rscript that has it in the variable RSCRIPT.\n")
    return None


def main() -> None:
    peer, rows = lidr(), []
    with tempfile.TemporaryDirectory() as folder:
        for pixel in (1, 0.5):
            raster, output = canopy_model(Path(folder), pixel), Path(folder) / "crowns.gpkg"
            ours = ["run", "crownwise:mapcrowns", "--", f"INPUT={raster}", f"OUTPUT={output}"]
            commands = {"lidR": [*peer, raster, output]} if peer else {}
            commands["`mapcrowns`"], first = ["qgis_process", *ours], 0.0
            for name, command in commands.items():
                output.unlink(missing_ok=True)
                usage, file = run_measured(command), ogr.Open(str(output))
                first = first or usage.cpu_seconds
                ratio = usage.cpu_seconds / first if peer else "–"
                rows.append((f"{pixel:g} m", name, f"{len(file[0]):,}", *usage[1:], ratio))
    print_table(["Pixels", "Run", "Crowns", "CPU seconds", "Peak MB", "Over lidR's"], rows)


if __name__ == "__main__":
    main()
