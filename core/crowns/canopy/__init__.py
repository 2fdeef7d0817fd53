"""Where the trees are: a canopy mask and a surface, from an image, a CHM or a DSM."""

from .collar import WithoutCollar
from .image_canopy import Cover, ImageCanopy, shade_level
from .surface import Canopy, HeightCanopy, View

__all__ = ["Canopy", "Cover", "HeightCanopy", "ImageCanopy", "View", "WithoutCollar", "shade_level"]
