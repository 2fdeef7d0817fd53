"""An inventory's inputs, in one frame of pixels."""

from .inventory_input import InventoryInput, read_inventory_input

__all__ = ["InventoryInput", "read_inventory_input"]
