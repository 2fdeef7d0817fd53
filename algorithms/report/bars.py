"""Bar charts as inline SVG."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from .figures import WIDTH, Figure, colour_of, svg, text

_LEFT, _RIGHT = 290, WIDTH - 50
_BAR, _GAP = 13, 8
_LONGEST_LABEL = 42


def draw_bars(labels: Sequence[str], series: Mapping[str, Sequence[float]]) -> Figure:
    """Draw percentages as level bars: for each label, one of each series. NaN has no bar."""
    pitch = len(series) * _BAR + _GAP
    parts = []
    for row, label in enumerate(labels):
        short = label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"
        parts.append(text(_LEFT - 8, (row + 0.5) * pitch + 4, short, "end"))
    legend = [(name, colour_of("", position)) for position, name in enumerate(series)]
    for position, (name, colour) in enumerate(legend):
        for row, value in enumerate(series[name]):
            if np.isfinite(value):
                top, length = (
                    row * pitch + _GAP / 2 + position * _BAR,
                    (_RIGHT - _LEFT) * value / 100,
                )
                parts.append(
                    f'<path d="M{_LEFT},{top:g}h{length:.1f}v{_BAR - 1}H{_LEFT}z" fill="{colour}"/>'
                )
                parts.append(text(_LEFT + length + 5, top + _BAR - 2, f"{value:.1f}", "start"))
    return Figure(svg(len(labels) * pitch, parts), legend)
