"""Mapping crowns, how the network does it, teaching it, and scoring the map."""

from __future__ import annotations

import numpy as np
from PIL.Image import Image
from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer
from scipy.special import expit

from crownwise.algorithms import styles
from crownwise.algorithms.evaluation.assess_report import statuses
from crownwise.core import ArrayScene
from crownwise.core.crowns import plan_crowns
from crownwise.core.crowns.mapping import ByNetwork
from crownwise.core.crowns.prediction import BORDER, CANOPY, CENTRE
from crownwise.core.raster.scene import Window, whole

from .sheet import Sheet, part, scale_bar, zoom
from .studio import Results, Studio, pixels, restyled

IMAGE, HEIGHTS, TRUTH = "crowns/rgb.tif", "crowns/chm.tif", "crowns/truth.gpkg"


def mapped(studio: Studio, raster: str = IMAGE) -> Results:
    outputs = "OUTPUT", "OUTPUT_TOPS", "OUTPUT_ISOLS", "OUTPUT_HIERARCHY"
    return studio.run("mapcrowns", *outputs, INPUT=studio.path(raster))


def result(studio: Studio) -> Image:
    sheet = Sheet(2, shape=4 / 3)
    for title, raster, style in (
        ("From an image", IMAGE, None),
        ("From canopy heights", HEIGHTS, styles.heights(30)),
    ):
        found, backdrop = mapped(studio, raster), studio.sample(raster, style)
        layers = [found["OUTPUT_TOPS"], found["OUTPUT"], backdrop]
        axes = sheet.map(title, layers, part(backdrop, 20, 30, 80, 60))
        if raster == IMAGE:
            sheet.key({"crown": styles.YELLOW, "top": styles.MAGENTA})
            scale_bar(axes, 10)
    return sheet.image()


def method(studio: Studio) -> Image:
    image, found, sheet = studio.sample(IMAGE), mapped(studio), Sheet(3, 2, shape=4 / 3)
    view = part(image, 30, 45, 40, 30)
    plan = plan_crowns(ArrayScene(pixels(image), image.rasterUnitsPerPixelX()))
    assert plan is not None and isinstance(plan.evidence, ByNetwork)
    network = plan.evidence.maps
    maps = expit(network.read(Window(0, 0, *network.shape)))
    extent = part(image, 0, 0, *np.multiply(network.shape[::-1], network.pixel_size))

    scale_bar(sheet.map("1  Image", [image], view), 5)
    for title, plane, note in (
        ("2  Canopy", CANOPY, "Is this a tree?"),
        ("3  Centres", CENTRE, "Is this a crown's middle?"),
        ("4  Borders", BORDER, "Does a crown end here?"),
    ):
        look = {"cmap": "magma", "vmin": 0, "vmax": 1, "interpolation": "bilinear"}
        zoom(sheet.array(title, maps[plane], extent, note, **look), view)
    isols = restyled(found["OUTPUT_ISOLS"], styles.plain(styles.CYAN, 0.3))
    sheet.map("5  ISOLs", [isols, image], view, "Crowns, or pieces of them")
    layers = [found["OUTPUT_TOPS"], found["OUTPUT"], image]
    sheet.map("6  Crowns", layers, view, "The best groups of ISOLs")
    return sheet.image()


def alignment(studio: Studio) -> Image:
    image, sheet = studio.sample(IMAGE), Sheet(2, shape=3 / 2, width=800)
    chm = studio.sample(HEIGHTS)
    pixel = chm.rasterUnitsPerPixelX()
    off = ArrayScene(np.roll(pixels(chm), round(2 / pixel), axis=1), pixel)
    plan = plan_crowns(ArrayScene(pixels(image), image.rasterUnitsPerPixelX()), heights=off)
    assert plan is not None and plan.source.rasters.heights is not None
    view, extent = part(image, 20, 55, 45, 30), chm.extent()
    x = extent.xMinimum() + (np.arange(off.shape[1]) + 0.5) * pixel
    y = extent.yMaximum() - (np.arange(off.shape[0]) + 0.5) * pixel
    for title, heights in (("Heights 2 m off", off), ("Aligned", plan.source.rasters.heights)):
        axes = sheet.map(title, [image], view, "The line is the canopy's edge in the heights")
        axes.contour(x, y, heights.read(whole(heights))[0], [3], colors=styles.YELLOW)
        zoom(axes, view)
    return sheet.image()


def teaching(studio: Studio) -> Image:
    """In the orchard, the hedge is not wanted."""
    raster, truth = studio.path("counting/rgb.tif"), studio.path("counting/truth.gpkg")
    image, sheet = studio.sample("counting/rgb.tif"), Sheet(2, shape=10 / 7)
    area, patch = QgsVectorLayer(f"Polygon?crs={image.crs().authid()}", "", "memory"), QgsFeature()
    patch.setGeometry(QgsGeometry.fromRect(part(image, 0.5, 0.5, 79.5, 39)))
    area.dataProvider().addFeature(patch)
    styles.plain(styles.CYAN, 0.7)(area)
    model = studio.run("teachcrowns", INPUT=raster, CROWNS=truth, AREA=area)["OUTPUT"]
    for title, above, taught in (("Before", [area], {}), ("After teaching", [], {"MODEL": model})):
        crowns = studio.run("mapcrowns", "OUTPUT", INPUT=raster, **taught)["OUTPUT"]
        count = f"{title}: {crowns.featureCount()} crowns"
        axes = sheet.map(count, [*above, crowns, image], image.extent())
        if above:
            sheet.key({"crown": styles.YELLOW, "the patch to teach from": styles.CYAN})
            scale_bar(axes, 10)
    true_count = studio.sample("counting/truth.gpkg").featureCount()
    sheet.note(f"The orchard has {true_count} trees.")
    return sheet.image()


def assessment(studio: Studio) -> Image:
    crowns, sheet = mapped(studio, HEIGHTS)["OUTPUT"], Sheet(1, shape=3)
    scores = studio.run("assess", "OUTPUT", INPUT=crowns.source(), REFERENCE=studio.path(TRUTH))
    heights = studio.sample(HEIGHTS)
    heights.brightnessFilter().setBrightness(-60)
    title = "Precision {PRECISION:.2f}, recall {RECALL:.2f}, F1 {F1:.2f}".format(**scores)
    axes = sheet.map(title, [scores["OUTPUT"], heights], part(heights, 0, 20, 120, 40))
    sheet.key({status: colour for status, (colour, _) in statuses().items()})
    scale_bar(axes, 10)
    return sheet.image()
