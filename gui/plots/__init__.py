"""The plots of a review, drawn by pyqtgraph, and their export."""

from .export import export
from .library import pyqtgraph
from .series import parameter_name, path_series
from .tree_view import TreeView
from .widget import Plots

__all__ = ["Plots", "TreeView", "export", "parameter_name", "path_series", "pyqtgraph"]
