"""The map of an inventory's report."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...core.inventory import Inventory
from ...core.runtime.text import tr
from ..io.frame import Frame, metres_per_unit
from ..report import MapLayer, Report, draw_map
from .reading import InventoryInput

_MOST_SHAPES, _MOST_DOTS, _MOST_NAMES = 2500, 20_000, 40
_TREES, _GAPS, _PLOTS, _LINES = "#1b8a5a", "#e69f00", "#0050c8", "#222222"
_DENSITIES = "#d9f0d3", "#a6dba0", "#5aae61", "#1b7837"


def add_map(report: Report, forest: InventoryInput, result: Inventory) -> None:
    """Draw the trees, or if they are too many to see, each stand's density."""
    view, trees = _north_up(forest.frame), forest.mapped.trees

    def shown(shapes: Sequence[BaseGeometry]) -> list[BaseGeometry]:
        return [view.to_map(shape) for shape in shapes]

    drawn = np.flatnonzero(result.table.hectares > 0)
    stands = shown([result.outlines[stand] for stand in drawn])
    in_stands = np.flatnonzero(result.trees.stands >= 0)
    layers = []
    if len(in_stands) > _MOST_DOTS:
        layers += _by_density(stands, result.table.density[drawn])
    else:
        if trees.crowns is not None and len(in_stands) <= _MOST_SHAPES:
            crowns = [trees.crowns.outlines.part(n, n + 1).geometries()[0] for n in in_stands]
            layers.append(MapLayer(tr("Crowns"), shown(crowns), _TREES, 0.3))
        else:
            size = float(np.clip(200 / (len(in_stands) + 1) ** 0.5, 2, 6))
            dots = view.points_to_map(trees.xy[in_stands])
            layers.append(MapLayer(tr("Trees"), dots, _TREES, size=size))
        gaps = sorted((gap for own in result.gaps or [] for gap in own), key=lambda gap: -gap.area)
        layers.append(MapLayer(tr("Gaps"), shown(gaps[:_MOST_SHAPES]), _GAPS, 0.4))
    if result.adjustment is not None:
        plots = [forest.field.plots[n] for n in np.flatnonzero(result.adjustment.is_used)]
        layers.append(MapLayer(tr("Field plots"), shown(plots), _PLOTS, 0.15))
    is_named = forest.stands is not None and len(drawn) <= _MOST_NAMES
    names = [forest.stand_names[stand] for stand in drawn] if is_named else []
    layers.append(MapLayer(tr("Stands"), stands, _LINES, 0, names=names))
    unit = "m" if forest.frame.crs else tr("map units")
    figure = draw_map([layer for layer in layers if len(layer.shapes)], unit)
    report.figure(figure, tr("Grid north is up.") if forest.frame.crs else "")


def _north_up(frame: Frame) -> Frame:
    """Return the way from pixels, which may be turned, to metres east and north."""
    (a, b), (d, e) = metres_per_unit(frame.crs, *frame.matrix[:2, 2]) @ frame.matrix[:2, :2]
    return Frame("", (0, a, b, 0, d, e))


def _by_density(stands: list[BaseGeometry], densities: np.ndarray) -> list[MapLayer]:
    ends = np.linspace(densities.min(), densities.max(), len(_DENSITIES) + 1)
    classes = np.searchsorted(ends[1:-1], densities)
    label = tr("{low:,.0f} to {high:,.0f} trees per hectare")
    return [
        MapLayer(
            label.format(low=ends[n], high=ends[n + 1]),
            [stands[stand] for stand in np.flatnonzero(classes == n)],
            colour,
            fill=1,
        )
        for n, colour in enumerate(_DENSITIES)
    ]
