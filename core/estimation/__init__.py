"""Model-assisted estimates of stand means from field plots, with 95% intervals."""

from .design import Design, locate_plots
from .sample import AUTOMATIC, DIFFERENCE, RATIO, REGRESSION, Sample
from .stand_means import Basis, Estimate, StandMeans, estimate_means

__all__ = [
    "AUTOMATIC",
    "DIFFERENCE",
    "RATIO",
    "REGRESSION",
    "Basis",
    "Design",
    "Estimate",
    "Sample",
    "StandMeans",
    "estimate_means",
    "locate_plots",
]
