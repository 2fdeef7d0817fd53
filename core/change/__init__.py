"""The same trees in a later flight: which were lost, died, grew or are new."""

from .from_arrays import CrownChanges, compare_crowns

__all__ = ["CrownChanges", "compare_crowns"]
