"""JSON from a file that may hold anything."""

from __future__ import annotations

import json
from typing import Any

from .errors import CrownwiseError
from .text import tr


def parse_json(text: str | bytes) -> Any:
    """As `json.loads`, but any text that it cannot follow raises `ValueError`."""
    try:
        return json.loads(text)
    except RecursionError:
        raise ValueError(tr("it is nested too deeply")) from None


def parse_stored(text: str | bytes, kind: str, known: int, name: str, too_new: str) -> Any:
    """Return a stored document of this format, or raise `ValueError` if it is of another.

    One of a version over `known` is refused with `too_new`, which may use the fields `name`,
    `version` and `known`.
    """
    document = parse_json(text)
    if document["format"] != kind:
        raise ValueError("format")
    if (version := document["version"]) > known:
        raise CrownwiseError(too_new.format(name=name, version=version, known=known))
    return document
