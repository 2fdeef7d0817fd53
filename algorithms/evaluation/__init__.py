"""Algorithms that make sample data and measure accuracy."""

from .sampledata import SampleData

ALGORITHMS: list[type] = [SampleData]
