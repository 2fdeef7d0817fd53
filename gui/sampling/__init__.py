"""Samples taken by one click each, and the count or the classification run from them."""
