"""Hierarchical segmentation and clustering of polarimetric radar images (Beaulieu 2019)."""
