"""The inventory, and the README's picture of the whole job."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.patches import Circle, Rectangle
from PIL.Image import Image
from qgis.core import QgsFeature, QgsRectangle, QgsVectorLayer
from scipy.spatial import cKDTree
from shapely import wkt

from crownwise.algorithms import styles

from .change import compared
from .correcting import correct, draw_gestures
from .crowns import HEIGHTS, IMAGE, mapped
from .sheet import CASING, FOREST, GREY, INK, PAPER, Sheet, part, scale_bar, zoom
from .studio import Results, Studio, column, restyled

_LIDAR = "lidar/chm.tif"
_DBH_BREAKS, _DBH_COLOURS = [0, 20, 30, 40, 1000], ["#cfe3a5", "#86bf78", "#378a5a", "#14503f"]
_DBH_NAMES = "DBH <20", "20–30", "30–40", ">40 cm"


def job(studio: Studio) -> Image:
    image, found, sheet = studio.sample(IMAGE), mapped(studio), Sheet(5, shape=0.8, width=1700)
    corrected = correct(studio, 32, 40)
    crowns = restyled(found["OUTPUT"], styles.plain(styles.YELLOW, 0.3))
    note = f"{crowns.featureCount()} crowns from one image"
    view = part(image, 0, 0, 96, 120)
    axes = sheet.map("1  Map", [crowns, image], view, note)
    box = corrected.view.asWktPolygon()
    axes.plot(*wkt.loads(box).exterior.xy, color="white", linewidth=2.5, path_effects=CASING)
    scale_bar(axes, 20)
    note = "One gesture for each mistake"
    axes = sheet.map(
        "2  Correct", [corrected.changed, corrected.before, image], corrected.view, note
    )
    draw_gestures(axes, corrected.gestures)

    stand = studio.sample("classes/image.tif")
    given = {"INPUT": studio.path("classes/crowns.gpkg"), "IMAGE": stand.source()}
    classed = studio.run(
        "classifycrowns", "OUTPUT", **given, SAMPLES=studio.path("classes/stems.csv")
    )
    layers = [classed["OUTPUT"], stand]
    sheet.map("3  Classify", layers, part(stand, 0, 0, 40, 50), "Species, and dead trees")

    outputs, heights = ("OUTPUT", "OUTPUT_TABLE"), studio.path(HEIGHTS)
    listed = studio.run(
        "inventory", *outputs, INPUT=corrected.after, HEIGHTS=heights, FORM_FACTOR=0.45
    )
    axes = sheet.panel("4  Inventory", "Stems, volume and carbon")
    _tree_map(axes, listed["OUTPUT"])
    zoom(axes, view)
    _stand_card(axes, next(listed["OUTPUT_TABLE"].getFeatures()))

    later = "change/later_rgb.tif"
    layers = [compared(studio, IMAGE, later)["OUTPUT"], studio.sample(later)]
    sheet.map("5  Compare", layers, part(image, 40, 10, 64, 80), "Lost, died, grown and new")
    return sheet.image()


def result(studio: Studio) -> Image:
    heights, sheet = studio.sample(_LIDAR, styles.heights(30)), Sheet(2, shape=3 / 2)
    listed = _surveyed(studio)
    layers = [listed["OUTPUT_STANDS"], listed["OUTPUT_GAPS"], heights]
    axes = sheet.map("Stands, gaps and field plots", layers, heights.extent())
    for _, x, y, radius in _field(studio, "plots"):
        axes.add_patch(Circle((x, y), radius, fill=False, color="white", linewidth=2))
    sheet.key({"stand": styles.CYAN, "gap": styles.MAGENTA, "field plot": "white"})
    scale_bar(axes, 50)

    stands, axes = listed["OUTPUT_STANDS"], sheet.panel("Stems per hectare", inset=(125, 30, 10, 0))
    seen, adjusted, spread = _estimates(stands)
    rows = -np.arange(len(seen))
    for bars in (
        axes.barh(rows + 0.17, seen, 0.3, color=_DBH_COLOURS[0]),
        axes.barh(rows - 0.17, adjusted, 0.3, color=_DBH_COLOURS[1], xerr=spread, capsize=7),
    ):
        axes.bar_label(bars, fmt="%.0f", label_type="center")
    axes.set_yticks(rows, column(stands, "stand"))
    sheet.key({"mapped": _DBH_COLOURS[0], "with field plots, and 95% interval": _DBH_COLOURS[1]})
    return sheet.image()


def model(studio: Studio) -> Image:
    """What the model from a point cloud to an inventory gives at each step."""
    outputs = "canopy:Heights", "map:Outlines", "inventory:Trees"
    found = studio.run("cloudinventory", *outputs, INPUT=studio.path("lidar/points.las"))
    (heights, crowns, trees), sheet = (found[name] for name in outputs), Sheet(3, shape=4 / 3)
    view = part(heights, 56, 30, 60, 45)
    scale_bar(sheet.map("1  Canopy heights", [heights], view, "From the point cloud"), 10)
    sheet.map("2  Crowns", [crowns, heights], view)
    axes = sheet.panel("3  Tree list")
    _tree_map(axes, trees)
    zoom(axes, view)
    sheet.key(dict(zip(_DBH_NAMES, _DBH_COLOURS)))
    return sheet.image()


def method(studio: Studio) -> Image:
    listed, sheet = _surveyed(studio), Sheet(2, shape=4 / 3)
    plots, stems, trees = _field(studio, "plots"), _field(studio, "stems"), listed["OUTPUT"]
    number, x, y, radius = plots[0]
    view = QgsRectangle(x - radius, y - radius, x + radius, y + radius).buffered(2)
    layers = [_lidar_crowns(studio), studio.sample(_LIDAR, styles.heights(30))]
    axes = sheet.map("A field plot has more stems than crowns", layers, view)
    axes.add_patch(Circle((x, y), radius, fill=False, color="white", linewidth=3))
    _, east, north, dbh, _ = stems[stems[:, 0] == number].T
    axes.scatter(east, north, dbh**2 / 4 + 50, styles.ORANGE, edgecolors="black")
    sheet.key({"mapped crown": styles.YELLOW, "field stem, by its DBH": styles.ORANGE})

    hectares = np.pi * plots[:, 3] ** 2 / 10_000
    places = cKDTree(np.column_stack([column(trees, "x"), column(trees, "y")]))
    on_map = places.query_ball_point(plots[:, 1:3], plots[:, 3], return_length=True) / hectares
    in_field = (stems[:, 0] == plots[:, :1]).sum(axis=1) / hectares
    axes = sheet.panel("The plots adjust each stand's count", inset=(84, 56, 14, 10))
    axes.scatter(on_map, in_field, 60, _DBH_COLOURS[1], edgecolors=FOREST)
    seen, adjusted, spread = _estimates(listed["OUTPUT_STANDS"])
    axes.errorbar(seen, adjusted, spread, fmt="s", color=INK, capsize=6, linewidth=2)
    even = [on_map.min() - 50, on_map.max() + 50]
    axes.plot(even, even, "--", color=GREY)
    axes.text(even[0] + 25, even[0], "dashed: if every stem were mapped", color=GREY)
    axes.set(xlabel="Mapped trees per hectare", ylabel="Stems per hectare in the field")
    sheet.key({"field plot": _DBH_COLOURS[1], "stand, with its 95% interval": INK})
    return sheet.image()


def _estimates(stands: QgsVectorLayer) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the mapped and the adjusted stems per hectare, and the interval's two sides."""
    adjusted, limits = column(stands, "adj_ha"), [column(stands, f) for f in ("adj_lo", "adj_hi")]
    return column(stands, "trees_ha"), adjusted, abs(limits - adjusted)


