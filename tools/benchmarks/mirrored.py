"""A real canopy model mirrored out to any size, written a strip at a time."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from osgeo import gdal

from crownwise.tools.benchmarks.measure import plots

LAYOUTS = ("tiled", "striped", "mosaic")
_STRIP_ROWS, _SHEET_SIDE = 256, 1000


def mirrored_forest(folder: Path, megapixels: float, layout: str = "tiled") -> Path:
    """Return a square, compressed GeoTIFF, or a VRT of many."""
    side = round(1000 * megapixels**0.5)
    path = folder / f"{layout}{side}.{'vrt' if layout == 'mosaic' else 'tif'}"
    if path.exists():
        return path
    if layout != "mosaic":
        _write(path, range(side), range(side), tiled=layout == "tiled")
        return path
    spans = [range(at, min(at + _SHEET_SIDE, side)) for at in range(0, side, _SHEET_SIDE)]
    sheets = []
    for rows in spans:
        for columns in spans:
            sheets.append(folder / f"sheet{side}_{rows.start}_{columns.start}.tif")
            _write(sheets[-1], rows, columns, tiled=True)
    gdal.BuildVRT(str(path), [str(sheet) for sheet in sheets])
    return path


def _write(path: Path, rows: range, columns: range, *, tiled: bool) -> None:
    source = gdal.Open(str(plots() / "crowns/quesnel_notruth/chm.tif"))
    heights = source.ReadAsArray()
    options = ["COMPRESS=DEFLATE", "ZLEVEL=1", "BIGTIFF=IF_SAFER", f"TILED={tiled}"]
    target = gdal.GetDriverByName("GTiff").Create(
        str(path), len(columns), len(rows), 1, gdal.GDT_Float32, options
    )
    x, width, _, y, _, height = source.GetGeoTransform()
    target.SetGeoTransform((x + width * columns[0], width, 0, y + height * rows[0], 0, height))
    target.SetProjection(source.GetProjection())
    band = target.GetRasterBand(1)
    if (nodata := source.GetRasterBand(1).GetNoDataValue()) is not None:
        band.SetNoDataValue(nodata)
    # From the middle of the plot, whose corners have no data.
    down, across = (
        np.pad(np.arange(size), (0, span.stop), "symmetric")[size // 2 :][span]
        for size, span in zip(heights.shape, (rows, columns))
    )
    for top in range(0, len(rows), _STRIP_ROWS):
        band.WriteArray(heights[np.ix_(down[top : top + _STRIP_ROWS], across)], 0, top)
        band.FlushCache()
