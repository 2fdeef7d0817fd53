"""The science: arrays and shapely geometries in and out, with no QGIS, Qt, GDAL or files."""

from .errors import CancelledError, CrownwiseError
from .progress import Progress

__all__ = ["CancelledError", "CrownwiseError", "Progress"]
