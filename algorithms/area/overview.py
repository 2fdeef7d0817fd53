"""A small copy of the attribute's map, and its drawing in the report."""

from __future__ import annotations

import math

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...core import Window
from ...core.area.cells import Cells
from ...core.geometry.tracing import trace_outlines
from ...core.raster.labels import connected_pieces
from ...core.runtime.text import grouped, tr
from ..io.frame import Frame
from ..report import MapLayer
from ..report.figures import round_step

_MOST_ACROSS = 120
_GREENS = "#f7f3b5", "#dcedaa", "#b8df94", "#8ccb7c", "#5fb266", "#379455"
_BEYOND = "#d55e00"


class Overview:
    """Every so many cells' prediction and flag, at most 120 a side whatever the raster's size."""

    def __init__(self, cells: Cells) -> None:
        self._cells, self._stride = cells, math.ceil(max(cells.shape) / _MOST_ACROSS)
        self._planes = np.full((2, *(math.ceil(n / self._stride) for n in cells.shape)), np.nan)

    def add(self, window: Window, planes: np.ndarray) -> None:
        stride = self._stride
        rows, columns = Window(*(math.ceil(edge / stride) for edge in window)).slices
        down, across = -window.top % stride, -window.left % stride
        self._planes[:, rows, columns] = planes[:, down::stride, across::stride]

    def layers(self, view: Frame) -> list[MapLayer]:
        """Return classes of the prediction, and the outline of what is extrapolated."""
        view = view.of_cells(self._cells.corner, self._cells.step * self._stride)
        predicted, is_beyond = self._planes[0], self._planes[1] == 1
        if np.isnan(predicted).all():
            return []

        def shapes(chosen: np.ndarray) -> list[BaseGeometry]:
            outlines = trace_outlines(connected_pieces(chosen.astype(np.int32))[0])
            return [view.to_map(shape) for shape in outlines.geometries()]

        step = round_step((np.nanpercentile(predicted, 99) or 1) / len(_GREENS))
        classes, layers = np.minimum(predicted // step, len(_GREENS) - 1), []
        for number, colour in enumerate(_GREENS):
            low, high = (grouped(f"{step * end:,.6g}") for end in (number, number + 1))
            label = f"{low}–{high}" if colour != _GREENS[-1] else f"≥ {low}"
            layers.append(MapLayer(label, shapes(classes == number), colour, fill=1))
        layers.append(MapLayer(tr("Beyond the plots' range"), shapes(is_beyond), _BEYOND, 0.15))
        return [layer for layer in layers if len(layer.shapes)]
