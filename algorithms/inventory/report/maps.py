"""The maps of an inventory's report: the whole area, and each stand."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ....core.inventory import Inventory
from ....core.runtime.text import tr
from ...report import MapLayer, Report, draw_map
from ..reading import InventoryInput
from .stock import StockView

_MOST_SHAPES, _MOST_DOTS, _MOST_NAMES = 2500, 20_000, 40
# All the stands' maps together hold so many times as much as one, which keeps the file to some MB.
_MAPS_IN_FULL = 5
_GAPS, _PLOTS, _LINES = "#e0c030", "#c2185b", "#222222"
_DENSITIES = "#d9f0d3", "#a6dba0", "#5aae61", "#1b7837"
_WHOLE_HEIGHT, _STAND_HEIGHT = 420, 250


class Maps:
    def __init__(self, forest: InventoryInput, result: Inventory, stock: StockView) -> None:
        self._forest, self._result, self._stock = forest, result, stock
        self._view, self._n_listed = forest.frame.north_up(), int(result.table.n_trees.sum())

    def add_whole(self, report: Report) -> None:
        """Draw the trees, or if they are too many to see, each stand's density."""
        forest, result = self._forest, self._result
        drawn = np.flatnonzero(result.table.hectares > 0)
        stands = self._shown([result.outlines[stand] for stand in drawn])
        in_stands = np.flatnonzero(result.trees.stands >= 0)
        if len(in_stands) > _MOST_DOTS:
            layers = _by_density(stands, result.table.density[drawn])
        else:
            gaps = sorted((gap for own in result.gaps or [] for gap in own), key=lambda g: -g.area)
            layers = self._contents(in_stands, len(in_stands), gaps[:_MOST_SHAPES])
        is_named = forest.stands is not None and len(drawn) <= _MOST_NAMES
        names = [forest.stand_names[stand] for stand in drawn] if is_named else []
        used = np.flatnonzero([] if result.adjustment is None else result.adjustment.is_used)
        outlines = MapLayer(tr("Stands"), stands, _LINES, 0, names=names)
        self._add(report, [*layers, self._plots(used), outlines], _WHOLE_HEIGHT)

    def add_stand(self, report: Report, stand: int) -> None:
        result, trees = self._result, self._result.members[stand]
        load, budget = max(len(trees), self._n_listed / _MAPS_IN_FULL), _MAPS_IN_FULL * _MOST_SHAPES
        gaps = result.gaps[stand][: max(budget // len(result.outlines), 10)] if result.gaps else []
        layers = self._contents(
            trees if load <= _MOST_DOTS else trees[:0], load, gaps[:_MOST_SHAPES]
        )
        plots = self._plots([] if result.adjustment is None else result.adjustment.plots_in[stand])
        outline = MapLayer("", self._shown([result.outlines[stand]]), _LINES, 0)
        self._add(report, [*layers, plots, outline], _STAND_HEIGHT)

    def _contents(self, trees: np.ndarray, load: float, gaps: list[BaseGeometry]) -> list[MapLayer]:
        """Under a light `load` the crowns are drawn, and otherwise dots."""
        layers = [MapLayer(tr("Gaps"), self._shown(gaps), _GAPS, 0.25)]
        if self._forest.mapped is None:
            return layers
        listed, mapped, stock = self._result.trees, self._forest.mapped.trees, self._stock
        groups = stock.groups[np.where(listed.is_dead[trees], -1, listed.classes[trees])]
        is_classed = listed.classes.any()
        size = float(np.clip(150 / (len(trees) + 1) ** 0.5, 2, 6))
        for group in np.unique(groups).tolist():
            own, colour = trees[groups == group], stock.colours[group]
            label = stock.labels[group] if is_classed else tr("Trees")
            colour = colour if is_classed else "#1b8a5a"
            if mapped.crowns is not None and load <= _MOST_SHAPES:
                crowns = [mapped.crowns.outlines.part(n, n + 1).geometries()[0] for n in own]
                layers.append(MapLayer(label, self._shown(crowns), colour, 0.3))
            else:
                dots = self._view.points_to_map(mapped.xy[own])
                layers.append(MapLayer(label, dots, colour, size=size))
        return layers

    def _plots(self, plots: Sequence[int] | np.ndarray) -> MapLayer:
        shapes = self._shown([self._forest.field.plots[plot] for plot in plots])
        return MapLayer(tr("Field plots"), shapes, _PLOTS, 0.15)

    def _shown(self, shapes: Sequence[BaseGeometry]) -> list[BaseGeometry]:
        return [self._view.to_map(shape) for shape in shapes]

    def _add(self, report: Report, layers: list[MapLayer], tallest: float) -> None:
        has_crs = bool(self._forest.frame.crs)
        shown = [layer for layer in layers if len(layer.shapes)]
        figure = draw_map(shown, "m" if has_crs else tr("map units"), tallest=tallest)
        report.figure(
            figure, tr("Grid north is up.") if has_crs and tallest == _WHOLE_HEIGHT else ""
        )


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
