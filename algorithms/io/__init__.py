"""Layers and files to and from arrays.

Cluster workers have GDAL but no QGIS, so the modules that read windows do not import it.
"""
