"""Refusing at once the work that cannot be tiled and would not fit in memory."""

from __future__ import annotations

import os

from .advice import about, setting_of
from .errors import CrownwiseError
from .text import tr

LIMIT_VARIABLE = "CROWNWISE_MEMORY_GB"
DEFAULT_LIMIT_GB = 4.0


def memory_limit() -> float:
    """Return the bytes that one untiled job may take."""
    setting = os.environ.get(LIMIT_VARIABLE) or DEFAULT_LIMIT_GB
    try:
        return float(setting) * 1e9
    except ValueError:
        message = tr("{variable} is '{value}'; set it to a number of gigabytes.")
        raise CrownwiseError(message.format(variable=LIMIT_VARIABLE, value=setting)) from None


def require_memory(n_bytes: float, advice: str) -> None:
    """Raise if an estimate is over the limit. `advice` is a sentence on how to need less."""
    limit = memory_limit()
    if n_bytes > limit:
        message = tr(
            "This would take about {needed:,.1f} GB of memory, and the limit is {limit:g} GB. "
            "{advice} If this computer has the memory, raise the limit with the environment "
            "variable {variable}."
        ).format(needed=n_bytes / 1e9, limit=limit / 1e9, advice=advice, variable=LIMIT_VARIABLE)
        raise CrownwiseError(about(setting_of(advice), message))
