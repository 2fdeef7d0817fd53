"""The samples at the scale at which crowns are sought, and the image around them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from shapely.affinity import scale

from ...arrays import circle_diameter
from ...raster.coarsened import Coarsened
from ...raster.scene import Scene, Window
from ..training import Training

WORKING_DIAMETER = 20
"""The image is averaged down until a crown is about this many pixels wide."""

# In crown diameters.
_TARGET_POINT_RADIUS, _OTHER_POINT_RADIUS = 0.25, 0.12


@dataclass(frozen=True)
class Scaled:
    """A coarsened scene, with the samples and the crown diameter in its pixels."""

    scene: Coarsened
    training: Training
    diameter: float

    def around(self, centre: np.ndarray, reach: float) -> Window:
        """Return the window within `reach` crown diameters of the point (x, y)."""
        column, row = np.clip(centre.astype(int), 0, np.array(self.scene.shape[::-1]) - 1).tolist()
        pixel = Window(row, column, row + 1, column + 1)
        return pixel.grown(int(reach * self.diameter) + 1, self.scene.shape)


def to_working_scale(scene: Scene, training: Training, target: int, diameter: float) -> Scaled:
    """`diameter` is in the scene's pixels. Points become discs that suit it."""
    step = max(round(diameter / WORKING_DIAMETER), 1)
    radii = np.where(training.codes == target, _TARGET_POINT_RADIUS, _OTHER_POINT_RADIUS)
    shapes = training.points_as_discs(radii * diameter).shapes
    shapes = tuple(scale(shape, 1 / step, 1 / step, origin=(0, 0)) for shape in shapes)
    return Scaled(Coarsened(scene, step), replace(training, shapes=shapes), diameter / step)


def thinned(training: Training, most: int) -> Training:
    """Return at most so many samples of each class, evenly spread through the layer."""
    kept = []
    for code in range(len(training.classes)):
        members = np.flatnonzero(training.codes == code)
        kept.append(members[np.linspace(0, len(members) - 1, min(len(members), most)).astype(int)])
    return training.only(np.concatenate(kept))


def widths(training: Training) -> np.ndarray:
    """Return the diameters of circles as large as the samples."""
    return circle_diameter(np.array([shape.area for shape in training.shapes]))
