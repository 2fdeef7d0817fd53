"""Write docs/images: all the pictures, or those whose names start with an argument."""

from __future__ import annotations

import gc
import sys
import tempfile
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt import sip

import crownwise

from . import area, change, classes, correcting, counting, crowns, inventory, lidar, merging, polsar
from .sheet import save
from .studio import Studio

FOLDER = Path(__file__).resolve().parents[2] / "docs" / "images"
PICTURES = {
    "job.jpg": inventory.job,
    "crowns.png": crowns.result,
    "teaching.png": crowns.teaching,
    "correcting.jpg": correcting.result,
    "classes.jpg": classes.result,
    "repair.jpg": merging.result,
    "dock.png": merging.dock,
    "assess.jpg": crowns.assessment,
    "inventory.jpg": inventory.result,
    "change.jpg": change.result,
    "method-change.jpg": change.method,
    "models.jpg": inventory.model,
    "area.jpg": area.result,
    "counting.jpg": counting.result,
    "sampling.jpg": counting.clicking,
    "lidar.jpg": lidar.result,
    "polsar.jpg": polsar.result,
    "method-crowns.png": crowns.method,
    "method-alignment.jpg": crowns.alignment,
    "method-merging.jpg": merging.method,
    "method-inventory.jpg": inventory.method,
    "method-area.png": area.method,
    "method-counting.jpg": counting.method,
    "method-lidar.jpg": lidar.method,
    "method-terrain.png": lidar.terrain,
    "method-polsar.jpg": polsar.method,
}


def main() -> None:
    starts = tuple(sys.argv[1:] or [""])
    if not (names := [name for name in PICTURES if name.startswith(starts)]):
        sys.exit(f"The pictures are {', '.join(PICTURES)}.")
    application = QgsApplication([], True)
    application.initQgis()
    plugin = crownwise.classFactory(None)
    plugin.initProcessing()
    with tempfile.TemporaryDirectory() as scratch:
        studio = Studio(Path(scratch))
        for name in names:
            save(PICTURES[name](studio), FOLDER / name)
            print(f"{name}: {(FOLDER / name).stat().st_size // 1000} kB")
        del studio  # Its layers write beside their files as they close.
        gc.collect()
    for window in application.topLevelWidgets():  # One that outlives QGIS crashes Python's exit.
        if not sip.isdeleted(window) and sip.ispyowned(window):
            sip.delete(window)
    plugin.unload()
    gc.collect()
    application.exitQgis()


if __name__ == "__main__":
    main()
