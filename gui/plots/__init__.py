"""The plots of a review, drawn by pyqtgraph, and their export."""

from . import library, wheel
from .export import export
from .library import pyqtgraph
from .series import path_series
from .tree_view import TreeView
from .widget import Plots

__all__ = ["Plots", "TreeView", "export", "library", "path_series", "pyqtgraph", "wheel"]
