"""What the canopy heights show: each tree's height, the cover and the gaps."""
