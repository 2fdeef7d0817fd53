"""JSON from a file that may hold anything."""

from __future__ import annotations

import json
from typing import Any

from .text import tr


def parse_json(text: str | bytes) -> Any:
    """As `json.loads`, but any text that it cannot follow raises `ValueError`."""
    try:
        return json.loads(text)
    except RecursionError:
        raise ValueError(tr("it is nested too deeply")) from None
