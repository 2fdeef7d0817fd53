"""Shapes on rasters: tracing outlines, rasterizing, points in polygons, measures under shapes."""
