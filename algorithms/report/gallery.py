"""Small figures side by side, each over its caption."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from .figures import Figure

_CELL = "display:inline-block;vertical-align:top;width:32%;margin:0 1.3% .8em 0"


def draw_gallery(captioned: Iterable[tuple[Figure, str]]) -> Figure:
    cells = "".join(
        f'<figure style="{_CELL}">{figure.markup}<figcaption>{escape(text)}</figcaption></figure>'
        for figure, text in captioned
    )
    return Figure(cells)
