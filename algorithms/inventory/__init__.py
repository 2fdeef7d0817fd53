"""The algorithm that turns mapped trees into an inventory."""

from .inventory import Inventory

ALGORITHMS = [Inventory]
