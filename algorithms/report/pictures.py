"""Arrays as embedded PNG pictures."""

from __future__ import annotations

import base64
import struct
import zlib

import numpy as np

from .figures import Figure

_RGB = 2


def stretched(values: np.ndarray) -> np.ndarray:
    """Return (3, rows, columns) bytes: the first three bands, or one in grey, with NaN white."""
    bands = values[:3] if len(values) >= 3 else values[[0, 0, 0]]
    known = bands[np.isfinite(bands)]
    low, high = np.percentile(known, [0.5, 99.5]) if len(known) else (0, 1)
    levels = np.clip((bands - low) / (high - low or 1), 0, 1)
    return (255 * np.nan_to_num(levels, nan=1)).astype(np.uint8)


def draw_picture(rgb: np.ndarray) -> Figure:
    """Draw (3, rows, columns) bytes."""
    return Figure(f'<img alt="" src="data:image/png;base64,{_png(np.dstack(list(rgb)))}">')


def _png(pixels: np.ndarray) -> str:
    rows, columns = pixels.shape[:2]
    unfiltered = np.pad(pixels.reshape(rows, -1), ((0, 0), (1, 0)))
    data = b"\x89PNG\r\n\x1a\n"
    for chunk in (
        b"IHDR" + struct.pack(">2I5B", columns, rows, 8, _RGB, 0, 0, 0),
        b"IDAT" + zlib.compress(unfiltered.tobytes()),
        b"IEND",
    ):
        data += struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return base64.b64encode(data).decode("ascii")
