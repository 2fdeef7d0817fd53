"""How the break-point dock answers with 1,000 ISOLs and with 100,000.

The tree is the published one, whose paths are the longest and whose groups are the largest.
"""

from __future__ import annotations

import tempfile
import time
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, QTimer
from scipy import ndimage

from crownwise.algorithms.crowns.merge_isols import MergeIsols
from crownwise.core.crowns.published.runs import open_valleys
from crownwise.gui.dock import BreakPointDock
from crownwise.tools.benchmarks.measure import best_time, print_table
from crownwise.tools.desktop import Desktop

SIZES, PIXELS_EACH, SELECTIONS = (1000, 100_000), 36, 40


def merged_isols(count: int, folder: Path) -> SimpleNamespace:
    """Run Merge ISOLs on cells round random points, and open its two layers."""
    side = round((count * PIXELS_EACH) ** 0.5)
    seeds = np.zeros((side, side), np.int32)
    places = np.random.default_rng(1).choice(seeds[::3, ::3].size, count, replace=False)
    seeds[::3, ::3].flat[places] = np.arange(count) + 1
    nearest = ndimage.distance_transform_edt(seeds == 0, return_indices=True)[1]
    paths = {name: str(folder / f"{name}{count}.gpkg") for name in ("isols", "table")}
    labels = str(folder / f"labels{count}.tif")
    raster = gdal.GetDriverByName("GTiff").Create(labels, side, side, 1, gdal.GDT_Int32)
    raster.SetGeoTransform((500_000, 0.5, 0, 5_400_000, 0, -0.5))
    raster.SetProjection("EPSG:32610")
    raster.GetRasterBand(1).WriteArray(open_valleys(seeds[tuple(nearest)]))
    del raster
    outputs = {"OUTPUT_ISOLS": paths["isols"], "OUTPUT_HIERARCHY": paths["table"]}
    values = {"LABELS": labels, "METHOD": 1, "MAX_LINK": 2, **outputs}
    MergeIsols().create().run(
        values, QgsProcessingContext(), QgsProcessingFeedback(), catchExceptions=False
    )
    return SimpleNamespace(**{name: QgsVectorLayer(path, name) for name, path in paths.items()})


def load(desktop: Desktop, result: Any) -> list[float]:
    """Return the time to the plots and to the ranked list, and the window's longest pause.

    All are the CPU time of every thread together, which other programs do not inflate.
    """
    panel, loop, timer = desktop.dock.panel, QEventLoop(), QTimer()
    ticks, shown = [time.process_time()], []

    def tick() -> None:
        ticks.append(time.process_time())
        if panel.page is not None:
            shown.append(ticks[-1])
        if not panel.is_busy:
            loop.quit()

    desktop.canvas.setDestinationCrs(result.isols.crs())
    desktop.canvas.setExtent(result.isols.extent())
    QgsProject.instance().addMapLayers([result.isols, result.table])
    timer.timeout.connect(tick)
    timer.start(5)
    loop.exec()
    timer.stop()
    return [shown[0] - ticks[0], ticks[-1] - ticks[0], 1000 * float(np.diff(ticks).max())]


def select(page: Any, fid: int) -> None:
    page.review.layer.selectByIds([fid])
    QgsApplication.processEvents()
    page.repaint()


def move_threshold(page: Any) -> None:
    page.controls.threshold.stepUp()
    page.repaint()


def measured(desktop: Desktop, result: Any) -> list[float]:
    loading = load(desktop, result)
    page = desktop.dock.panel.page
    fids = np.random.default_rng(1).choice(page.review.result.fids, SELECTIONS, replace=False)
    redraws = [
        1000 * best_time(partial(select, page, fid), 1, time.thread_time) for fid in fids.tolist()
    ]
    recut = 1000 * best_time(partial(move_threshold, page), 3, time.thread_time)
    QgsProject.instance().clear()
    return [float(np.median(redraws)), max(redraws), recut, *loading]


def main() -> None:
    application = QgsApplication([], True)
    application.initQgis()
    desktop = Desktop()
    desktop.dock = BreakPointDock(desktop)
    desktop.dock.install()
    desktop.dock.action.trigger()
    with tempfile.TemporaryDirectory() as folder:
        small, large = (measured(desktop, merged_isols(size, Path(folder))) for size in SIZES)
        desktop.dock.uninstall()
    names = (
        "New selection, median (CPU ms; target ratio 3)",
        "New selection, slowest (CPU ms)",
        "New threshold (CPU ms)",
        "Loading, until the plots (CPU s)",
        "Loading, until the ranked list (CPU s)",
        "Longest pause of the window while loading (CPU ms)",
    )
    print_table(
        ["", *(f"{size:,} ISOLs" for size in SIZES), "Ratio"],
        [[name, one, other, other / one] for name, one, other in zip(names, small, large)],
    )


if __name__ == "__main__":
    main()
