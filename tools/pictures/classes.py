"""The sample's crowns as living or dead, and by species."""

from __future__ import annotations

from PIL.Image import Image

from crownwise.algorithms.classes.class_layer import class_colours

from .sheet import Sheet, scale_bar
from .studio import Studio, column


def result(studio: Studio) -> Image:
    key: dict[str, str] = {}
    image, sheet = studio.sample("classes/image.tif"), Sheet(2, shape=3 / 2)
    given = {"INPUT": studio.path("classes/crowns.gpkg"), "IMAGE": image.source()}
    stems = {"SAMPLES": studio.path("classes/stems.csv")}
    view = image.extent()
    view.scale(0.55)
    view.setYMinimum(view.yMaximum() - view.width() * 2 / 3)
    for title, samples in (("With no samples", {}), ("From field stems", stems)):
        crowns = studio.run("classifycrowns", "OUTPUT", **given, **samples)["OUTPUT"]
        axes = sheet.map(title, [crowns, image], view)
        key |= class_colours(sorted(set(column(crowns, "class").tolist())))
    scale_bar(axes, 10)
    sheet.key(key)
    return sheet.image()
