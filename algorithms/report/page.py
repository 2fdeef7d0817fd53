"""A report's page, built from the top down."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from ...core.runtime.text import grouped
from .figures import Figure

_MOST_ROOMY_COLUMNS = 7
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1d2a22; background: #fff;
  max-width: 760px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
h1 { margin-bottom: .3em; padding-bottom: .2em; border-bottom: 3px solid #3f9b57 }
h2 { margin: 1.8em 0 .4em; font-size: 1.25em }
.note { padding: .6em 1em; background: #fff7dc; border-left: 4px solid #e69f00 }
ul { padding-left: 1.4em }
.warnings { padding: .6em 1em .6em 2em; background: #fff7dc; border-left: 4px solid #e69f00 }
.dense .numbers div { flex-basis: 4em; font-size: .85em }
.half { display: inline-block; width: 50%; vertical-align: top }
.numbers { display: flex; flex-wrap: wrap; gap: .6em; margin: 1.2em 0 }
.numbers div { flex: 1 1 7em; padding: .6em 1em; background: #edf5ee; border-radius: 6px }
.numbers b { display: block; font-size: 1.7em; line-height: 1.2; color: #17402a }
.table { overflow-x: auto; margin: 1em 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .3em .8em; text-align: left; border-bottom: 1px solid #dde3de }
th { border-bottom: 2px solid #8fa596 }
.number { text-align: right }
figure { margin: 1.2em 0; break-inside: avoid }
figcaption, .legend { color: #53625a; font-size: .9em }
.legend span { display: inline-block; margin-right: 1.2em }
.legend i { display: inline-block; width: .8em; height: .8em; margin-right: .4em }
svg, img { width: 100% }
img { image-rendering: pixelated }
svg { font-size: 13px; fill: #39463f; stroke-linecap: round; stroke-linejoin: round }
.name { font-weight: bold; fill: #1d2a22 }
.wide { font-size: .8em }
.wide table { width: 100% }
.wide th, .wide td { padding: .3em .45em; vertical-align: bottom }
@page { margin: 18mm }
@media print {
  body { font-size: 10.5pt; max-width: none; margin: 0; padding: 0;
    -webkit-print-color-adjust: exact; print-color-adjust: exact }
  /* Not every browser keeps a heading with what follows, so it asks for that room itself. */
  h2 { page-break-inside: avoid; padding-bottom: 20em; margin-bottom: -19.6em }
  h2.short { padding-bottom: 6em; margin-bottom: -5.6em }
  h2.page { page-break-before: always; margin-top: 0 }
  .dense { font-size: 9pt; line-height: 1.3 }
  .dense figure, .dense .numbers, .dense .table, .dense p, .dense ul { margin: .6em 0 }
  .dense .wide { font-size: .85em }
  li, tr, figure, .note, .numbers { page-break-inside: avoid }
  .table { overflow: visible }
}
"""


class Report:
    """Values may be text, numbers, or None for a dash. Fractions get three or so digits."""

    def __init__(self, title: str, *, dense: bool = False) -> None:
        """A `dense` report is printed smaller, so that a section of several figures fits a page."""
        self._title, self._kind = title, ' class="dense"' if dense else ""
        self._parts = [f"<h1>{escape(title)}</h1>"]

    def heading(self, text: str, *, new_page: bool = False, short: bool = False) -> None:
        """In print, it may start a `new_page`. A `short` section needs little room under it."""
        kind = ' class="page"' if new_page else ' class="short"' if short else ""
        self._parts.append(f"<h2{kind}>{escape(text)}</h2>")

    def items(self, texts: Sequence[str], *, stand_out: bool = False) -> None:
        """Add a list, unless it is empty."""
        if lines := "".join(f"<li>{escape(text)}</li>" for text in texts):
            self._parts.append(f'<ul class="{"warnings" if stand_out else ""}">{lines}</ul>')

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def note(self, text: str) -> None:
        """Add a paragraph that stands out, for a verdict or a warning."""
        self._parts.append(f'<p class="note">{escape(text)}</p>')

    def numbers(self, values: Mapping[str, Any]) -> None:
        """Add a row of headline figures, each over its label."""
        cards = (f"<div><b>{_shown(v)}</b>{escape(label)}</div>" for label, v in values.items())
        self._parts.append(f'<div class="numbers">{"".join(cards)}</div>')

    def table(
        self, header: Sequence[Any], rows: Iterable[Sequence[Any]], *, compact: bool = False
    ) -> None:
        """Add a table, whose header may be empty. Columns of numbers are aligned right."""
        body = [list(row) for row in rows]
        numeric = {i for row in body for i, value in enumerate(row) if isinstance(value, Real)}

        def line(tag: str, values: Sequence[Any]) -> str:
            kinds = (' class="number"' if i in numeric else "" for i in range(len(values)))
            cells = (f"<{tag}{kind}>{_shown(v)}</{tag}>" for kind, v in zip(kinds, values))
            return f"<tr>{''.join(cells)}</tr>\n"

        # In print, a head of its own is repeated on every page.
        head = f"<thead>{line('th', header)}</thead>" if len(header) else ""
        lines = head + "".join(line("td", row) for row in body)
        kind = "table wide" if compact or len(header) > _MOST_ROOMY_COLUMNS else "table"
        self._parts.append(f'<div class="{kind}"><table>{lines}</table></div>')

    def figure(self, figure: Figure, caption: str = "") -> None:
        keys = "".join(
            f'<span><i style="background:{escape(colour)}"></i>{escape(label)}</span>'
            for label, colour in figure.legend
        )
        if figure.markup:
            self._parts.append(
                f'<figure>{figure.markup}<div class="legend">{keys}</div>'
                f"<figcaption>{escape(caption)}</figcaption></figure>"
            )

    def html(self) -> str:
        return "\n".join(
            [
                '<!DOCTYPE html>\n<html><head><meta charset="utf-8">',
                '<meta name="viewport" content="width=device-width, initial-scale=1">',
                f"<title>{escape(self._title)}</title><style>{_STYLE}</style></head>",
                f"<body{self._kind}>",
                *self._parts,
                "</body></html>\n",
            ]
        )

    def write(self, path: Path) -> None:
        path.write_text(self.html(), encoding="utf-8", errors="replace")


def _shown(value: Any) -> str:
    if isinstance(value, Integral):
        return grouped(f"{int(value):,}")
    if isinstance(value, Real) and not math.isnan(value):
        return (
            grouped(f"{float(value):,.0f}")
            if abs(float(value)) >= 999.5
            else f"{float(value):#.3g}".rstrip(".")
        )
    return "–" if value is None or isinstance(value, Real) else escape(str(value))
