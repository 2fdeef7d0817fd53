"""A forest inventory from mapped trees: a tree list, stand and stock tables, and gaps."""

from .equations.allometry import biomass, published_dbh
from .equations.regions import regions
from .equations.volume import ClassEquations, Equations
from .field.sample import FieldSample, PlotDesign, Stems
from .inventory import Inventory, take_inventory
from .rules import InventoryRules
from .site import Site
from .stock.prices import Price
from .trees import MappedTrees

__all__ = [
    "ClassEquations",
    "Equations",
    "FieldSample",
    "Inventory",
    "InventoryRules",
    "MappedTrees",
    "PlotDesign",
    "Price",
    "Site",
    "Stems",
    "biomass",
    "published_dbh",
    "regions",
    "take_inventory",
]
