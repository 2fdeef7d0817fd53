"""Two flights compared, and how heights are."""

from __future__ import annotations

import numpy as np
from PIL.Image import Image

from crownwise.algorithms import styles

from .sheet import FOREST, Sheet, part, scale_bar, zoom
from .studio import Results, Studio, pixels

_VIEW = 35, 10, 80, 80


def compared(studio: Studio, before: str, after: str) -> Results:
    return studio.run(
        "comparecrowns", "OUTPUT", BEFORE=studio.path(before), AFTER=studio.path(after)
    )


def result(studio: Studio) -> Image:
    sheet, names = Sheet(2, width=900), ("crowns/rgb.tif", "change/later_rgb.tif")
    before, after = map(studio.sample, names)
    view = part(before, *_VIEW)
    scale_bar(sheet.map("Before", [before], view), 10)
    sheet.map("After", [compared(studio, *names)["OUTPUT"], after], view)
    sheet.key(
        {"lost": styles.RED, "died": styles.ORANGE, "new": styles.CYAN, "unsure": styles.WHITE}
    )
    return sheet.image()


def method(studio: Studio) -> Image:
    sheet, names = Sheet(2, shape=4 / 3, width=900), ("crowns/chm.tif", "change/later_chm.tif")
    before, after = map(studio.sample, names)
    look = {"cmap": "RdBu", "vmin": -3, "vmax": 3}
    change, note = pixels(after) - pixels(before), "Red has fallen, and blue has risen"
    axes = sheet.array("1  The change, once aligned", change, before.extent(), note, **look)
    zoom(axes, part(before, 35, 10, 80, 60))
    trees = compared(studio, *names)["OUTPUT"].getFeatures()
    growth = [tree["dh_m"] for tree in trees if tree["change"] == "standing"]
    axes = sheet.panel("2  Growth of the standing trees", "Metres", inset=(45, 30, 5, 5))
    axes.hist(growth, np.arange(-0.2, 1.6, 0.1), color=FOREST)
    return sheet.image()
