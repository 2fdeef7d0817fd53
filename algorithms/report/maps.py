"""Maps of polygons and points as inline SVG."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...core.runtime.text import grouped
from .figures import WIDTH, Figure, colour_of, dots, polyline, round_step, svg, text

_MARGIN, _TALLEST, _SCALE_BAR_ROOM = 8, 640, 28


@dataclass(frozen=True)
class MapLayer:
    """Shapely geometries or (n, 2) points. `fill` is an opacity; `size` is a dot's width.

    `names`, if given, are written on the geometries.
    """

    label: str
    shapes: Sequence[BaseGeometry] | np.ndarray
    colour: str = ""
    fill: float = 0.35
    size: float = 5
    names: Sequence[str] = ()


def draw_map(
    layers: Sequence[MapLayer], unit: str = "m", *, y_down: bool = False, tallest: float = _TALLEST
) -> Figure:
    """Draw layers, the last on top. For pixel coordinates, give `y_down`."""
    flip = np.array([1, 1 if y_down else -1])
    traced = [[path * flip for path in _paths(layer.shapes)] for layer in layers]
    every = np.vstack([np.zeros((0, 2)), *(path for paths in traced for path in paths)])
    if not len(every):
        return Figure("")
    span = np.ptp(every, axis=0)
    span = np.maximum(span, span.max() / 10 or 1)
    scale = min((WIDTH - 2 * _MARGIN) / span[0], tallest / span[1])
    height = span[1] * scale + 2 * _MARGIN
    centre = (every.min(axis=0) + every.max(axis=0)) / 2

    parts = []
    colours = [colour_of(layer.colour, position) for position, layer in enumerate(layers)]
    for layer, paths, colour in zip(layers, traced, colours):
        placed = [(path - centre) * scale + [WIDTH / 2, height / 2] for path in paths]
        if data := "".join(polyline(path) for path in placed if len(path) > 1):
            parts.append(
                f'<path d="{data}" fill="{escape(colour)}" fill-opacity="{layer.fill:g}" '
                f'stroke="{escape(colour)}"/>'
            )
        if points := [path for path in placed if len(path) == 1]:
            parts.append(dots(np.vstack(points), colour, layer.size))
    for layer in layers:
        for name, shape in zip(layer.names, layer.shapes):
            x, y = (shape.representative_point().coords[0] * flip - centre) * scale
            words = text(x + WIDTH / 2, y + height / 2 + 4, name)
            # Written twice, the first time as a halo.
            parts.append(
                f'<g class="name"><g stroke="#fff" stroke-width="4">{words}</g>{words}</g>'
            )
    length, left = round_step(WIDTH / 10 / scale), (WIDTH - span[0] * scale) / 2
    bar = f"M{left:.1f},{height + 8:.1f}v6h{length * scale:.1f}v-6"
    parts.append(f'<path d="{bar}" fill="none" stroke="#333"/>')
    label = f"{grouped(format(length, ',g'))} {unit}"
    parts.append(text(left + length * scale + 6, height + 16, label, "start"))
    legend = [(layer.label, colour) for layer, colour in zip(layers, colours) if layer.label]
    return Figure(svg(height + _SCALE_BAR_ROOM, parts), legend)


def _paths(shapes: Sequence[BaseGeometry] | np.ndarray) -> Iterator[np.ndarray]:
    """Yield rings, lines and single points. Holes wind against shells, which leaves them empty."""
    if isinstance(shapes, np.ndarray):
        yield from shapes.reshape(-1, 1, 2)
        return
    for shape in shapes:
        if hasattr(shape, "geoms"):
            yield from _paths(shape.geoms)
        elif shape.is_empty:
            continue
        elif shape.geom_type == "Polygon":
            yield _wound(np.array(shape.exterior.coords)[:, :2], 1)
            yield from (_wound(np.array(ring.coords)[:, :2], -1) for ring in shape.interiors)
        else:
            yield np.array(shape.coords)[:, :2]


def _wound(ring: np.ndarray, sign: int) -> np.ndarray:
    x, y = (ring - ring[0]).T
    return ring if sign * (x[:-1] @ y[1:] - x[1:] @ y[:-1]) > 0 else ring[::-1]
