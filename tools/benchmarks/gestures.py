"""The CPU time of one gesture of each map tool, on 1,000 and on 100,000 crowns."""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

import numpy as np
from osgeo import gdal, osr
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from crownwise.tools.benchmarks.measure import print_table
from crownwise.tools.map_desk import MapDesk

COUNTS, REPEATS = (1_000, 100_000), 7
FORMATS = {"Temporary layer": "", "GeoPackage": "GPKG", "Shapefile": "ESRI Shapefile"}
EPSG, WEST, SOUTH = 32610, 500_000, 5_400_000
# Metres between trees, and pixels to a metre. The gestures are made on the first rows.
SPACING, RADIUS, PIXELS, COLUMNS = 10, 4.9, 4, 100
# From the middle of a tree. Add puts back the one that Delete took.
GESTURES: dict[str, list[tuple[float, float]]] = {
    "Join": [(0, 0), (5, 0.5), (10, 0)],
    "Split": [(3, -5), (5.5, 0), (7, 5)],
    "Delete": [(0, 10)],
    "Add": [(0, 10)],
}


def write_heights(path: Path) -> str:
    """Both layers get the same raster, which is only ever read under the gesture."""
    offsets = (np.indices((SPACING * PIXELS,) * 2) + 0.5) / PIXELS - SPACING / 2
    tree = np.maximum(20 - 0.6 * (offsets**2).sum(axis=0), 0)
    values = np.tile(tree, (10, COLUMNS))
    raster = gdal.GetDriverByName("GTiff").Create(
        str(path), *values.shape[::-1], 1, gdal.GDT_Float32
    )
    raster.SetGeoTransform((WEST, 1 / PIXELS, 0, SOUTH + 10 * SPACING, 0, -1 / PIXELS))
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(EPSG)
    raster.SetSpatialRef(reference)
    raster.GetRasterBand(1).WriteArray(values)
    return str(path)


def middle(number: int) -> tuple[float, float]:
    row, column = divmod(number, COLUMNS)
    return WEST + (column + 0.5) * SPACING, SOUTH + (row + 0.5) * SPACING


def trees(kind: str, count: int) -> QgsVectorLayer:
    fields = "field=crown_id:integer&field=area_m2:double&field=height_m:double"
    layer = QgsVectorLayer(f"{kind}?crs=EPSG:{EPSG}&{fields}", kind, "memory")
    origin, features = QgsGeometry.fromPointXY(QgsPointXY(0, 0)), []
    shape = origin if kind == "Point" else origin.buffer(RADIUS, 8)
    for number in range(count):
        feature, moved = QgsFeature(), QgsGeometry(shape)
        moved.translate(*middle(number))
        feature.setGeometry(moved)
        feature.setAttributes([number + 1, np.pi * RADIUS**2, 20.0])
        features.append(feature)
    layer.dataProvider().addFeatures(features)
    return layer


def stored(layer: QgsVectorLayer, driver: str, folder: Path) -> QgsVectorLayer:
    if not driver:
        return layer
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = driver
    path = str(folder / f"{layer.name()}{layer.featureCount()}")
    context = QgsProject.instance().transformContext()
    return QgsVectorLayer(
        QgsVectorFileWriter.writeAsVectorFormatV3(layer, path, context, options)[2]
    )


def measure(desk: MapDesk, heights: str, layers: list[QgsVectorLayer]) -> dict[str, float]:
    """Return milliseconds: to choose the first tool, and each gesture's median."""
    desk.add(QgsRasterLayer(heights), *layers)
    start = time.process_time()
    desk.choose("Add")
    times: dict[str, list[float]] = {"Choosing a tool, once": [time.process_time() - start]}
    # A tool opens the raster at its first gesture, which would hide any growth with the crowns.
    for tool, offsets in GESTURES.items():
        desk.choose(tool)
        for repeat in range(REPEATS):
            x, y = middle(3 * COLUMNS + 10 * repeat + 5)
            desk.look_at(QgsRectangle(x - 40, y - 30, x + 40, y + 30), layers[0].crs())
            start = time.process_time()
            desk.drag(*((x + east, y + north) for east, north in offsets))
            times.setdefault(tool, []).append(time.process_time() - start)
    if layers[-1].undoStack().count() != REPEATS * len(GESTURES):
        raise RuntimeError(f"a gesture failed: {desk.message}")
    layers[-1].rollBack()
    QgsProject.instance().clear()
    return {name: 1000 * float(np.median(values)) for name, values in times.items()}


def main() -> None:
    application = QgsApplication([], True)
    application.initQgis()
    desk, results = MapDesk(), {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        heights = write_heights(folder / "heights.tif")
        for count in COUNTS:
            made = [trees(kind, count) for kind in ("Point", "Polygon")]
            copies = {t: [stored(layer, d, folder) for layer in made] for t, d in FORMATS.items()}
            for title, layers in copies.items():
                results[title, count] = measure(desk, heights, layers)
    few, many = COUNTS
    print_table(
        ["Layer", "Gesture", f"{few:,} crowns, ms", f"{many:,} crowns, ms", "Ratio"],
        (
            [title, name, round(small), round(large), large / small]
            for title in FORMATS
            for name, small in results[title, few].items()
            for large in [results[title, many][name]]
        ),
    )
    desk.toolbar.uninstall()
    sip.delete(desk)
    application.exitQgis()


if __name__ == "__main__":
    main()
