"""Polarimetric matrices, and their stored hierarchy."""
