"""The layer of trees: the earlier ones with their own fields, and then the new ones."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from qgis.core import QgsField
from shapely.geometry.base import BaseGeometry

from ...core import Progress
from ...core.change.findings import Change, Findings, Reason, words
from ...core.change.job import Comparison
from ...core.geometry.tracing import Outlines
from ...core.runtime.text import tr
from ...core.trees import Layer, fields_of, size_columns
from .. import styles
from ..io.outputs import Outputs
from ..io.rasters.scene import RasterScene
from ..io.writing.layer_sink import POINT, POLYGON
from .earlier_trees import ID_FIELDS, EarlierTrees

_CHANGE_FIELDS = fields_of(Layer.COMPARED)
_COLOURS = styles.GREEN, styles.RED, styles.ORANGE, styles.CYAN, styles.WHITE
_MOST_SHAPES = 2500
"""The report draws more trees than this as dots."""

Batch = tuple[Any, dict[str, Any]]


def change_labels() -> list[str]:
    """Return the name of each `Change` for people."""
    return [tr("Standing"), tr("Lost"), tr("Died"), tr("New"), tr("Unsure")]


class TreeLayer:
    """Opens the layer at once, so that one that cannot be written fails before the work."""

    def __init__(self, outputs: Outputs, scene: RasterScene, earlier: EarlierTrees | None) -> None:
        self._earlier, self._frame = earlier, scene.frame
        self._are_points = earlier is not None and earlier.layer.are_points
        self._carried = _carried(earlier) if earlier else {}
        fields: dict[str, Any] = {name: field for name, (_, field) in self._carried.items()}
        fields = fields if earlier else dict(fields_of(Layer.MAPPED))
        self._ids = [name for name in fields if name.lower() in ID_FIELDS]
        if not self._ids:
            self._ids = [ID_FIELDS[self._are_points]]
            fields = {self._ids[0]: int, **fields}
        self._fields, self._next_id = fields, 1 + (earlier.highest_id if earlier else 0)
        classes = dict(zip(words(np.arange(len(Change)), Change), zip(_COLOURS, change_labels())))
        look = styles.categories("change", classes, fill=0.25)
        kind = POINT if self._are_points else POLYGON
        self._sink = outputs.layer("OUTPUT", fields | _CHANGE_FIELDS, kind, scene.frame, look)
        self.shapes: list[BaseGeometry] = []
        """The crowns that were written, if they are few."""

    def write(self, result: Comparison, progress: Progress) -> None:
        found, start = result.findings, 0
        for shapes, columns in self._batches(result, progress):
            progress.update(start / len(found))
            part, start = found[start : start + len(shapes)], start + len(shapes)
            if isinstance(shapes, Outlines) and len(found) <= _MOST_SHAPES:
                self.shapes += shapes.geometries()
            if self._sink:
                ids = self._numbered(columns, len(shapes))
                self._sink.add(shapes, columns | ids | _change_columns(part))

    def _batches(self, result: Comparison, progress: Progress) -> Iterator[Batch]:
        yield from self._given(self._earlier, progress) if self._earlier else _mapped(result)
        start = len(result.on_cells)
        for outlines, _ in result.new:
            rows, start = slice(start, start + len(outlines)), start + len(outlines)
            yield result.xy[rows] if self._are_points else outlines, self._new(result, rows)

    def _given(self, earlier: EarlierTrees, progress: Progress) -> Iterator[Batch]:
        for shapes, cells in earlier.layer.again(Progress(is_cancelled=progress.is_cancelled)):
            yield shapes, {name: cells[position] for name, (position, _) in self._carried.items()}

    def _new(self, result: Comparison, rows: slice) -> dict[str, Any]:
        """Fill those fields of the tree record that a new tree has a value for."""
        sizes = size_columns(result.areas[rows])
        known = {
            **sizes,
            **dict(zip("xy", self._frame.points_to_map(result.xy[rows]).T)),
            "crown_m": sizes["diameter_m"],
            "crown_m2": sizes["area_m2"],
            "height_m": _rounded(result.findings.h_after[rows]),
        }
        return {name: known[name] for name in known if self._is_number(name)}

    def _numbered(self, columns: dict[str, Any], count: int) -> dict[str, list[Any]]:
        """Return the ids, with the next free number for each tree that has none."""
        ids = {name: list(columns.get(name, [None] * count)) for name in self._ids}
        for row in range(count):
            if lacking := [name for name in ids if ids[name][row] is None]:
                for name in lacking:
                    ids[name][row] = self._next_id if self._is_number(name) else str(self._next_id)
                self._next_id += 1
        return ids

    def _is_number(self, name: str) -> bool:
        field = self._fields.get(name, str)
        return field.isNumeric() if isinstance(field, QgsField) else field is not str


def _carried(earlier: EarlierTrees) -> dict[str, tuple[int, QgsField]]:
    """Return the input's fields with their positions, but not those of an earlier comparison."""
    fields = list(earlier.layer.source.fields())
    has_id = any(field.name().lower() in ID_FIELDS for field in fields)
    taken, carried = {*_CHANGE_FIELDS, "fid"}, {}
    for position, field in enumerate(fields):
        name = field.name()
        if (name == "fid" and has_id) or (earlier.is_compared and name.lower() in _CHANGE_FIELDS):
            continue
        while name.lower() in taken:
            name = f"in_{name}"
        taken.add(name.lower())
        carried[name] = position, field
    return carried


def _mapped(result: Comparison) -> Iterator[Batch]:
    for outlines, tile in result.mapped:
        measures = {"height_m": _rounded(tile["heights"]), "likeness": _rounded(tile["likeness"])}
        yield outlines, {**size_columns(tile["areas"]), **measures, "n_isols": tile["n_isols"]}


def _change_columns(found: Findings) -> dict[str, Any]:
    before, after = _rounded(found.h_before, 2), _rounded(found.h_after, 2)
    return {
        "change": words(found.change, Change),
        "change_why": words(found.reason, Reason),
        "h_before": before,
        "h_after": after,
        "dh_m": _rounded(after - before, 2),
        "dh_sd_m": _rounded(found.noise, 2),
    }


def _rounded(values: np.ndarray, decimals: int = 3) -> np.ndarray:
    return values.astype(float).round(decimals)
