"""The algorithm that gives each crown a class."""

from .classify_crowns import ClassifyCrowns

ALGORITHMS = [ClassifyCrowns]
