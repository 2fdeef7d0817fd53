"""The area-based approach: its result, and the steps to it."""

from __future__ import annotations

import numpy as np
from PIL.Image import Image
from shapely.geometry import Point

from crownwise.algorithms import styles
from crownwise.core.area.job import AreaJob
from crownwise.core.area.plots import GroundPlots
from crownwise.core.area.sources import CanopyHeights
from crownwise.core.raster.scene import ArrayScene

from .sheet import FOREST, GREY, Sheet, scale_bar
from .studio import Studio, pixels

_HEIGHTS, _PLOTS, _FIELD = "area/chm.tif", "area/plots.csv", "vol_m3_ha"


def result(studio: Studio) -> Image:
    heights, sheet = studio.sample(_HEIGHTS, styles.heights(30)), Sheet(2, shape=3 / 2)
    plots = _plots(studio)
    axes = sheet.map("Canopy heights and 24 field plots", [heights], heights.extent())
    axes.scatter(plots["x"], plots["y"], 1300, "none", edgecolors="white", linewidths=2)
    scale_bar(axes, 50)
    files = {"INPUT": _HEIGHTS, "FIELD_PLOTS": _PLOTS, "STANDS": "area/stands.gpkg"}
    given = {name: studio.path(file) for name, file in files.items()}
    found = studio.run("areamodel", "OUTPUT", "OUTPUT_STANDS", FIELD=_FIELD, **given)
    stands, title = found["OUTPUT_STANDS"], "Volume of every cell and stand, m³/ha"
    axes = sheet.map(title, [found["OUTPUT"]], heights.extent(), "Means, with 95% intervals")
    for stand in stands.getFeatures():
        west, south, east, north = stand.geometry().boundingBox().toRectF().getCoords()
        axes.fill([west, east, east, west], [south, south, north, north], fc="none", ec="white")
        words = "{:.0f}\n{:.0f}–{:.0f}".format(*(stand[f] for f in ("mean", "mean_lo", "mean_hi")))
        look = {"ha": "center", "va": "center", "bbox": {"fc": "white", "ec": "none"}}
        axes.text((west + east) / 2, (south + north) / 2, words, **look)
    return sheet.image()


def method(studio: Studio) -> Image:
    heights, rows, sheet = studio.sample(_HEIGHTS), _plots(studio), Sheet(2, shape=5 / 3)
    west, north = heights.extent().xMinimum(), heights.extent().yMaximum()
    outlines = [Point(row["x"] - west, north - row["y"]).buffer(row["radius_m"]) for row in rows]
    plots = GroundPlots(outlines, rows[_FIELD], [""] * len(rows), _FIELD)
    job = AreaJob.prepare(CanopyHeights(ArrayScene(pixels(heights))), plots)
    assert job.model and job.plots and job.validation
    equation, inset = job.model.equation, (76, 56, 14, 6)
    (name,) = equation.slopes
    names, metrics = job.source.names, job.plots.metrics
    even, column = np.linspace(0, metrics.max(axis=0)), names.index(name)
    axes = sheet.panel("1  The equation that the plots support", inset=inset)
    axes.scatter(metrics[:, column], job.plots.values, 50, FOREST)
    axes.plot(even[:, column], equation.predict(even, names), color=styles.ORANGE, linewidth=2.5)
    axes.set(xlabel=f"{name}, m", ylabel="Measured, m³/ha")
    axes = sheet.panel("2  Each plot predicted without it", inset=inset)
    axes.axline((0, 0), slope=1, color=GREY, linestyle="--")
    axes.scatter(job.validation.predicted, job.validation.observed, 50, FOREST)
    axes.set(xlabel="Predicted, m³/ha", ylabel="Measured, m³/ha")
    return sheet.image()


def _plots(studio: Studio) -> np.ndarray:
    return np.genfromtxt(studio.path(_PLOTS), delimiter=",", names=True)
