"""Where the trees are by rule, for heights too coarse for the network: a mask and a surface."""

from .surface import HeightCanopy, View

__all__ = ["HeightCanopy", "View"]
