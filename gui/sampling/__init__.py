"""Samples for a count, one click each, and the count run from them."""
