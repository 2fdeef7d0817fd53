"""`comparecrowns` beside `mapcrowns` of its first flight, on heights and on an image.

`--megapixels 2 8` sets the sizes of the heights, and `--hectares 8` that of the image.
"""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal

from crownwise.tools.benchmarks.measure import Usage, plots, print_table, run_measured

PAIRS = {
    "heights": ("cauaxi/chm_2012.tif", "cauaxi/chm_2014.tif"),
    "image": ("neon_abby/abby_070/rgb_2018.tif", "neon_abby/abby_070/rgb_2019.tif"),
}


def repeated(name: str, path: Path, side: int) -> Path:
    """Write a real flight side by side with itself, which keeps its shift against the other."""
    source = gdal.Open(str(plots() / "field/repeat" / name))
    values = source.ReadAsArray().reshape(-1, source.RasterYSize, source.RasterXSize)
    kind, options = source.GetRasterBand(1).DataType, ["COMPRESS=DEFLATE", "ZLEVEL=1", "TILED=YES"]
    target = gdal.GetDriverByName("GTiff").Create(str(path), side, side, len(values), kind, options)
    target.SetGeoTransform(source.GetGeoTransform())
    target.SetProjection(source.GetProjection())
    for number, band in enumerate(values, 1):
        whole = np.pad(band, [(0, side - length) for length in band.shape], "wrap")
        target.GetRasterBand(number).WriteArray(whole)
    return path


def measured(algorithm: str, **settings: object) -> Usage:
    pairs = [f"{name}={value}" for name, value in settings.items()]
    return run_measured(["qgis_process", "run", f"crownwise:{algorithm}", "--", *pairs])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megapixels", nargs="*", type=float, default=[4, 16])
    parser.add_argument("--hectares", nargs="*", type=float, default=[16])
    sizes, rows = parser.parse_args(), []
    for kind, size in [
        *(("heights", n) for n in sizes.megapixels),
        *(("image", n) for n in sizes.hectares),
    ]:
        with tempfile.TemporaryDirectory() as name:
            folder, side = Path(name), round(1000 * size**0.5)
            before, after = (
                repeated(f, folder / f"{n}.tif", side) for n, f in enumerate(PAIRS[kind])
            )
            mapping = measured("mapcrowns", INPUT=before, OUTPUT=folder / "crowns.gpkg")
            files = {key: folder / f"{key}.gpkg" for key in ("OUTPUT", "OUTPUT_STANDS")}
            report = folder / "report.html"
            both = measured(
                "comparecrowns", BEFORE=before, AFTER=after, OUTPUT_REPORT=report, **files
            )
            seconds = mapping.cpu_seconds, both.cpu_seconds, both.cpu_seconds / mapping.cpu_seconds
            rows.append([kind, f"{size:g}", *seconds, round(mapping.peak_mb), round(both.peak_mb)])
    header = ["Flights", "Megapixels", "Mapping, CPU s", "Comparing, CPU s", "Ratio"]
    print_table([*header, "Mapping, peak MB", "Comparing, peak MB"], rows)


if __name__ == "__main__":
    main()
