"""The sheets of a workbook as plain cells, before GDAL has guessed at a header or at types."""

from __future__ import annotations

from pathlib import Path

from osgeo import gdal

from ..gdal_calls import reading
from .stem_table import Rows

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_OPTIONS = {
    f"OGR_{driver}_{option}": value
    for driver in ("XLSX", "XLS", "ODS")
    for option, value in (("HEADERS", "DISABLE"), ("FIELD_TYPES", "STRING"))
}


def sheets(path: Path, only: str = "") -> dict[str, Rows]:
    """Return the rows of each sheet, or of the one that is named."""
    before = {key: gdal.GetThreadLocalConfigOption(key, None) for key in _OPTIONS}
    try:
        for key, value in _OPTIONS.items():
            gdal.SetThreadLocalConfigOption(key, value)
        with reading(path.name):
            book = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
            layers = [book.GetLayer(n) for n in range(book.GetLayerCount() if book else 0)]
            return {
                sheet.GetName(): [
                    [row.GetFieldAsString(n) for n in range(row.GetFieldCount())] for row in sheet
                ]
                for sheet in layers
                if only in ("", sheet.GetName())
            }
    finally:
        for key, value in before.items():
            gdal.SetThreadLocalConfigOption(key, value)
