"""Line plots, scatter plots and histograms as inline SVG."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Literal

import numpy as np

from ...core.runtime.text import grouped
from .figures import WIDTH, Figure, colour_of, dots, polyline, round_step, svg, text

_LEFT, _TOP = 70, 12


@dataclass(frozen=True)
class Series:
    """Values that are not finite are left out. With no label, it is not in the legend.

    A histogram's `x` has the ends of its classes, and so one more value than `y`. Bars are an
    opaque histogram, for stacking from the tallest down.
    """

    label: str
    x: Any
    y: Any
    kind: Literal["line", "dashed", "points", "histogram", "bars"] = "line"
    colour: str = ""


def draw_plot(
    series: Sequence[Series], x_label: str, y_label: str, size: tuple[int, int] = (WIDTH, 360)
) -> Figure:
    right, bottom = size[0] - 24, size[1] - 48
    pairs = [_vertices(one) for one in series]
    pairs = [xy[np.isfinite(xy).all(axis=1)] for xy in pairs]
    every = np.vstack([np.zeros((0, 2)), *pairs])
    x_ticks, y_ticks = _ticks(every[:, 0]), _ticks(every[:, 1])

    def across(x: Any) -> Any:
        return np.interp(x, x_ticks[[0, -1]], [_LEFT, right])

    def down(y: Any) -> Any:
        return np.interp(y, y_ticks[[0, -1]], [bottom, _TOP])

    grid = [f"M{across(x):.1f},{_TOP}V{bottom}" for x in x_ticks]
    grid += [f"M{_LEFT},{down(y):.1f}H{right}" for y in y_ticks]
    parts = [
        f'<path d="{"".join(grid)}" stroke="#dde3de"/>',
        *(text(across(x), bottom + 18, grouped(f"{x:,.10g}")) for x in x_ticks),
        *(text(_LEFT - 8, down(y) + 4, grouped(f"{y:,.10g}"), "end") for y in y_ticks),
        text((_LEFT + right) / 2, size[1] - 6, x_label),
        f'<g transform="rotate(-90)">{text(-(_TOP + bottom) / 2, 14, y_label)}</g>',
    ]
    colours = [colour_of(one.colour, position) for position, one in enumerate(series)]
    for one, xy, colour in zip(series, pairs, colours):
        placed = np.column_stack([across(xy[:, 0]), down(xy[:, 1])])
        if one.kind == "points" or len(xy) == 1:
            parts.append(dots(placed, colour, 7 if len(xy) < 300 else 3.5))
        elif one.kind in ("histogram", "bars"):
            opacity, line = (1, "#fff") if one.kind == "bars" else (0.4, colour)
            parts.append(
                f'<path d="{polyline(placed)}" fill="{escape(colour)}" fill-opacity="{opacity}" '
                f'stroke="{escape(line)}"/>'
            )
        else:
            dashes = "6 6" if one.kind == "dashed" else "none"
            parts.append(
                f'<path d="{polyline(placed)}" fill="none" stroke="{escape(colour)}" '
                f'stroke-width="2" stroke-dasharray="{dashes}"/>'
            )
    legend = [(one.label, colour) for one, colour in zip(series, colours) if one.label]
    return Figure(svg(size[1], parts, size[0]), legend)


def _vertices(series: Series) -> np.ndarray:
    x, y = series.x, series.y
    if series.kind in ("histogram", "bars"):
        x, y = np.repeat(x, 4)[2:-2], np.outer(y, [0, 1, 1, 0]).ravel()
    return np.column_stack([x, y]).astype(float)


def _ticks(values: np.ndarray) -> np.ndarray:
    """Return round numbers that enclose the values."""
    low, high = (values.min(), values.max()) if len(values) else (0.0, 1.0)
    if np.isclose(low, high, rtol=1e-9, atol=0):
        low, high = low - 1, high + 1
    step = round_step((high - low) / 7)
    return np.arange(np.floor(low / step), np.ceil(high / step) + 1) * step + 0.0
