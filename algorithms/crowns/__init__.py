"""Algorithms that map and repair crowns."""

ALGORITHMS: list[type] = []
