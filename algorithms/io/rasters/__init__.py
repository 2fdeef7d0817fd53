"""Raster files, read one window at a time."""
