"""Counts from the crowns that the network maps, with samples or without."""
