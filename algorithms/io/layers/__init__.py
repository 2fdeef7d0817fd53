"""Vector layers and tables of coordinates, read as geometries."""
