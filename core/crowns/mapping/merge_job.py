"""The one call that merges the ISOLs of a scene of any size, by either method."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...raster.tiling import Engine
from ...runtime.advice import about
from ...runtime.background import cancellable
from ...runtime.errors import CrownwiseError
from ...runtime.progress import Progress
from ...runtime.text import tr
from ..guarded import LONGEST_LINK
from ..isols import IsolIndex, IsolScene
from ..published import (
    AS_PUBLISHED,
    Links,
    Merging,
    Termination,
    link_isols,
    merge_published,
    require_linkable,
    require_room,
)
from .given_isols import merge_guarded, mostly_in_crowns
from .job import CrownInput

MIN_ISOLS = {"guarded": 2, "published": 7}
"""The fewest ISOLs that each method merges; 7 is Richardson and Leckie's choice."""


class EmptySurfaceError(CrownwiseError):
    """The surface has no data under the ISOLs."""


@dataclass(frozen=True)
class MergeRules:
    """The arguments of `merge_isols`, which says what each means."""

    method: str = "guarded"
    diameter: float | None = None
    max_link: float = 0
    termination: Termination = AS_PUBLISHED
    trees_only: bool = False

    def __post_init__(self) -> None:
        if self.method not in MIN_ISOLS:
            message = tr("The method is '{method}'; choose 'guarded' or 'published'.")
            raise CrownwiseError(message.format(method=self.method))

    def longest_link(self, isols: IsolScene) -> float:
        """Return metres, or 0 for no limit."""
        return self.max_link or LONGEST_LINK * isols.pixel_size * (self.method == "guarded")

    def require_room(self, engine: Engine, progress: Progress, isols: IsolScene) -> None:
        require_linkable(isols, self.longest_link(isols), engine)
        progress.info(tr("Counting the ISOLs, to see that they fit in memory."))
        require_room(isols, self.method, engine, progress)


def merge_scene(
    isols: IsolScene,
    surface: CrownInput | None,
    rules: MergeRules,
    engine: Engine,
    progress: Progress,
    expected_ids: np.ndarray | None = None,
) -> tuple[IsolIndex, Links, Merging]:
    """Link and merge ISOLs, and warn of those that cannot be. `surface` is on their pixels."""
    if rules.trees_only and surface is None:
        message = tr("To leave out what is not tree, give the raster that the ISOLs came from.")
        raise CrownwiseError(about("surface", message))
    index, links = link_isols(
        isols, rules.longest_link(isols), engine, progress.part(0, 0.35), expected_ids
    )
    plan, steps = None, progress.part(0.45, 1)
    is_needed = len(index) and (rules.method == "guarded" or rules.trees_only)
    if is_needed and surface is None:
        progress.warn(tr("With no image or heights, ISOLs are merged by their shapes alone."))
    elif is_needed and surface and (plan := surface.plan(progress.part(0.35, 0.45))) is None:
        raise EmptySurfaceError(tr("The surface holds nothing but nodata."))
    if rules.method == "published":
        _report_links(links, progress)
        work = partial(merge_published, links, rules.termination)
        merging = cancellable(work, steps.part(0, 0.5) if plan else steps)
        progress.info(tr("Threshold on the breaks: {count}").format(count=merging.threshold))
        if plan is None:
            return index, links, merging
        is_tree = mostly_in_crowns(isols, index, merging.tree, plan, engine, steps.part(0.5, 1))
        return index, links, replace(merging, is_tree=is_tree)
    settings = rules.diameter, rules.termination, engine, steps
    merging = merge_guarded(isols, index, links, plan, *settings, trees_only=rules.trees_only)
    _report_guarded(rules, merging, progress)
    _report_thin(index.areas, progress)
    return index, links, merging


def _report_guarded(rules: MergeRules, merging: Merging, progress: Progress) -> None:
    if rules.max_link:
        message = tr(
            "The longest link changes no merge of the guarded method, which goes by the crown "
            "diameter."
        )
        progress.warn(message)
    if len(merging.tree) == merging.tree.n_leaves > 1:
        message = tr(
            "No two ISOLs are near and small enough to be one crown, so none are merged. Check the "
            "crown diameter."
        )
        progress.warn(message)


def _report_links(links: Links, progress: Progress) -> None:
    if links.n_isols > 1 and not len(links.first):
        progress.warn(tr("No two ISOLs are linked, so none are merged. Check the longest link."))
    else:
        _report_thin(links.n_pix, progress)


def _report_thin(n_pixels: np.ndarray, progress: Progress) -> None:
    if thin := int((n_pixels == 0).sum()):
        message = tr("ISOLs too small to measure on these pixels, and so not merged: {count:,}")
        progress.warn(message.format(count=thin))
