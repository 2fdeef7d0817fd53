"""From what is measured of a tree to its DBH, height, volume and biomass."""
