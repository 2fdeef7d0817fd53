"""A class for each tree: alive or dead by a shipped model, or the user's own from samples."""

from .footprints import Footprints
from .job import classify_crowns
from .model import ClassModel
from .samples import Samples

__all__ = ["ClassModel", "Footprints", "Samples", "classify_crowns"]
