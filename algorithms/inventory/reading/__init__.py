"""An inventory's inputs, in one frame of pixels."""

from .forest import Forest, read_forest

__all__ = ["Forest", "read_forest"]
