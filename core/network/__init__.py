"""A U-Net in numpy: its forward pass, and the refitting of its last layers. It knows no trees.

This package is internal.
"""

from .blas import is_slow
from .layers import Layer
from .refitting import neighbourhoods, refit
from .unet import Network

__all__ = ["Layer", "Network", "is_slow", "neighbourhoods", "refit"]