def _lidar_crowns(studio: Studio) -> QgsVectorLayer:
    return studio.run("mapcrowns", "OUTPUT", INPUT=studio.path(_LIDAR))["OUTPUT"]


def _surveyed(studio: Studio) -> Results:
    return studio.run(
        "inventory",
        *("OUTPUT", "OUTPUT_STANDS", "OUTPUT_GAPS"),
        INPUT=_lidar_crowns(studio).source(),
        HEIGHTS=studio.path(_LIDAR),
        STANDS=studio.path("lidar/stands.gpkg"),
        FOREST_TYPE=1,
        FIELD_PLOTS=studio.path("lidar/field_plots.csv"),
        FIELD_STEMS=studio.path("lidar/field_stems.csv"),
    )


def _field(studio: Studio, table: str) -> np.ndarray:
    return np.loadtxt(studio.path(f"lidar/field_{table}.csv"), delimiter=",", skiprows=1)


def _tree_map(axes: Axes, trees: QgsVectorLayer) -> None:
    """Each tree is a disc as wide as its crown."""
    widths = column(trees, "crown_m")
    discs = EllipseCollection(
        *(widths, widths, 0),
        units="xy",
        offsets=np.column_stack([column(trees, "x"), column(trees, "y")]),
        offset_transform=axes.transData,
        array=column(trees, "dbh_cm"),
        cmap=ListedColormap(_DBH_COLOURS),
        norm=BoundaryNorm(_DBH_BREAKS, len(_DBH_COLOURS)),
        edgecolors=PAPER,
    )
    axes.add_collection(discs)
    axes.set(facecolor=PAPER, xticks=[], yticks=[])
    axes.spines[:].set_visible(False)


def _stand_card(axes: Axes, stand: QgsFeature) -> None:
    place = {"transform": axes.transAxes, "ha": "center"}
    axes.add_patch(Rectangle((0, 0), 1, 0.2, color=INK, transform=axes.transAxes, zorder=2))
    for x, figure, name in (
        (0.27, f"{stand['trees_ha']:.0f}", "trees/ha"),
        (0.73, f"{stand['vol_m3_ha']:.0f}", "m³/ha"),
    ):
        axes.text(x, 0.1, figure, size=27, weight="bold", color="white", **place)
        axes.text(x, 0.035, name, color=_DBH_COLOURS[0], **place)
