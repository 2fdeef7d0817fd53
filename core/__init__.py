"""The science: arrays and shapely geometries in and out, with no QGIS, Qt, GDAL or files.

The names in the `__all__` of this package and of its subpackages are the public ones.
"""

from .raster.scene import ArrayScene, Scene, Window
from .raster.tiling import Engine
from .runtime.errors import CancelledError, CrownwiseError
from .runtime.progress import Progress

__all__ = [
    "ArrayScene",
    "CancelledError",
    "CrownwiseError",
    "Engine",
    "Progress",
    "Scene",
    "Window",
]
