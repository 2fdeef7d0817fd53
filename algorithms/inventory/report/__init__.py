"""The report of an inventory, for the client."""

from .document import Findings, inventory_report

__all__ = ["Findings", "inventory_report"]
