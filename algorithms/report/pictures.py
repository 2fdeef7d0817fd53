"""Arrays as embedded PNG pictures."""

from __future__ import annotations

import base64
import struct
import zlib

import numpy as np

from .figures import Figure

_LONGEST_SIDE = 1200
_RGBA = 6


def draw_picture(values: np.ndarray) -> Figure:
    """Draw (rows, columns) in grey, or the first three of (bands, rows, columns) in colour.

    Bytes are shown as they are; other types are stretched, with NaN transparent.
    """
    step = -(-max(values.shape[-2:]) // _LONGEST_SIDE)
    bands = values.reshape(-1, *values.shape[-2:])[:, ::step, ::step]
    bands = bands[:3] if len(bands) >= 3 else bands[[0, 0, 0]]
    shown = np.isfinite(bands).all(axis=0)
    if bands.dtype != np.uint8:
        bands = np.where(shown, bands, 0).astype(float)
        low, high = np.percentile(bands[:, shown], [0.5, 99.5]) if shown.any() else (0, 1)
        bands = np.clip((bands - low) / (high - low or 1) * 255, 0, 255).round()
    pixels = np.dstack([*bands, shown * 255]).astype(np.uint8)
    return Figure(f'<img alt="" src="data:image/png;base64,{_png(pixels)}">')


def _png(pixels: np.ndarray) -> str:
    rows, columns = pixels.shape[:2]
    unfiltered = np.pad(pixels.reshape(rows, -1), ((0, 0), (1, 0)))
    data = b"\x89PNG\r\n\x1a\n"
    for chunk in (
        b"IHDR" + struct.pack(">2I5B", columns, rows, 8, _RGBA, 0, 0, 0),
        b"IDAT" + zlib.compress(unfiltered.tobytes()),
        b"IEND",
    ):
        data += struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return base64.b64encode(data).decode("ascii")
