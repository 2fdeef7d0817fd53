"""The CRS and the unit of height that a LAS header declares."""

from __future__ import annotations

import struct
import uuid
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
from osgeo import gdal, osr

from ....core import CrownwiseError
from ..frame import spatial_reference
from ..gdal_calls import gdal_failure_as, open_dataset

_WKT, _KEYS, _KEY_NUMBERS, _KEY_TEXTS = 2112, 34735, 34736, 34737
_MODEL_KEY, _GEOGRAPHIC_KEY, _PROJECTED_KEY = 1024, 2048, 3072
_VERTICAL_CRS_KEY, _VERTICAL_UNIT_KEY = 4096, 4099
_METRES_IN = {9001: 1.0, 9002: 0.3048, 9003: 1200 / 3937, 1025: 0.001, 1033: 0.01}
_TIFF_TEXT, _TIFF_SHORT, _TIFF_DOUBLE = 2, 3, 12


def declared_crs(records: Mapping[int, bytes], wkt_first: bool) -> tuple[str, float | None]:
    """Return the horizontal CRS as WKT, and the metres in a unit of height if that is declared.

    `records` holds the header's projection records by their ids. They can give the CRS both as
    WKT and as GeoTIFF keys; the header says which counts, and the other is a fallback.
    """
    keys = _keys(records.get(_KEYS, b""))
    unit = _unit_in_keys(keys)
    wkt = records.get(_WKT, b"").rstrip(b"\0").decode("utf-8", "replace")
    for from_wkt in (wkt_first, not wkt_first):
        if not (wkt if from_wkt else keys):
            continue
        try:
            with gdal_failure_as(""):
                reference = spatial_reference(wkt if from_wkt else _from_keys(keys, records))
                if reference.IsCompound():
                    unit = reference.GetTargetLinearUnits("VERT_CS")
                    reference.StripVertical()
                if reference.IsProjected() or reference.IsGeographic():
                    reference.DemoteTo2D(None)
                    return reference.ExportToWkt(), unit
        except CrownwiseError:
            continue
    return "", unit


def _unit_in_keys(keys: dict[int, list[int]]) -> float | None:
    """The unit key overrules the vertical CRS. A user-defined one, or a datum, has no unit."""
    code, unit = (keys.get(key, [0])[-1] for key in (_VERTICAL_CRS_KEY, _VERTICAL_UNIT_KEY))
    if unit in _METRES_IN or not code:
        return _METRES_IN.get(unit)
    vertical = osr.SpatialReference()
    with suppress(CrownwiseError), gdal_failure_as(""):
        vertical.ImportFromEPSG(code)
    return vertical.GetTargetLinearUnits("VERT_CS") if vertical.IsVertical() else None


def _keys(record: bytes) -> dict[int, list[int]]:
    entries = np.frombuffer(record[: len(record) // 8 * 8], "<u2").reshape(-1, 4)[1:].tolist()
    keys = {entry[0]: entry for entry in entries if entry[0]}
    # Many writers leave out the kind of CRS, without which GDAL reads none.
    if _MODEL_KEY not in keys and keys.keys() & {_PROJECTED_KEY, _GEOGRAPHIC_KEY}:
        keys[_MODEL_KEY] = [_MODEL_KEY, 0, 1, 1 if _PROJECTED_KEY in keys else 2]
    return keys


def _from_keys(keys: dict[int, list[int]], records: Mapping[int, bytes]) -> str:
    """LAS borrows GeoTIFF's keys, so GDAL reads them, custom CRSs too, from a TIFF of one pixel."""
    horizontal = sorted(entry for key, entry in keys.items() if key < _VERTICAL_CRS_KEY)
    directory = np.array([[1, 1, 0, len(horizontal)], *horizontal])
    one, eight = struct.pack("<H", 1), struct.pack("<H", 8)
    width, height, bits, photometric, pixels_at, pixel_bytes = 256, 257, 258, 262, 273, 279
    tags = [
        *((tag, _TIFF_SHORT, one) for tag in (width, height, photometric, pixel_bytes)),
        *((tag, _TIFF_SHORT, eight) for tag in (bits, pixels_at)),
        (_KEYS, _TIFF_SHORT, directory.astype("<u2").tobytes()),
        (_KEY_NUMBERS, _TIFF_DOUBLE, records.get(_KEY_NUMBERS) or bytes(8)),
        (_KEY_TEXTS, _TIFF_TEXT, records.get(_KEY_TEXTS, b"").replace(b"\0", b"|") + b"\0"),
    ]
    head, tail = struct.pack("<2sHIH", b"II", 42, 8, len(tags)), bytes(4)
    tail_start = len(head) + 12 * len(tags)
    for tag, kind, data in sorted(tags):
        count = len(data) // {_TIFF_TEXT: 1, _TIFF_SHORT: 2, _TIFF_DOUBLE: 8}[kind]
        value = data if len(data) <= 4 else struct.pack("<I", tail_start + len(tail))
        head += struct.pack("<HHI4s", tag, kind, count, value)
        tail += data
    path = f"/vsimem/{uuid.uuid4().hex}.tif"
    gdal.FileFromMemBuffer(path, head + tail)
    try:
        return open_dataset(path).GetProjection()
    finally:
        gdal.Unlink(path)
