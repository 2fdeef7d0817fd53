"""Algorithms that make sample data and measure accuracy."""

from .assess import Assess
from .sampledata import SampleData

ALGORITHMS: list[type] = [Assess, SampleData]
