"""The openly licensed plots, and which places are kept out of training."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from pathlib import Path

import numpy as np

from ...algorithms.io.rasters.scene import open_raster
from ...algorithms.io.rasters.shapes import Shapes
from ...core.raster.scene import whole
from ..accuracy.crown_plots import read_geometries
from ..benchmarks.measure import plots

TEST_PLACES = {"blan", "clbj", "dsny", "soap", "leno", "scbi", "tall", "claremont", "bishop"}
"""Neither trained nor tuned on. The manual's figures are from these."""
TUNING_PLACES = {"jerc", "unde"}
"""Not trained on. The guarded method's weights are fitted to the network's maps of these."""

# In metres, for trees that are labelled with a point, until the network can tell their size.
_GUESSED_DIAMETER = 5.0


class Labels(Enum):
    BOXES = "a box on every crown"
    MOST_BOXES = "boxes on most crowns"
    SOME_BOXES = "generous boxes on about half of the crowns"
    POINTS = "a point on every tree"
    OUTLINES = "every crown's outline"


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


def place_of(folder: Path) -> str:
    """Return the forest or town, which plots of several sets can share."""
    first, second = folder.name.split("_")[:2]
    if first.startswith("loose"):
        return first.removeprefix("loose")
    return second if first in ("neon", "idtrees", "naip", "newengland") else first


def training_plots() -> list[Plot]:
    folders = sorted((plots() / "training").iterdir())
    return [_read(f) for f in folders if place_of(f) not in TEST_PLACES | TUNING_PLACES]


def _read(folder: Path) -> Plot:
    files = folder / "rgb.tif", folder / "chm.tif"
    image, heights = (open_raster(str(file)) if file.exists() else None for file in files)
    raster = image or heights
    assert raster is not None
    truth, labels = read_geometries(folder / "truth.geojson", raster.frame), _labels(folder.name)
    boxes = np.array([crown.bounds for crown in truth]).reshape(-1, 4) * raster.pixel_size
    if labels is Labels.POINTS:
        boxes += np.array([-1, -1, 1, 1]) * _GUESSED_DIAMETER / 2
    outlines = None
    if labels is Labels.OUTLINES:
        seen = (
            Shapes(read_geometries(folder / "area.geojson", raster.frame)).burn(whole(raster)) > 0
        )
        crowns = Shapes(truth).burn(whole(raster)).astype(np.int16)
        outlines = np.where(seen | (crowns > 0), crowns, np.int16(-1))
    return Plot(
        place_of(folder),
        labels,
        (raster.shape[1] * raster.pixel_size, raster.shape[0] * raster.pixel_size),
        np.nan_to_num(image.read(whole(image))[:3]).astype(np.uint8) if image else None,
        heights.read(whole(heights))[0] if heights else None,
        boxes,
        outlines,
    )


def _labels(name: str) -> Labels:
    kinds = {
        "neon": Labels.BOXES,
        "idtrees": Labels.MOST_BOXES,
        "loose": Labels.SOME_BOXES,
        "naip": Labels.POINTS,
        "zhejiang": Labels.OUTLINES,
    }
    return next(kind for prefix, kind in kinds.items() if name.startswith(prefix))
