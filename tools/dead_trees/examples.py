"""The labelled crowns, and the many ways in which an outline and a camera could show each."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import gdal
from shapely.geometry import shape

from ...core.classes.chips import read_chips
from ...core.classes.dead_network import CHIP_CELLS, CHIP_SPREADS, planes
from ...core.raster.filters import block_means
from ...core.raster.scene import ArrayScene

FOLDER = Path(__file__).resolve().parents[3] / "shared/data/field/dead"
TIGHT = 0.7
"""The share of its labelled box that a crown spans, as the boxes have a margin."""

# Pixels of 10 to 60 cm, as multiples of the sheets' own, and how often each is shown.
_STEPS, _STEP_SHARES = (1, 2, 3, 6), (0.65, 0.15, 0.1, 0.1)


class Site(NamedTuple):
    """A sheet of crowns, with their (n, 4) boxes in its pixels."""

    name: str
    image: np.ndarray
    boxes: np.ndarray
    is_dead: np.ndarray


def read_sites() -> list[Site]:
    sites = []
    for path in sorted(FOLDER.glob("*/rgb.tif")):
        dataset = gdal.Open(str(path))
        x, width, _, y, _, height = dataset.GetGeoTransform()
        crowns = json.loads(path.with_name("truth.geojson").read_text())["features"]
        bounds = np.array([shape(crown["geometry"]).bounds for crown in crowns])
        boxes = (bounds[:, [0, 3, 2, 1]] - [x, y, x, y]) / [width, height, width, height]
        is_dead = np.array([crown["properties"]["class"] == "dead" for crown in crowns])
        sites.append(Site(path.parent.name, dataset.ReadAsArray().astype("f4"), boxes, is_dead))
    return sites


def chips_of(site: Site, share: float = 1, step: int = 1) -> np.ndarray:
    """Return what the networks see of boxes shrunk to a share, on pixels `step` times as wide."""
    return _chips(site, share, 0, step, CHIP_SPREADS)


def varied(site: Site, rng: np.random.Generator) -> np.ndarray:
    """Return the planes of each crown in a random box, from well inside it to past its margin."""
    count, step = len(site.boxes), int(rng.choice(_STEPS, p=_STEP_SHARES))
    shares = rng.uniform(0.5, 1.25, (count, 1)) * rng.lognormal(0, 0.07, (count, 2))
    chips = _chips(site, shares, rng.normal(0, 0.035, (count, 2)), step, [1])
    return planes(chips[:, :, 0]).astype(np.float16)


def _chips(
    site: Site,
    shares: np.ndarray | float,
    shifts: np.ndarray | float,
    step: int,
    spreads: Sequence[float],
) -> np.ndarray:
    sides = site.boxes[:, 2:] - site.boxes[:, :2]
    centres, half = site.boxes[:, :2] + sides * (0.5 + shifts), sides * shares / 2
    scene = ArrayScene(block_means(site.image, step) if step > 1 else site.image)
    boxes = np.hstack([centres - half, centres + half]) / step
    return read_chips(scene, boxes, CHIP_CELLS, *spreads)
