"""Class names as people type them: in any script, letter case and spacing, or as numbers."""

from __future__ import annotations

import unicodedata
from typing import Any


def class_name(value: Any) -> str:
    whole = isinstance(value, float) and value.is_integer()
    return " ".join(unicodedata.normalize("NFC", str(int(value) if whole else value)).split())


def class_key(value: Any) -> str:
    """Return what all spellings of one class have in common."""
    return class_name(value).casefold()
