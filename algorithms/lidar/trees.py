"""What the algorithms that find trees in stands share: their parameters, and reading them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsProcessingParameterField
from shapely.geometry import box
from shapely.ops import unary_union

from ...core import CrownwiseError
from ...core.lidar import Stand, TreeRules
from ...core.runtime.text import listed, tr
from .. import parameters as p
from .. import styles
from ..io.inputs import Inputs
from ..io.layers.features import Features
from ..io.rasters.heights import as_heights
from ..io.rasters.scene import RasterScene

STAND_FIELDS = {"stand_id": int, "stand": str}
_CLASS_COLOURS = (styles.CYAN, styles.GREEN, styles.YELLOW, styles.MAGENTA, styles.ORANGE)


@dataclass(frozen=True)
class StandHeights:
    """Canopy heights and their stands. `labels` are the stands' own names; `layer` their source."""

    scene: RasterScene
    stands: list[Stand]
    labels: list[str | None]
    layer: Features | None

    def stand_columns(self, index: int) -> dict[str, Any]:
        return {"stand_id": index + 1, "stand": self.labels[index]}


def forest_parameters() -> list[Any]:
    return [
        p.raster(
            "INPUT",
            tr("Canopy heights"),
            tr("Heights above the ground, or a surface model in which the ground shows."),
        ),
        p.features(
            "STANDS",
            tr("Stands"),
            [p.POLYGONS],
            tr("Each polygon is treated on its own. If not set, the raster is one stand."),
            optional=True,
        ),
        p.explained(
            QgsProcessingParameterField(
                "STAND_FIELD", tr("Stand name field"), None, "STANDS", optional=True
            ),
            tr("Names the stands in the results. If not set, their feature ids do."),
        ),
    ]


def tree_parameters() -> list[Any]:
    radius_hint = tr("A local maximum is the highest point within radius + growth × height.")
    dip_hint = tr(
        "Two tops near each other are one crown unless the canopy falls this far between them; "
        "less is asked of small trees. With 0, only the window counts."
    )
    return [
        p.choice(
            "METHOD",
            tr("How to find the trees"),
            [tr("Local maxima, in a window that widens with height"), tr("Grid, as published")],
            tr(
                "Local maxima are tree tops. The grid takes the highest point of each of its cells."
            ),
        ),
        p.number(
            "GRID_SIZE",
            tr("Grid size in metres (0 = estimate)"),
            0,
            tr("Giving a size also selects the grid method."),
        ),
        p.text(
            "BREAKS",
            tr("Heights between the classes"),
            tr("Metres, as in 10 20 27.5. If not set, the classes are each stand's quartiles."),
        ),
        *map(
            p.advanced,
            [
                p.number(
                    "MIN_HEIGHT",
                    tr("Lowest tree in metres"),
                    TreeRules.min_height,
                    tr("Anything lower is ground or shrub."),
                ),
                p.number("RADIUS", tr("Window radius in metres"), TreeRules.radius, radius_hint),
                p.number("GROWTH", tr("Growth of the radius"), TreeRules.growth, radius_hint),
                p.added_later(
                    p.number("DIP", tr("Minimum dip in metres"), TreeRules.dip, dip_hint)
                ),
                p.find_terrain(),
            ],
        ),
        p.height_unit(),
    ]


def read_forest(inputs: Inputs) -> StandHeights:
    progress = inputs.progress
    raster = inputs.image_or_heights("INPUT")
    scene = as_heights(raster, progress, find_terrain=inputs.flag("FIND_TERRAIN"))
    extent = box(0, 0, scene.shape[1], scene.shape[0])
    if not inputs.given("STANDS"):
        return StandHeights(scene, [Stand(scene.name, extent)], [None], None)
    layer = inputs.areas_on("STANDS", scene.frame, scene.shape, scene.name)
    outlines = layer.geometries
    values = layer.column(inputs.text("STAND_FIELD")) if inputs.given("STAND_FIELD") else layer.ids
    labels = [None if value is None else str(value) for value in values]
    names = [f"#{number}" if label is None else label for number, label in enumerate(labels, 1)]
    if away := [name for name, shape in zip(names, outlines) if not extent.intersects(shape)]:
        progress.warn(tr("Stands that lie off the raster: {names}.").format(names=listed(away)))
    if unary_union(outlines).area < 0.999 * sum(outline.area for outline in outlines):
        message = tr("Stands of {layer} overlap. A tree in several stands counts in each.")
        progress.warn(message.format(layer=layer.name))
    stands = [Stand(tr("Stand {name}").format(name=n), shape) for n, shape in zip(names, outlines)]
    return StandHeights(scene, stands, labels, layer)


def read_tree_rules(inputs: Inputs) -> TreeRules:
    grid_size = inputs.number("GRID_SIZE")
    if grid_size and not inputs.choice("METHOD"):
        inputs.progress.info(tr("A grid size is given, so the grid method is used."))
    return TreeRules(
        on_grid=bool(grid_size or inputs.choice("METHOD")),
        grid_size=grid_size,
        min_height=inputs.number("MIN_HEIGHT"),
        radius=inputs.number("RADIUS"),
        growth=inputs.number("GROWTH"),
        dip=inputs.number("DIP"),
        breaks=_breaks(inputs.text("BREAKS").strip()),
    )


def class_names(rules: TreeRules) -> dict[int, str]:
    if not rules.breaks:
        names = [tr("Shortest quarter"), tr("Second quarter"), tr("Third quarter")]
        return dict(enumerate([*names, tr("Tallest quarter")], 1))
    between = zip(rules.breaks, rules.breaks[1:])
    names = [
        tr("Up to {high:g} m").format(high=rules.breaks[0]),
        *(tr("{low:g} to {high:g} m").format(low=low, high=high) for low, high in between),
        tr("Over {low:g} m").format(low=rules.breaks[-1]),
    ]
    return dict(enumerate(names, 1))


def class_legend(names: dict[int, str]) -> dict[int, tuple[str, str]]:
    return {n: (_CLASS_COLOURS[(n - 1) % len(_CLASS_COLOURS)], names[n]) for n in names}


def _breaks(text: str) -> tuple[float, ...]:
    """A comma is a decimal mark only where spaces or semicolons part the numbers."""
    words = re.split(r",?[;\s]+" if re.search(r"[;\s]", text) else ",", text)
    try:
        breaks = tuple(float(word.replace(",", ".")) for word in words if word)
    except ValueError:
        breaks = (math.nan,)
    if not all(low < high < math.inf for low, high in zip((0, *breaks), breaks)):
        message = tr("The heights between the classes are '{text}'. Give rising numbers: 10 20 30.")
        raise CrownwiseError(message.format(text=text))
    return breaks
