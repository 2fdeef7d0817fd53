"""The break-point dock, which joins results, their review and the plots."""

from .window import MENU, BreakPointDock

__all__ = ["MENU", "BreakPointDock"]
