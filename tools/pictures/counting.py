"""Counting the orchard's trees, by clicks, by the default method and by Gleason's stages."""

from __future__ import annotations

from typing import Any

import numpy as np
from PIL.Image import Image
from qgis.core import QgsLineSymbol, QgsProject, QgsRectangle
from scipy.special import expit
from shapely.affinity import affine_transform

from crownwise.algorithms import styles
from crownwise.algorithms.io.run_record import copy_of
from crownwise.core import ArrayScene
from crownwise.core.counting.detection.appearance import learn_appearance
from crownwise.core.counting.detection.cues import crown_cues
from crownwise.core.counting.detection.detector import detect_in_window, learn_detector
from crownwise.core.counting.detection.surroundings import to_working_scale
from crownwise.core.counting.training import Training
from crownwise.core.raster.scene import Window
from crownwise.tools.map_desk import LEFT, RIGHT, MapDesk

from .sheet import Sheet, part, scale_bar, zoom
from .studio import Studio, column, pixels, restyled, shapes

_IMAGE, _SAMPLES = "counting/rgb.tif", "counting/training.gpkg"
_DIAMETER = 4
_CUT_LINK = {"color": styles.MAGENTA, "width": "0.9"}


def result(studio: Studio) -> Image:
    image, sheet = studio.sample(_IMAGE), Sheet(2, shape=10 / 7)
    kinds = {1: (styles.YELLOW, "tree"), 0: (styles.CYAN, "any other class")}
    samples = studio.sample(_SAMPLES, styles.categories("\"class\" = 'tree'", kinds, 1.2, 1))
    axes = sheet.map(f"From {samples.featureCount()} samples", [samples, image], image.extent())
    sheet.key({name: colour for colour, name in kinds.values()})
    scale_bar(axes, 10)
    zones = studio.path("counting/zones.gpkg")
    counted = studio.run("counttrees", "OUTPUT", "OUTPUT_ZONES", ZONES=zones, **_training(studio))
    layers = [counted["OUTPUT"], counted["OUTPUT_ZONES"], image]
    sheet.map(f"{counted['TREE_COUNT']} trees, counted by zone", layers, image.extent())
    sheet.key({"tree": styles.YELLOW, "zone": styles.CYAN})
    return sheet.image()


def clicking(studio: Studio) -> Image:
    """The sampling tool, clicked on some of the places of the orchard's own samples."""
    image, drawn, desk = studio.sample(_IMAGE), studio.sample(_SAMPLES), MapDesk()
    places = np.array([shape.centroid.coords[0] for shape in shapes(drawn)])
    is_tree = column(drawn, "class") == "tree"
    desk.add(copy_of(image))
    desk.look_at(image.extent(), image.crs())
    desk.choose("Sample")
    for button, some in ((LEFT, places[is_tree]), (RIGHT, places[~is_tree][::2])):
        for place in some:
            desk.click(place, button)
    desk.choose("Count")
    desk.wait()
    samples, sheet = desk.activeLayer(), Sheet(2, shape=10 / 7)
    (trees,) = QgsProject.instance().mapLayersByName(f"Trees in {image.name()}")
    scale_bar(sheet.map(f"{samples.featureCount()} clicks", [samples, image], image.extent()), 10)
    colours = [kind.symbol().color().name() for kind in samples.renderer().categories()]
    sheet.key(dict(zip(["left button: a tree", "right: anything else"], colours)))
    note = f"The orchard has {studio.sample('counting/truth.gpkg').featureCount()}."
    sheet.map(f"{trees.featureCount()} trees", [trees, image], image.extent(), note)
    samples.rollBack()
    desk.toolbar.uninstall()
    desk.close()
    QgsProject.instance().clear()
    return sheet.image()


def method(studio: Studio) -> Image:
    image, sheet = studio.sample(_IMAGE), Sheet(3, 2, shape=3 / 2)
    view = part(image, 45, 7, 27, 18)
    _published(studio, sheet, image, view)
    _default(studio, sheet, image, view)
    return sheet.image()


def _published(studio: Studio, sheet: Sheet, image: Any, view: QgsRectangle) -> None:
    classes = studio.run("classifypixels", "OUTPUT", **_training(studio))["OUTPUT"]
    note = "A colour for each class"
    scale_bar(sheet.map("As published: classify pixels,", [classes], view, note), 5)
    clusters = studio.run("clusterpixels", "OUTPUT", "OUTPUT_EDGES", INPUT=classes.source())
    links = {0: (styles.YELLOW, "kept"), 1: (styles.MAGENTA, "cut")}
    edges = restyled(clusters["OUTPUT_EDGES"], styles.categories("cut", links, 0.3))
    edges.renderer().updateCategorySymbol(1, QgsLineSymbol.createSimple(_CUT_LINK))
    sheet.map("cut their spanning tree,", [edges, image], view)
    sheet.key({name: colour for colour, name in links.values()})
    outputs, source = ("OUTPUT", "OUTPUT_POINTS"), clusters["OUTPUT"].source()
    judged = studio.run("classifyclusters", *outputs, INPUT=source, CROWN_DIAMETER=_DIAMETER)
    layers = [judged["OUTPUT_POINTS"], judged["OUTPUT"], image]
    sheet.map("and classify the clusters", layers, view, "Crowns that touch count as one")


def _default(studio: Studio, sheet: Sheet, image: Any, view: QgsRectangle) -> None:
    extent, pixel, samples = image.extent(), image.rasterUnitsPerPixelX(), studio.sample(_SAMPLES)
    to_pixels = np.array([1, 0, 0, -1, -extent.xMinimum(), extent.yMaximum()]) / pixel
    drawn = [affine_transform(shape, to_pixels) for shape in shapes(samples)]
    training = Training.named(drawn, column(samples, "class").tolist())
    target, scene = training.classes.index("tree"), ArrayScene(pixels(image), pixel)
    scaled = to_working_scale(scene, training, target, _DIAMETER / pixel)
    learnt = learn_appearance(scaled.scene, scaled.training, target, scaled.diameter)
    assert learnt is not None
    detector = learn_detector(scaled, learnt[0], target)
    whole = Window(0, 0, *scaled.scene.shape)
    odds, edges = learnt[0].look(scaled.scene.read(whole))
    cues = crown_cues(odds, edges, detector.diameter, detector.usual_edge)
    scores = np.tensordot(detector.weights, cues, 1) + detector.offset
    for title, values, note in (
        ("By default: classify pixels,", expit(odds), "The target's share"),
        ("weigh six cues at crown scale,", scores, "The score"),
    ):
        zoom(sheet.array(title, values, extent, note, cmap="magma", vmin=0, vmax=1.2), view)
    x, y, _ = detect_in_window(scaled.scene, detector, 0.5, whole).T * pixel
    axes = sheet.map("and take the peaks", [image], view, "Each crown has its own")
    axes.scatter(extent.xMinimum() + x, extent.yMaximum() - y, 60, styles.YELLOW, edgecolors="k")


def _training(studio: Studio) -> dict[str, Any]:
    files = {"INPUT": studio.path(_IMAGE), "TRAINING": studio.path(_SAMPLES)}
    return {**files, "CLASS_FIELD": "class", "TARGET_CLASS": "tree"}
