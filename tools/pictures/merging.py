"""Repairing a delineation, the published merging, and the dock."""

from __future__ import annotations

from itertools import cycle

import numpy as np
from PIL.Image import Image
from qgis.core import QgsFeatureRequest, QgsProject, QgsRectangle
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from crownwise.algorithms import styles
from crownwise.core.hierarchy import Hierarchy
from crownwise.gui.dock import BreakPointDock
from crownwise.tools.desktop import Desktop

from .crowns import IMAGE, mapped
from .sheet import WIDTH, Sheet, draw_tree, from_qt, part, scale_bar
from .studio import Results, Studio, column, restyled

_GROUP_COLOURS = styles.ORANGE, styles.MAGENTA, "#4d9bff", "#9b6bff", "#18b5a0"
_UNDONE = "#b9c0bc"
_DOCK_VIEW = 36


def result(studio: Studio) -> Image:
    image, sheet, isols = studio.sample(IMAGE), Sheet(2, shape=3 / 2), _delineated(studio)["OUTPUT"]
    view = part(image, 18, 10, 54, 36)
    scale_bar(sheet.map("Delineate ISOLs", [isols, image], view, "Crowns fall into pieces"), 10)
    merged = studio.run("mergeisols", "OUTPUT", INPUT=isols.source(), SURFACE=studio.path(IMAGE))
    sheet.map("Merge ISOLs", [merged["OUTPUT"], image], view, "The pieces are crowns again")
    return sheet.image()


def method(studio: Studio) -> Image:
    """On a few trees, so that their tree of merges is small enough to read."""
    image, sheet = studio.sample(IMAGE), Sheet(3)
    view = part(image, 41, 44, 20)
    few = _delineated(studio)["OUTPUT"].materialize(QgsFeatureRequest(view.buffered(-4.5)))
    outputs = "OUTPUT_ISOLS", "OUTPUT_LINKS", "OUTPUT_HIERARCHY"
    found = studio.run("mergeisols", *outputs, INPUT=few, METHOD=1, MIN_ISOLS=2, MAX_LINK=2)
    isols, table = found["OUTPUT_ISOLS"], found["OUTPUT_HIERARCHY"]
    links = restyled(found["OUTPUT_LINKS"], styles.plain(styles.WHITE, 0, 0.9))
    image.brightnessFilter().setBrightness(-35)
    sheet.map("1  Links", [isols, links, image], view)
    sheet.key({"ISOL": styles.CYAN, "connective area": styles.WHITE})

    nodes = np.arange(table.featureCount())
    parents = [(row["parent_id"] or row["node_id"]) - 1 for row in table.getFeatures()]
    tree, trimmed = Hierarchy(np.array(parents), isols.featureCount()), column(table, "trimmed") > 0
    groups = tree.groups(trimmed)
    candidates = [node for node in np.unique(groups) if tree.sizes[node] > 1]
    colours = dict(zip(candidates, cycle(_GROUP_COLOURS)))
    of_leaf = np.array([colours.get(node, _UNDONE) for node in groups])
    of_node = np.where(trimmed, _UNDONE, of_leaf[tree.leaf_order[tree.starts]])
    axes = sheet.panel("2  The tree of merges", "Grey merges are trimmed")
    draw_tree(axes, tree, np.maximum(nodes - tree.n_leaves + 1, 0), of_node.tolist())

    looks = {node: (colour, "") for node, colour in enumerate(of_leaf.tolist(), 1)}
    grouped = restyled(isols, styles.categories("node_id", looks, 0.3, 0.6))
    sheet.map("3  Candidates", [grouped, image], view, "A group's ISOLs need not touch")
    return sheet.image()


def dock(studio: Studio) -> Image:
    found, image, desktop = mapped(studio), studio.sample(IMAGE), Desktop()
    desktop.resize(WIDTH, 800)
    desktop.dock = BreakPointDock(desktop)
    desktop.dock.install()
    desktop.tools.hide()
    desktop.menuBar().hide()
    desktop.dock.show()
    desktop.resizeDocks([desktop.dock], [WIDTH // 2], Qt.Orientation.Horizontal)
    isols, table = (found[name].clone() for name in ("OUTPUT_ISOLS", "OUTPUT_HIERARCHY"))
    isols.setName("ISOLs with their crowns")
    desktop.canvas.enableAntiAliasing(True)
    desktop.canvas.setDestinationCrs(image.crs())
    desktop.canvas.setLayers([isols, image])
    QgsProject.instance().addMapLayers([isols, table])
    page = desktop.settle()
    inner = image.extent().buffered(-_DOCK_VIEW * 0.65)
    for row in range(found["OUTPUT"].featureCount()):  # The first merged crown off the edge.
        page.crowns.visit(row)
        middle = desktop.canvas.center()
        if page.review.step and inner.contains(middle):
            break
    desktop.canvas.setExtent(QgsRectangle.fromCenterAndSize(middle, _DOCK_VIEW, _DOCK_VIEW))
    desktop.canvas.refresh()
    QTest.qWait(500)  # The canvas puts off its drawing.
    desktop.settle()
    picture = from_qt(desktop.grab().toImage())
    desktop.dock.uninstall()
    desktop.close()
    QgsProject.instance().clear()
    return picture


def _delineated(studio: Studio) -> Results:
    outputs = "OUTPUT", "OUTPUT_LABELS"
    return studio.run("delineateisols", *outputs, INPUT=studio.path(IMAGE), SMOOTHING=0.3)
