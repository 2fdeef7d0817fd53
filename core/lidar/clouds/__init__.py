"""From a point cloud to canopy heights: sorted by place, cleaned, thinned, and normalised."""
