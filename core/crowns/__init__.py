"""Tree crowns: mapping them, and delineating and merging their ISOLs.

To map a raster, `plan_crowns` surveys it and `map_tiles` yields the crowns. To repair ISOLs,
`link_isols` reads them, and `merge_guarded` or `merge_published` merges them.
"""

from ..survey import Kind
from .isols import ArrayIsols
from .mapping import CrownTile, choose_rules, delineate_tiles, map_tiles, merge_guarded, plan_crowns
from .published import Merging, Termination, link_isols, merge_published

__all__ = [
    "ArrayIsols",
    "CrownTile",
    "Kind",
    "Merging",
    "Termination",
    "choose_rules",
    "delineate_tiles",
    "link_isols",
    "map_tiles",
    "merge_guarded",
    "merge_published",
    "plan_crowns",
]
