"""The results in a project: finding their layers, reading them, and keeping their verdicts."""

from .crowns import crowns_of, is_crowns, pair, result_behind
from .finder import Finder
from .isol_grid import IsolGrid, LazyIsolGrid
from .layers import Snapshot
from .neighbours import group_shape, neighbours
from .result import Result, read_result
from .verdicts import lacks_verdicts, mark_saved, read_review, saved_review, write_review

__all__ = [
    "Finder",
    "IsolGrid",
    "LazyIsolGrid",
    "Result",
    "Snapshot",
    "crowns_of",
    "group_shape",
    "is_crowns",
    "lacks_verdicts",
    "mark_saved",
    "neighbours",
    "pair",
    "read_result",
    "read_review",
    "result_behind",
    "saved_review",
    "write_review",
]
