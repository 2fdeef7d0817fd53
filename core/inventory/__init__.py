"""A forest inventory from mapped trees: a tree list, a stand table, gaps, and field correction."""

from .allometry import biomass, published_dbh
from .field import FieldSample, Stems
from .inventory import Inventory, InventoryRules, take_inventory
from .site import Site
from .trees import MappedTrees

__all__ = [
    "FieldSample",
    "Inventory",
    "InventoryRules",
    "MappedTrees",
    "Site",
    "Stems",
    "biomass",
    "published_dbh",
    "take_inventory",
]
