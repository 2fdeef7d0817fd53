"""The results in a project: finding their layers, reading them, and keeping their verdicts."""

from .finder import Finder
from .layers import Snapshot
from .pixels import LazyPixels
from .result import Result, read_result
from .verdicts import read_review, write_review

__all__ = [
    "Finder",
    "LazyPixels",
    "Result",
    "Snapshot",
    "read_result",
    "read_review",
    "write_review",
]
