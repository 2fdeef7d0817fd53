"""What a raster's bands hold: data or transparency, in which units, and what marks nodata."""

from __future__ import annotations

import numpy as np
from osgeo import gdal

Ranges = tuple[tuple[float, float], ...]
"""The least and the greatest value of each range."""

# Files often hold one of these, or a huge number such as -3.4e38, without declaring it as nodata.
_USUAL_NODATA = (-9999, -10000, -32767, -32768, -99999, -999999)
_LARGEST_VALUE = 1e30
_METRES_IN = {
    "mm": 0.001,
    "cm": 0.01,
    "centimetre": 0.01,
    "centimeter": 0.01,
    "dm": 0.1,
    "ft": 0.3048,
    "foot": 0.3048,
    "feet": 0.3048,
    "us survey foot": 1200 / 3937,
    "us-ft": 1200 / 3937,
    "ftus": 1200 / 3937,
}


def alpha_band(dataset: gdal.Dataset) -> int | None:
    """Return the number of the band that holds transparency, if one does.

    GDAL labels any fourth 8-bit band as alpha, infrared too, so the values decide: true alpha
    is mostly fully opaque wherever it is not zero. With no label, it holds only 0 and 255.
    """
    band = dataset.GetRasterBand(dataset.RasterCount)
    labelled = dataset.RasterCount > 1 and band.GetColorInterpretation() == gdal.GCI_AlphaBand
    if not labelled and (dataset.RasterCount, band.DataType) != (4, gdal.GDT_Byte):
        return None
    rows = np.unique(np.linspace(0, band.YSize - 1, 32).astype(int))
    lines = [band.ReadAsArray(0, int(row), band.XSize, 1) for row in rows]
    values = np.ravel([line for line in lines if line is not None])
    shown = values[values > 0]
    if labelled:
        opaque = not len(shown) or np.mean(shown == shown.max()) > 0.5
    else:
        opaque = len(shown) > 0 and np.all(shown == 255)
    return dataset.RasterCount if opaque else None


def read_bands(
    dataset: gdal.Dataset,
    numbers: tuple[int, ...],
    alpha: int | None,
    box: tuple[int, int, int, int],
    dtype: type,
    user_nodata: Ranges = (),
    unit: float | None = None,
) -> np.ndarray:
    """Return scaled values in a (left, top, width, height) box, NaN in every band where missing.

    `unit` is in metres, and takes the place of any that the bands declare.
    """
    values: np.ndarray = np.empty((len(numbers), box[3], box[2]), dtype)
    broken = np.zeros(values.shape[1:], bool)
    # Pure red is (255, 0, 0) in an image whose nodata is 0, so all bands have to agree.
    declared = np.ones(values.shape[1:], bool)
    for plane, number in zip(values, numbers):
        band = dataset.GetRasterBand(number)
        band.ReadAsArray(*box, buf_obj=plane)
        nodata = band.GetNoDataValue()
        with np.errstate(over="ignore", invalid="ignore"):
            if band.DataType not in (gdal.GDT_Byte, gdal.GDT_UInt16):
                broken |= is_fill(plane, has_offset=bool(band.GetOffset()))
            marked = plane == dtype(np.nan if nodata is None else nodata)
            scale, offset = band.GetScale() or 1.0, band.GetOffset() or 0.0
            if (scale, offset) != (1, 0):
                plane[:] = plane.astype(np.float64) * scale + offset
            for low, high in user_nodata:
                marked |= (plane >= low) & (plane <= high)
            declared &= marked
            if metres := unit or _METRES_IN.get(band.GetUnitType().strip().lower()):
                plane[:] = plane.astype(np.float64) * metres
    missing = broken | declared
    first = dataset.GetRasterBand(numbers[0])
    if alpha is not None:
        missing |= dataset.GetRasterBand(alpha).ReadAsArray(*box) == 0
    elif first.GetMaskFlags() == gdal.GMF_PER_DATASET:
        missing |= first.GetMaskBand().ReadAsArray(*box) == 0
    np.copyto(values, np.nan, where=missing)
    return values


def is_fill(plane: np.ndarray, *, has_offset: bool = False) -> np.ndarray:
    """Mark NaN, and the stored values that stand for nodata whether or not they are declared."""
    odd = ~((plane > max(_USUAL_NODATA)) & (plane < _LARGEST_VALUE))
    if odd.any():
        values = plane[odd]
        # With an offset, stored values use the whole range of their type.
        usual = np.isin(np.trunc(values), () if has_offset else _USUAL_NODATA)
        odd[odd] = usual | ~(np.abs(values) < _LARGEST_VALUE)
    return odd
