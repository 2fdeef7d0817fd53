"""Simulated plots of what the labelled ones lack: orchards, palms, thickets, towns, water.

Everything is drawn at random over wide ranges. The aim is not one true likeness but so many
that a real scene is just another.
"""

from .scenes import simulate_plot
from .store import stored_plot

__all__ = ["simulate_plot", "stored_plot"]
