"""Tree crowns: mapping them, and delineating and merging their ISOLs.

`map_crowns` and `merge_isols` take arrays and do the whole job. For a scene too large for that,
`plan_crowns` surveys it and `map_tiles` yields the crowns; or `link_isols` reads ISOLs, and
`merge_guarded` or `merge_published` merges them. The packages inside this one are internal.
"""

from ..raster.survey import Kind
from .from_arrays import CrownMap, map_crowns, merge_isols
from .isols import ArrayIsols
from .mapping import CrownTile, choose_rules, delineate_tiles, map_tiles, merge_guarded, plan_crowns
from .prediction import CrownModel
from .published import Merging, Termination, link_isols, merge_published

__all__ = [
    "ArrayIsols",
    "CrownMap",
    "CrownModel",
    "CrownTile",
    "Kind",
    "Merging",
    "Termination",
    "choose_rules",
    "delineate_tiles",
    "link_isols",
    "map_crowns",
    "map_tiles",
    "merge_guarded",
    "merge_isols",
    "merge_published",
    "plan_crowns",
]
