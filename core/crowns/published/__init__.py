"""Richardson and Leckie's merging: links, connective area, parameters, termination, ranking."""

from .limits import BYTES_PER_ISOL, require_drawable, require_room
from .link_shapes import link_shapes
from .linking import link_isols, require_linkable
from .links import Links, connective_links
from .merging import AS_PUBLISHED, Merging, Termination, merge_published, terminate
from .parameters import PARAMETER_NAMES, Parameters, node_parameters
from .ranking import Dispersion, dispersion
from .runs import edge_pixels, open_valleys, straight_runs

__all__ = [
    "AS_PUBLISHED",
    "BYTES_PER_ISOL",
    "PARAMETER_NAMES",
    "Dispersion",
    "Links",
    "Merging",
    "Parameters",
    "Termination",
    "connective_links",
    "dispersion",
    "edge_pixels",
    "link_isols",
    "link_shapes",
    "merge_published",
    "node_parameters",
    "open_valleys",
    "require_drawable",
    "require_linkable",
    "require_room",
    "straight_runs",
    "terminate",
]
