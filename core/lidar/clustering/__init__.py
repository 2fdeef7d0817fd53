"""Clusters in a point pattern (Allard and Fraley), and among the trees of a height class."""
