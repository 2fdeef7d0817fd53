"""One result under review: its state, its marks on the map, and saving its crowns."""

from .map_marks import GroupOutline, PickTool, row_under
from .preview import Preview
from .saving import Saving, Written, refuse_if_open
from .state import Review

__all__ = [
    "GroupOutline",
    "PickTool",
    "Preview",
    "Review",
    "Saving",
    "Written",
    "refuse_if_open",
    "row_under",
]
