"""Radar classes, and the hierarchy that they are cut from."""

from __future__ import annotations

import numpy as np
from PIL.Image import Image
from qgis.core import QgsRasterLayer

from crownwise.algorithms.io.radar.hierarchy import read_hierarchy
from crownwise.core.polsar.dendrogram import top_of
from crownwise.core.raster.labels import borders

from .sheet import GREY, Sheet, draw_tree, scale_bar
from .studio import Results, Studio, pixels

_CLASSES, _FEWER = 15, 5


def result(studio: Studio) -> Image:
    found, sheet = _clustered(studio), Sheet(2, shape=4 / 3)
    pauli, classes = found["OUTPUT_PAULI"], found["OUTPUT"]
    axes = sheet.map("The radar image, in Pauli colours", [pauli], pauli.extent())
    sheet.key({"surface": "#4060ff", "volume": "#30c030", "double bounce": "#f03030"})
    scale_bar(axes, 500)
    sheet.map(f"{_CLASSES} classes", [classes], pauli.extent(), "With no samples and no filter")
    return sheet.image()


def method(studio: Studio) -> Image:
    found, sheet = _clustered(studio), Sheet(3, shape=4 / 3)
    classes, extent = found["OUTPUT"], found["OUTPUT"].extent()
    dendrogram = read_hierarchy(found["OUTPUT_HIERARCHY"].source(), "")[0]
    colours = np.moveaxis(pixels(found["OUTPUT_PAULI"])[:3], 0, -1)
    colours[borders(dendrogram.image)] //= 3
    note = f"{dendrogram.tree.n_leaves} patches of like pixels"
    sheet.array("1  Segments", colours, extent, note, interpolation="antialiased")

    top, _, class_of_leaf = top_of(dendrogram.tree, _CLASSES)
    numbers = np.zeros(top.n_leaves, int)
    numbers[class_of_leaf[dendrogram.image - 1]] = pixels(classes)
    axes = sheet.panel("2  Their last merges", f"The top of the tree, from {_CLASSES} classes")
    levels = np.maximum(np.arange(len(top)) - top.n_leaves + 1, 0)
    places = draw_tree(axes, top, levels, [GREY] * len(top))[: top.n_leaves]
    axes.scatter(places, levels[: top.n_leaves], 380, _colours(classes)[numbers - 1], "s", zorder=3)
    axes.axhline(_CLASSES - _FEWER + 0.5, color="#c2188b", linestyle="--", linewidth=2)
    fewer = studio.run("polsarcut", "OUTPUT", INPUT=classes.source(), CLUSTERS=_FEWER)["OUTPUT"]
    sheet.map("3  A cut", [fewer], extent, f"{_FEWER} classes, at the dashed line")
    return sheet.image()


def _clustered(studio: Studio) -> Results:
    outputs = "OUTPUT", "OUTPUT_PAULI", "OUTPUT_HIERARCHY"
    matrix = studio.path("polsar/T3/T11.tif")
    return studio.run("polsarcluster", *outputs, INPUT=matrix, CLUSTERS=_CLASSES)


def _colours(classes: QgsRasterLayer) -> np.ndarray:
    return np.array([entry.color.name() for entry in classes.renderer().classes()])
