"""The algorithm that compares two flights."""

from .compare_crowns import CompareCrowns

ALGORITHMS = [CompareCrowns]
