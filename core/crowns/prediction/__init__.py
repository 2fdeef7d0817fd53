"""The crown network's maps: canopy, centres, borders and the local crown size."""

from .boxes import Boxes
from .model import CrownModel, Scale, shipped_model
from .planes import USUAL_CELL_SIZE, Inputs
from .rasters import Colours, NetworkInput, Rasters
from .scale import choose_scale
from .scene import MARGIN, Prediction
from .targets import BORDER, CANOPY, CENTRE, OFFSET_X, OFFSET_Y, QUALITY, crown_targets

__all__ = [
    "BORDER",
    "CANOPY",
    "CENTRE",
    "MARGIN",
    "OFFSET_X",
    "OFFSET_Y",
    "QUALITY",
    "USUAL_CELL_SIZE",
    "Boxes",
    "Colours",
    "CrownModel",
    "Inputs",
    "NetworkInput",
    "Prediction",
    "Rasters",
    "Scale",
    "choose_scale",
    "crown_targets",
    "shipped_model",
]
