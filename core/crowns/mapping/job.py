"""All that mapping crowns starts from, and the one call that maps a scene of any size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from ...raster.scene import Scene
from ...raster.survey import LOWEST_TREE, Kind
from ...raster.tiling import Engine
from ...runtime.progress import Progress
from ...runtime.text import tr
from ..prediction import CrownModel
from .kept import Kept
from .plan import Plan, plan_crowns
from .tiles import CrownTile, map_tiles


@dataclass(frozen=True)
class CrownInput:
    """The arguments of `plan_crowns`, which says what each means."""

    scene: Scene
    diameter: float | None = None
    examples: Sequence[BaseGeometry] = ()
    kind: Kind | None = None
    true_scale: bool = True
    heights: Scene | None = None
    bands: Sequence[str] = ()
    min_height: float = LOWEST_TREE
    model: CrownModel | None = None

    def plan(self, progress: Progress) -> Plan | None:
        return plan_crowns(**vars(self), progress=progress)


def map_scene(
    given: CrownInput,
    engine: Engine,
    progress: Progress,
    *,
    parts: bool = False,
    kept: Kept | None = None,
) -> tuple[Plan | None, Iterator[CrownTile]]:
    """Survey a scene; return the plan, or None if it has no data, and its crowns tile by tile.

    The crowns leave room for those that are `kept`, which are not among them.
    """
    if (plan := given.plan(progress.part(0, 0.05))) is None:
        progress.warn(tr("The raster holds no data in the area to map."))
    tiles = map_tiles(plan, engine, progress.part(0.05, 1), parts=parts)
    if plan is None or kept is None:
        return plan, tiles
    return plan, (kept.make_room(plan, tile, progress) for tile in tiles)
