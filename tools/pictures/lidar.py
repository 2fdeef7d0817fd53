"""Height clusters, the cells and the likelihood that they come from, and the terrain."""

from __future__ import annotations

import laspy
import numpy as np
from PIL.Image import Image
from scipy.spatial import cKDTree

from crownwise.algorithms import styles
from crownwise.core.geometry.region import Region
from crownwise.core.lidar import ClusterRules, find_clusters
from crownwise.core.lidar.clustering.voronoi import tessellate

from .sheet import FOREST, GREY, INK, Sheet, part, scale_bar
from .studio import Results, Studio, column, pixels, shapes

_HEIGHTS, _STANDS = "lidar/chm.tif", "lidar/stands.gpkg"
_SLICE_SOUTH = 56.5
"""In metres: along a row of trees, through a pocket of short ones."""


def result(studio: Studio) -> Image:
    heights, sheet = studio.sample(_HEIGHTS, styles.heights(30)), Sheet(2, shape=3 / 2)
    stands = studio.sample(_STANDS, styles.labelled(styles.plain(styles.WHITE), "name"))
    scale_bar(sheet.map("Canopy heights of two stands", [stands, heights], heights.extent()), 50)
    clusters = _clusters(studio)["OUTPUT"]
    p_values = dict(zip(column(clusters, "stand"), column(clusters, "p_value")))
    note = "; ".join(f"p = {p:.2f} in the stand “{stand}”" for stand, p in p_values.items())
    sheet.map("Clusters of short trees", [clusters, heights], heights.extent(), note)
    return sheet.image()


def method(studio: Studio) -> Image:
    heights, sheet = studio.sample(_HEIGHTS, styles.heights(30)), Sheet(4)
    heights.brightnessFilter().setBrightness(-25)
    stand, view = shapes(studio.sample(_STANDS))[0], part(heights, 0, 0, heights.extent().height())
    trees = studio.run("presumedtrees", "OUTPUT", **_forest(studio))["OUTPUT"]
    is_short = (column(trees, "h_class") == 1) & (column(trees, "stand_id") == 1)
    xy = np.array([tree.coords[0] for tree in shapes(trees)])[is_short]
    axes = sheet.map("1  Short trees", [heights], view, "The lowest quarter")
    axes.scatter(*xy.T, 12, "white", linewidths=0)

    # Each pixel shows the cell of its nearest tree.
    west, south, east, north = view.toRectF().getCoords()
    grid = np.dstack(np.meshgrid(np.arange(west, east, 0.25), np.arange(north, south, -0.25)))
    areas = tessellate(xy, Region.of(stand)).areas[cKDTree(xy).query(grid)[1]]
    note = "The smallest are brightest"
    sheet.array("2  Their cells", np.log(areas), view, note, cmap="magma_r")

    found = find_clusters(xy, stand, ClusterRules(simulations=0))
    axes = sheet.panel("3  Likelihood", "The dot is the best set", (48, 56, 14, 0))
    axes.plot(np.arange(len(found.log_ratios)) + 1, found.log_ratios, color=FOREST, linewidth=2)
    axes.scatter(found.best + 1, found.log_ratios[found.best], 90, INK, zorder=3)
    axes.set(xlabel="Smallest cells taken", ylim=(0, None))
    sheet.map("4  Clusters", [_clusters(studio)["OUTPUT"], heights], view, "Closed and smoothed")
    return sheet.image()


def terrain(studio: Studio) -> Image:
    """A slice through the sample's cloud, whose ground class is not used."""
    path, sheet = studio.path("lidar/points.las"), Sheet(2, shape=5 / 3)
    found = studio.run("canopyheight", "OUTPUT", "OUTPUT_TERRAIN", INPUT=path, GROUND_CLASS=False)
    heights, cloud = found["OUTPUT"], laspy.read(path)
    extent, pixel = heights.extent(), heights.rasterUnitsPerPixelX()
    row, east = round(_SLICE_SOUTH / pixel), (np.arange(heights.width()) + 0.5) * pixel
    in_slice = abs(extent.yMaximum() - (row + 0.5) * pixel - np.asarray(cloud.y)) < 1.5
    x, z = np.asarray(cloud.x)[in_slice] - extent.xMinimum(), np.asarray(cloud.z)[in_slice]
    inset, across = (70, 56, 14, 6), {"xlabel": "Metres along a slice", "xlim": (0, 120)}

    axes = sheet.panel("1  The ground is found under the returns", inset=inset)
    axes.scatter(x, z, 9, FOREST, linewidths=0)
    axes.plot(east, pixels(found["OUTPUT_TERRAIN"])[row], color=styles.ORANGE, linewidth=2.5)
    axes.set(ylabel="Elevation, m", **across)
    sheet.key({"return": FOREST, "terrain": styles.ORANGE})

    axes = sheet.panel("2  The highest returns, less the ground", "One row of the raster", inset)
    axes.fill_between(east, pixels(heights)[row].clip(0), step="mid", fc=FOREST, ec=GREY)
    axes.set(ylabel="Canopy height, m", ylim=(0, 30), **across)
    return sheet.image()


def _forest(studio: Studio) -> dict[str, str]:
    return {"INPUT": studio.path(_HEIGHTS), "STANDS": studio.path(_STANDS), "STAND_FIELD": "name"}


def _clusters(studio: Studio) -> Results:
    return studio.run("heightclusters", "OUTPUT", HEIGHT_CLASS=1, CLUSTERS=3, **_forest(studio))
