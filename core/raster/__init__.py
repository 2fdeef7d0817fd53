"""Rasters read by windows: scenes, resampling, filters, fill, bands and the first survey."""
