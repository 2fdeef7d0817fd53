"""The labelled crown plots, their scoring, and the watershed script that is the peer."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy import ndimage
from shapely.affinity import scale
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry
from skimage.filters import threshold_otsu
from skimage.morphology import local_maxima
from skimage.segmentation import watershed

from ...algorithms.io.frame import Frame
from ...algorithms.io.rasters.scene import open_raster
from ...core.assessment import assess, in_area
from ...core.crowns import CrownModel, map_tiles, plan_crowns
from ...core.raster.filters import reduce_blocks
from ...core.raster.scene import ArrayScene, Scene, whole
from ..benchmarks.measure import plots

GOOD, FRAGMENTED = 0.22, 0.08
"""The peer's smoothing on imagery, in crown diameters. On heights it is the second."""


@dataclass(frozen=True, eq=False)
class Plot:
    """Geometries are in the pixel coordinates of `scene`. `heights` go with an image."""

    site: str
    scene: ArrayScene
    truth: list[BaseGeometry]
    boxes: bool
    area: list[BaseGeometry]
    heights: ArrayScene | None = None
    true_scale: bool = True

    @property
    def diameter(self) -> float:
        """In pixels."""
        bounds = np.array([crown.bounds for crown in self.truth])
        return float(np.median(np.sqrt(np.prod(bounds[:, 2:] - bounds[:, :2], axis=1))))

    @property
    def diameter_m(self) -> float:
        return self.diameter * self.scene.pixel_size

    def tally(self, crowns: Sequence[BaseGeometry]) -> np.ndarray:
        """Return twice the matches, and the found and true crowns together."""
        if self.area:
            crowns = [c for c, inside in zip(crowns, in_area(crowns, self.area)) if inside]
        result = assess(crowns, self.truth, boxes=self.boxes)
        return np.array([2 * result.n_matched, result.n_found + result.n_reference])


def read_plots(patterns: str, raster: str = "rgb", *, with_heights: bool = False) -> list[Plot]:
    """Read the labelled plots that have such a raster, in folders that match any of `patterns`."""
    files = [file for p in patterns.split() for file in sorted(plots().glob(f"{p}/{raster}.tif"))]
    needed = ["truth.geojson", *["chm.tif"] * with_heights]
    complete = [file for file in files if all(file.with_name(name).exists() for name in needed)]
    return [read_plot(file, with_heights=with_heights) for file in complete]


def read_plot(file: Path, *, with_heights: bool = False) -> Plot:
    raster, words = open_raster(str(file)), file.parent.name.split("_")
    truth, area = (
        read_geometries(file.with_name(f"{name}.geojson"), raster.frame)
        for name in ("truth", "area")
    )
    first = json.loads(file.with_name("truth.geojson").read_text())["features"][0]
    site = "_".join(words[:2]) if words[0] in ("neon", "naip") else words[0]
    heights = _in_memory(open_raster(str(file.with_name("chm.tif")))) if with_heights else None
    is_boxes = first["properties"]["kind"] == "box"
    return Plot(site, _in_memory(raster), truth, is_boxes, area, heights, raster.true_scale)


def read_geometries(file: Path, frame: Frame) -> list[BaseGeometry]:
    features = json.loads(file.read_text())["features"] if file.exists() else []
    shapes = [frame.from_map(shape(feature["geometry"])) for feature in features]
    return [outline if outline.is_valid else outline.buffer(0) for outline in shapes]


def on_metre_pixels(plot: Plot) -> Plot:
    """Return a plot of heights with the highest of them in each pixel of about 1 m."""
    step = max(round(1 / plot.scene.pixel_size), 1)
    heights = ArrayScene(
        reduce_blocks(np.fmax, plot.scene.values, step),
        step * plot.scene.pixel_size,
        bands_last=False,
    )
    truth, area = (
        [scale(each, 1 / step, 1 / step, origin=(0, 0)) for each in shapes]
        for shapes in (plot.truth, plot.area)
    )
    return replace(plot, scene=heights, truth=truth, area=area)


def mapped(
    plot: Plot,
    *,
    diameter: bool = False,
    seed: int | None = None,
    model: CrownModel | None = None,
) -> list[BaseGeometry]:
    """With a `seed`, five true crowns are drawn as examples."""
    chosen = np.random.default_rng(seed).permutation(len(plot.truth))[: 0 if seed is None else 5]
    plan = plan_crowns(
        plot.scene,
        plot.diameter_m if diameter else None,
        [plot.truth[index] for index in chosen],
        true_scale=plot.true_scale,
        heights=plot.heights,
        model=model,
    )
    return [crown for tile in map_tiles(plan) for crown in tile.outlines.geometries()]


def f1_by_site(tallies: Iterable[tuple[str, np.ndarray]]) -> dict[str, float]:
    pooled: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(2))
    for site, tally in tallies:
        pooled[site] += tally
    return {site: float(matches / crowns) for site, (matches, crowns) in pooled.items()}


def peer_segments(values: np.ndarray, diameter: float, smoothing: float) -> np.ndarray:
    """Smooth, find maxima and flood from them, on (bands, rows, columns) of RGB or heights."""
    if len(values) >= 3:
        red, green, blue = values[:3].astype(np.float32)
        brightness, excess_green = (red + green + blue) / 3, 2 * green - red - blue
        surface = brightness / brightness.std() + excess_green / excess_green.std()
        sharp = ndimage.gaussian_filter(surface, 0.02 * diameter)
        mask = sharp > threshold_otsu(sharp)
    else:
        mask = values[0] > 2
        surface = np.nan_to_num(values[0].astype(np.float32), nan=np.nanmin(values[0]))
    surface = ndimage.gaussian_filter(surface, smoothing * diameter)
    markers = ndimage.label(local_maxima(surface) & mask, np.ones((3, 3)))[0]
    return watershed(-surface, markers, mask=mask)


def _in_memory(scene: Scene) -> ArrayScene:
    return ArrayScene(scene.read(whole(scene)), scene.pixel_size, bands_last=False)
