"""The science: arrays and shapely geometries in and out, with no QGIS, Qt, GDAL or files.

The names in the `__all__` of this package and of its subpackages are the public ones.
"""

from .errors import CancelledError, CrownwiseError
from .progress import Progress
from .scene import ArrayScene, Scene, Window
from .tiling import Engine

__all__ = [
    "ArrayScene",
    "CancelledError",
    "CrownwiseError",
    "Engine",
    "Progress",
    "Scene",
    "Window",
]
