"""The errors that Crownwise raises on purpose."""

from __future__ import annotations


class CrownwiseError(Exception):
    """The work cannot be done. The message says what is wrong, where, and what to do."""


class CancelledError(CrownwiseError):
    """The user stopped the work."""
