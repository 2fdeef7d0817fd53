"""Small figures side by side, each over its caption."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from .figures import Figure

_CELL = "display:inline-block;vertical-align:top;width:{width:g}%;margin:0 1.3% .8em 0"


def draw_gallery(captioned: Iterable[tuple[Figure, str]], across: int = 3) -> Figure:
    style = _CELL.format(width=96 / across)
    cells = "".join(
        f'<figure style="{style}">{figure.markup}<figcaption>{escape(text)}</figcaption></figure>'
        for figure, text in captioned
    )
    return Figure(cells)


def side_by_side(figures: Sequence[Figure], captions: Sequence[str] = ()) -> Figure:
    """Put figures of half the page's width in a row, with one legend."""
    cells = "".join(
        f'<div class="half">{figure.markup}<figcaption>{escape(text)}</figcaption></div>'
        for figure, text in zip(figures, captions or [""] * len(figures))
    )
    return Figure(cells, list(dict.fromkeys(key for figure in figures for key in figure.legend)))
