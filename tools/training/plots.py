"""The plots that the networks are trained on, read into memory."""

from __future__ import annotations

import json
from dataclasses import dataclass

import numpy as np

from ...algorithms.io.rasters.scene import open_raster
from ...algorithms.io.rasters.shapes import Shapes
from ...core.raster.scene import whole
from ..accuracy.crown_plots import read_geometries
from .manifest import Entry, Labels, Split, entries

# In metres, for trees that are labelled with a point, until the network can tell their size.
_GUESSED_DIAMETER = 5.0
# In pixels. Smaller cutouts are mostly stumps, stones and scraps.
_SMALLEST_CUTOUT = 48


@dataclass
class Plot:
    """Rasters cover one extent, each on its own pixels. Lengths are metres from its corner."""

    place: str
    labels: Labels
    size: tuple[float, float]
    """Width and height."""
    image: np.ndarray | None
    heights: np.ndarray | None
    boxes: np.ndarray
    outlines: np.ndarray | None = None
    """Crowns numbered from 1, and -1 where nobody has looked."""


def training_plots() -> list[Plot]:
    return [_read(entry) for entry in entries(Split.TRAINING) if entry.labels is not Labels.CUTOUTS]


def dead_crowns() -> list[np.ndarray]:
    """Return (3, rows, columns) pictures of single dead crowns, each with a margin."""
    pictures = []
    for entry in entries(Split.TRAINING):
        if entry.labels is not Labels.CUTOUTS:
            continue
        truth = entry.folder() / "truth.geojson"
        sheet = open_raster(str(truth.with_name("rgb.tif")))
        image, features = sheet.read(whole(sheet))[:3], json.loads(truth.read_text())["features"]
        for feature, box in zip(features, read_geometries(truth, sheet.frame)):
            left, top, right, bottom = np.rint(box.bounds).astype(int)
            is_dead = feature["properties"]["class"] == "dead"
            if is_dead and min(right - left, bottom - top) >= _SMALLEST_CUTOUT:
                pictures.append(np.nan_to_num(image[:, top:bottom, left:right]))
    return pictures


def _read(entry: Entry) -> Plot:
    folder = entry.folder()
    files = folder / "rgb.tif", folder / "chm.tif"
    image, heights = (open_raster(str(file)) if file.exists() else None for file in files)
    raster = image or heights
    assert raster is not None
    truth = read_geometries(folder / "truth.geojson", raster.frame)
    boxes = np.array([crown.bounds for crown in truth]).reshape(-1, 4) * raster.pixel_size
    if entry.labels is Labels.POINTS:
        boxes += np.array([-1, -1, 1, 1]) * _GUESSED_DIAMETER / 2
    outlines = None
    if entry.labels is Labels.OUTLINES:
        area = Shapes(read_geometries(folder / "area.geojson", raster.frame))
        crowns = Shapes(truth).burn(whole(raster)).astype(np.int16)
        outlines = np.where((area.burn(whole(raster)) > 0) | (crowns > 0), crowns, np.int16(-1))
    return Plot(
        entry.place,
        entry.labels,
        (raster.shape[1] * raster.pixel_size, raster.shape[0] * raster.pixel_size),
        np.nan_to_num(image.read(whole(image))[:3]).astype(np.uint8) if image else None,
        heights.read(whole(heights))[0] if heights else None,
        boxes,
        outlines,
    )
