"""Making sure that a raster holds heights above the ground."""

from __future__ import annotations

import numpy as np

from ..errors import CrownwiseError
from ..progress import Progress
from ..scene import Scene
from ..survey import TALLEST_TREE, known_values, sample_patches, warn_if_too_tall
from ..text import tr

# Any canopy has gaps or short trees, so its lowest heights are well under these.
_HIGHEST_FLOOR = 35.0
_DOUBTFUL_FLOOR = 15.0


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
    low, high = np.percentile(known_values([patch[0] for patch in patches]), [0.1, 99.5])
    span = tr("Heights in {name} run from {low:,.0f} to {high:,.0f} m.").format(
        name=name, low=low, high=high
    )
    if low > _HIGHEST_FLOOR or (in_metres and high > TALLEST_TREE):
        advice = tr(
            "These look like elevations; subtract the terrain first. If they are heights in "
            "another unit, set it (Z_UNIT)."
        )
        raise CrownwiseError(f"{span} {advice}")
    if low > _DOUBTFUL_FLOOR:
        advice = tr("No ground shows. If these are elevations, subtract the terrain first.")
        progress.warn(f"{span} {advice}")
    elif in_metres:
        warn_if_too_tall(patches, progress)
