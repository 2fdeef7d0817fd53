"""What plots, maps and pictures share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#009e73", "#0072b2", "#d55e00", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
WIDTH = 720


@dataclass(frozen=True)
class Figure:
    """Markup that is safe to put in a page, and the (label, colour) pairs of its legend."""

    markup: str
    legend: Sequence[tuple[str, str]] = ()


def svg(height: float, parts: Iterable[str], width: int = WIDTH) -> str:
    return f'<svg viewBox="0 0 {width} {height:.0f}" role="img">{"".join(parts)}</svg>'


def colour_of(chosen: str, position: int) -> str:
    return chosen or COLOURS[position % len(COLOURS)]


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(words)}</text>'


def polyline(xy: np.ndarray) -> str:
    """Return path data, without the vertices that fall on the one before."""
    xy = np.round(xy, 1)
    moved = np.diff(xy, axis=0, prepend=np.nan).any(axis=1)
    return "M" + " ".join(f"{x:g},{y:g}" for x, y in xy[moved].tolist()) if len(xy) else ""


def dots(xy: np.ndarray, colour: str, size: float) -> str:
    """Return round marks as one path. Marks on the same spot are drawn once."""
    spots = np.unique(np.round(xy * 4 / size) * size / 4, axis=0)
    data = "".join(f"M{x:.1f},{y:.1f}h.01" for x, y in spots.tolist())
    return f'<path d="{data}" stroke="{escape(colour)}" stroke-width="{size:g}"/>'


def round_step(least: float) -> float:
    """Return the first of 1, 2, 5, 10 and so on, or of their tenths, that is at least `least`."""
    power = 10.0 ** np.floor(np.log10(least))
    return float(next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least))
