"""ISOLs, the pieces of crowns: by the network's votes, by watershed, by valleys, or given."""

from .basins import watershed
from .canopy_watershed import SMOOTHING, canopy_isols
from .index import ArrayIsols, IsolIndex, IsolScene, compact, enclosing, least_by
from .lattice import Lattice, fitting_lattice, follows_pixels, own_lattice
from .valley_following import ValleyRules, follow_valleys
from .voting import boxed_isols, voted_isols

__all__ = [
    "SMOOTHING",
    "ArrayIsols",
    "IsolIndex",
    "IsolScene",
    "Lattice",
    "ValleyRules",
    "boxed_isols",
    "canopy_isols",
    "compact",
    "enclosing",
    "fitting_lattice",
    "follow_valleys",
    "follows_pixels",
    "least_by",
    "own_lattice",
    "voted_isols",
    "watershed",
]
