"""Classifying the crowns of 100 ha beside mapping them, and memory at ten times that."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from osgeo import gdal, ogr

from .measure import print_table
from .network import ROOT, mosaic, run

_COPIES, _SAMPLES = 10, 300


def side_by_side(image: Path, crowns: Path, side: int) -> tuple[Path, Path]:
    """Write copies of a square image and its crowns, in a row to the east."""
    source, parts = gdal.Open(str(image)), []
    left, pixel, _, top, _, _ = source.GetGeoTransform()
    width, many = side * pixel, crowns.with_name("many.gpkg")
    for copy in range(_COPIES):
        bounds = [left + copy * width, top, left + (copy + 1) * width, top - width]
        parts.append(str(image.with_name(f"copy{copy}.vrt")))
        gdal.Translate(parts[-1], source, outputBounds=bounds)
        moved = f"+proj=affine +xoff={copy * width}"
        options = ["-ct", moved, "-t_srs", source.GetProjection(), "-unsetFid", "-append"]
        gdal.VectorTranslate(str(many), str(crowns), options=options)
    gdal.BuildVRT(str(row := image.with_name("many.vrt")), parts)
    return row, many


def main() -> None:
    """An argument sets the hectares."""
    hectares = float(sys.argv[1]) if sys.argv[1:] else 100
    with tempfile.TemporaryDirectory() as name:
        folder, side = Path(name), round(1000 * hectares**0.5)
        image, crowns, samples = (folder / n for n in ("part.vrt", "crowns.gpkg", "samples.gpkg"))
        gdal.Translate(str(image), str(mosaic(folder)[0]), srcWin=[0, 0, side, side])
        runs = {"`mapcrowns`": run(ROOT, "mapcrowns", INPUT=image, OUTPUT=crowns)}
        count = len((file := ogr.Open(str(crowns)))[0])
        query = f'SELECT geom, crown_id / 7 % 4 AS class FROM "{file[0].GetName()}" '
        query += f"WHERE crown_id % {count // _SAMPLES} = 0"
        gdal.VectorTranslate(str(samples), str(crowns), SQLStatement=query)
        row, many = side_by_side(image, crowns, side)
        for title, given in {
            "Living or dead": {"INPUT": crowns, "IMAGE": image},
            f"From {_SAMPLES} samples": {"INPUT": crowns, "IMAGE": image, "SAMPLES": samples},
            "The same, ten times the area": {"INPUT": many, "IMAGE": row, "SAMPLES": samples},
        }.items():
            runs[title] = run(ROOT, "classifycrowns", **given, OUTPUT=folder / f"{len(runs)}.gpkg")
    mapping = runs["`mapcrowns`"].cpu_seconds
    header = [f"{hectares:g} ha at 10 cm, {count:,} crowns", "Seconds", "CPU seconds", "Peak MB"]
    rows = ([title, *usage, usage.cpu_seconds / mapping] for title, usage in runs.items())
    print_table([*header, "CPU over mapping's"], rows)


if __name__ == "__main__":
    main()
