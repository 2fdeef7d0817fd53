"""Richardson and Leckie's merging: links, connective area, parameters, termination, ranking."""

from .linking import link_isols
from .links import Links, connective_links
from .merging import AS_PUBLISHED, Merging, Termination, merge_published, terminate
from .parameters import PARAMETER_NAMES, Parameters, node_parameters
from .ranking import Dispersion, dispersion
from .runs import open_valleys, straight_runs

__all__ = [
    "AS_PUBLISHED",
    "PARAMETER_NAMES",
    "Dispersion",
    "Links",
    "Merging",
    "Parameters",
    "Termination",
    "connective_links",
    "dispersion",
    "link_isols",
    "merge_published",
    "node_parameters",
    "open_valleys",
    "straight_runs",
    "terminate",
]
