"""Making sure that a raster holds heights above the ground."""

from __future__ import annotations

import numpy as np

from ..raster.scene import Scene
from ..raster.survey import (
    DOUBTFUL_FLOOR,
    TALLEST_TREE,
    Kind,
    detect_kind,
    known_values,
    sample_patches,
    warn_if_terrain,
    warn_if_too_tall,
)
from ..runtime.advice import about
from ..runtime.errors import CrownwiseError
from ..runtime.progress import Progress
from ..runtime.text import tr
from ..terrain import HeightsAboveTerrain, heights_above_terrain

# Any canopy has gaps or short trees, so its lowest heights are well under this.
_HIGHEST_FLOOR = 35.0


def surface_model_heights(
    scene: Scene, name: str, progress: Progress
) -> HeightsAboveTerrain | None:
    """Return the heights of a surface model in which enough ground shows; None of anything else."""
    patches = sample_patches(scene, progress) if scene.n_bands == 1 else []
    if not patches:
        return None
    low, high = _span(patches)
    if low <= _HIGHEST_FLOOR and detect_kind(patches, scene, progress) is not Kind.ELEVATIONS:
        return None
    heights = heights_above_terrain(scene, progress)
    if warn_if_terrain(scene, progress):
        return heights
    # Of any that is higher, `check_heights` speaks.
    if not heights.trusted and low <= DOUBTFUL_FLOOR and high <= TALLEST_TREE:
        message = tr(
            "{name} looks like a surface model, but too little ground shows, so its values are "
            "taken as heights. If they are elevations, subtract the terrain first."
        )
        progress.warn(message.format(name=name))
    if not heights.trusted or _span(sample_patches(heights, progress))[1] > TALLEST_TREE:
        return None
    message = tr(
        "{name} is a surface model, so heights are taken above an estimated terrain. A canopy "
        "height model made from a measured terrain is more exact."
    )
    progress.warn(about("find_terrain", message.format(name=name)))
    return heights


def check_heights(scene: Scene, name: str, progress: Progress, *, in_metres: bool = True) -> None:
    """Raise unless the scene looks like canopy heights. A raster with no CRS may be in any unit."""
    if scene.n_bands >= 3:
        raise CrownwiseError(
            tr(
                "{name} has {count} bands, like an image. This needs a canopy height model: one "
                "band of heights above the ground."
            ).format(name=name, count=scene.n_bands)
        )
    patches = sample_patches(scene, progress)
    if not patches:
        progress.warn(tr("{name} holds nothing but nodata.").format(name=name))
        return
    low, high = _span(patches)
    span = tr("Heights in {name} run from {low:,.0f} to {high:,.0f} m.").format(
        name=name, low=low, high=high
    )
    if low > _HIGHEST_FLOOR or (in_metres and high > TALLEST_TREE):
        advice = tr(
            "These look like elevations, in which too little ground shows; subtract the terrain "
            "first. If they are heights in another unit, set it."
        )
        raise CrownwiseError(about("z_unit", f"{span} {advice}"))
    if low > DOUBTFUL_FLOOR:
        advice = tr("No ground shows. If these are elevations, subtract the terrain first.")
        progress.warn(f"{span} {advice}")
    elif in_metres:
        warn_if_too_tall(patches, progress)


def _span(patches: list[np.ndarray]) -> np.ndarray:
    return np.percentile(known_values([patch[0] for patch in patches]), [0.1, 99.5])
