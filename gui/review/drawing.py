"""The crowns of a review as shapes and columns, with the edits of their layer among them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...algorithms.io.frame import Frame
from ...algorithms.io.writing.layer_sink import Fields
from ...core import Progress
from ...core.assessment.trees import measure
from ...core.crowns.editing import ROUNDING, Obstacles, trimmed
from ...core.crowns.review import Outcome, crown_ids, crown_tops
from ...core.geometry.shapes import middles
from ...core.trees import Layer, fields_of, numbered, own_ids, size_columns
from ..editing.crown_layer import number_of
from ..results import IsolGrid, Result
from .source import SourceCrowns

FIELDS = fields_of(Layer.MERGED, Layer.REVIEWED, Layer.TOP)
_WORDS = {1: "accepted", -1: "rejected", 0: None}


class Part(NamedTuple):
    """Some of the crowns, with the `frame` that their shapes are in."""

    shapes: list[BaseGeometry]
    columns: dict[str, Any]
    frame: Frame


class Drawn(NamedTuple):
    """`overruled` counts the verdicts that gave way to edits."""

    parts: list[Part]
    fields: Fields = FIELDS
    overruled: int = 0


def draw_review(
    result: Result,
    pixels: IsolGrid,
    outcome: Outcome,
    source: SourceCrowns | None,
    progress: Progress,
) -> Drawn:
    if source is None:
        return Drawn([_draw(result, pixels, outcome, [], progress)[1]])
    edits = source.read(progress.part(0, 0.2))
    shapes, edited = source.edited(edits)
    outcome = replace(outcome, crowns=np.where(edits.is_gone, -1, outcome.crowns))
    obstacles = [pixels.frame.from_map(shape) for shape in shapes]
    nodes, own = _draw(result, pixels, outcome, obstacles, progress.part(0.2, 0.9))
    columns = own.columns | source.carried(edits, nodes, own.columns, progress.part(0.9, 1))
    used = own_ids([number_of(feature, "crown_id") for feature in edits.features])
    highest = int(max(used.max(initial=0), result.crown_ids.max()))
    ids = numbered(own_ids([*edited["crown_id"], *columns["crown_id"]]), highest)
    edited_ids, columns["crown_id"] = np.split(ids, [len(shapes)])
    parts = [
        own._replace(columns=columns),
        Part(shapes, edited | {"crown_id": edited_ids}, Frame(own.frame.crs)),
    ]
    return Drawn(parts, {**FIELDS, **source.fields}, edits.overruled)


def _draw(
    result: Result,
    pixels: IsolGrid,
    outcome: Outcome,
    obstacles: list[BaseGeometry],
    progress: Progress,
) -> tuple[np.ndarray, Part]:
    """Return the nodes of the crowns that the obstacles leave room for, and those crowns."""
    published = result.hierarchy.settings.method == "published"
    groups = outcome.crowns[pixels.leaves]
    found = list(pixels.isols.shapes(groups, progress, always_fill=published))
    cut = _giving_way([shape for _, _, shape in found], obstacles, progress) if obstacles else {}
    is_cut = {found[row][0] for row in cut}
    found = [(node, size, cut.get(row, shape)) for row, (node, size, shape) in enumerate(found)]
    found = [crown for crown in found if not crown[2].is_empty]
    nodes, shapes = np.array([node for node, _, _ in found], int), [shape for _, _, shape in found]
    areas = np.array([shape.area for shape in shapes]) * pixels.isols.scene.pixel_size**2
    likeness, leaves = result.cut.merging.likeness, result.leaves
    verdicts = np.zeros(len(result.cut.tree), int)
    own = outcome.crowns == outcome.groups
    verdicts[outcome.crowns[own]] = outcome.verdicts[own]
    tops = crown_tops(nodes, outcome.crowns[leaves], result.cut.nodes[leaves], result.tops)
    tops[np.isin(nodes, list(is_cut))] = np.nan
    unknown = np.flatnonzero(np.isnan(tops[:, 0]))
    tops[unknown, :2] = pixels.frame.points_to_map(middles([shapes[row] for row in unknown]))
    columns = {
        "crown_id": crown_ids(nodes, result.cut.nodes[leaves], result.crown_ids),
        **size_columns(areas),
        "n_isols": np.array([size for _, size, _ in found], int),
        "node_id": result.hierarchy.node_ids[nodes],
        "likeness": np.full(len(nodes), np.nan) if likeness is None else likeness[nodes].round(3),
        "review": ["trimmed" if n in is_cut else _WORDS[verdicts[n]] for n in nodes.tolist()],
        "height_m": tops[:, 2],
        "top_x": tops[:, 0],
        "top_y": tops[:, 1],
    }
    return nodes, Part(shapes, columns, pixels.frame)


def _giving_way(
    shapes: list[BaseGeometry], obstacles: list[BaseGeometry], progress: Progress
) -> dict[int, BaseGeometry]:
    """Return what is left of each of the shapes that an obstacle overlaps."""
    left = {}
    for row, near in Obstacles(obstacles).near(measure(shapes).bounds).items():
        progress.check()
        shape = shapes[row]
        if near := [o for o in near if o.intersection(shape).area > ROUNDING * shape.area]:
            left[row] = trimmed(shape, near)
    return left
