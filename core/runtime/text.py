"""Translation of user-facing text, without depending on Qt."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, Callable

_translate: Callable[[str], str] = str


def tr(text: str) -> str:
    """Return `text` in the user's language. Pass a literal, and `format` the result."""
    return _translate(text)


def grouped(number: str) -> str:
    """Return a formatted number with the language's mark between thousands in place of commas."""
    return number.replace(",", tr("1,000")[1:-3])


def listed(values: Collection[Any], most: int = 10) -> str:
    """Return the first few values as text for a message."""
    shown = ", ".join(str(value) for value in list(values)[:most])
    return shown if len(values) <= most else f"{shown}, … ({len(values)})"


def use_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate
