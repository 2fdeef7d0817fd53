"""The metrics of a patch of canopy heights: one function for plots and for cells."""

from __future__ import annotations

import numpy as np

from ..runtime.text import tr

MEAN_HEIGHT, COVER = "h_mean", "cover"
PERCENTILES = 10, 25, 50, 75, 90, 95
LAYER_FLOORS = 2, 5, 10, 20, 30
"""In metres. The first is where the canopy begins, and the last layer has no ceiling."""
METRIC_NAMES = (
    MEAN_HEIGHT,
    "h_sd",
    "h_rms",
    "h_canopy",
    *(f"h_p{percentile}" for percentile in PERCENTILES),
    "h_max",
    COVER,
    *(f"d_{floor}_{ceiling}" for floor, ceiling in zip(LAYER_FLOORS, LAYER_FLOORS[1:])),
    f"d_{LAYER_FLOORS[-1]}_up",
)
MISSING = np.iinfo(np.uint16).max


def meaning_of(name: str) -> str:
    """Return what one of `METRIC_NAMES` measures, and nothing for any other name."""
    percentile = tr("Height under which {percentile}% of the area lies, in metres")
    layer = tr("Per cent of the area from {floor} to {ceiling} m high")
    above = tr("Per cent of the area at least {floor} m high")
    meanings = [
        tr("Mean height, in metres"),
        tr("Standard deviation of the heights, in metres"),
        tr("Root mean square of the heights, in metres"),
        tr("Mean of the heights of 2 m or more, in metres"),
        *(percentile.format(percentile=each) for each in PERCENTILES),
        tr("Greatest height, in metres"),
        above.format(floor=LAYER_FLOORS[0]),
        *(layer.format(floor=a, ceiling=b) for a, b in zip(LAYER_FLOORS, LAYER_FLOORS[1:])),
        above.format(floor=LAYER_FLOORS[-1]),
    ]
    return dict(zip(METRIC_NAMES, meanings)).get(name, "")


def centimetres(heights: np.ndarray) -> np.ndarray:
    """Return metres as whole centimetres from 0 up, with `MISSING` for NaN.

    numpy sorts 16-bit integers by radix, several times as fast as it sorts floats.
    """
    scaled = np.clip(heights * np.float32(100) + np.float32(0.5), 0, MISSING - 1)
    return np.fmin(scaled, MISSING, out=scaled).astype(np.uint16)


def height_metrics(patches: np.ndarray) -> np.ndarray:
    """Return (patches, metrics) of (patches, pixels) `centimetres`; NaN for a patch with none.

    Heights are in metres. Cover and the layers' densities are in per cent of the known pixels.
    Percentiles are interpolated as numpy and R do by default.
    """
    ordered = np.sort(patches, axis=1, kind="stable")
    is_known = ordered != MISSING
    counts = is_known.sum(axis=1)
    ordered *= is_known
    n = np.maximum(counts, 1)[:, None]

    ranks = (n - 1) * np.array([*PERCENTILES, 100]) / 100
    low, high = (np.take_along_axis(ordered, f(ranks).astype(int), 1) for f in (np.floor, np.ceil))
    percentiles = low + (high - low) * (ranks % 1)

    in_layers = [ordered >= 100 * floor for floor in LAYER_FLOORS]
    above = np.column_stack([layer.sum(axis=1, dtype=np.int32) for layer in in_layers])
    values = ordered.astype(float)
    mean = values.sum(axis=1) / n[:, 0]
    square = np.einsum("ij,ij->i", values, values) / n[:, 0]
    canopy = np.einsum("ij,ij->i", values, in_layers[0]) / np.maximum(above[:, 0], 1)
    deviation = np.sqrt(np.maximum(square - mean**2, 0))

    heights = np.column_stack([mean, deviation, np.sqrt(square), canopy, percentiles]) / 100
    shares = np.column_stack([above[:, 0], -np.diff(above, append=0)]) * 100 / n
    return np.where(counts[:, None] > 0, np.hstack([heights, shares]), np.nan)
