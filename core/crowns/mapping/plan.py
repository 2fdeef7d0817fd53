"""What `mapcrowns` settles for a whole scene before it maps any of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from shapely.geometry.base import BaseGeometry

from ...coarsened import Coarsened
from ...errors import CrownwiseError
from ...progress import SILENT, Progress
from ...scene import Scene
from ...survey import Kind, detect_kind, sample_patches, warn_if_too_tall
from ...text import tr
from ..canopy import Canopy, HeightCanopy, ImageCanopy, WithoutCollar
from ..guarded import WEIGHTS, Weights
from .diameter import estimate_diameter
from .examples import calibrated, example_boxes, example_diameter

# More pixels across a crown than the first cost time and add no accuracy.
_PIXELS_ACROSS, _FEWEST_PIXELS_ACROSS = 21, 2.0


@dataclass(frozen=True)
class Plan:
    """A scene at the scale of its crowns, with the canopy and the weights that suit it."""

    scene: Coarsened
    canopy: Canopy
    weights: Weights

    @property
    def diameter(self) -> float:
        """In metres."""
        return self.canopy.diameter * self.scene.pixel_size


def plan_crowns(
    scene: Scene,
    diameter: float | None = None,
    examples: Sequence[BaseGeometry] = (),
    kind: Kind | None = None,
    progress: Progress = SILENT,
    *,
    true_scale: bool = True,
) -> Plan | None:
    """Survey an image (red, green, blue first), a CHM or a DSM, with heights in metres.

    Returns the plan that `map_tiles` and `merge_guarded` take, or None if there is no data.

    `diameter` is the typical crown's, in metres, and `examples` are a few crowns in pixel
    coordinates. What is not given is chosen from the scene, and reported to `progress`.
    Without `true_scale`, as on a photograph, the scene's metres are not real ones.
    """
    patches = sample_patches(scene, progress.part(0, 0.1))
    if not patches:
        return None
    if kind is None:
        kind = detect_kind(patches)
        progress.info(_kind_message(kind))
    if kind is Kind.IMAGE:
        scene = WithoutCollar(scene)
    elif kind is Kind.HEIGHTS and true_scale:
        warn_if_too_tall(patches, progress)
    boxes = example_boxes(scene, examples, progress)
    if not diameter and len(boxes):
        diameter = example_diameter(boxes) * scene.pixel_size
        progress.info(tr("Crown diameter of the examples: {value:.3g} m").format(value=diameter))
    elif not diameter:
        diameter = estimate_diameter(scene, kind, true_scale, progress.part(0.1, 0.6))
    across = _pixels_across(scene, diameter, progress)

    working = Coarsened(scene, max(round(across / _PIXELS_ACROSS), 1))
    if working.step > 1:
        message = tr("Working on pixels of {size:.3g} m, which suit these crowns.")
        progress.info(message.format(size=working.pixel_size))
    if working.step > 1 or kind is Kind.IMAGE:
        patches = sample_patches(working, progress.part(0.6, 0.7))
    if not patches:
        return None
    across /= working.step
    if kind is not Kind.IMAGE:
        return Plan(working, HeightCanopy.of(patches, kind, across), WEIGHTS["heights"])
    canopy = ImageCanopy.of(patches, across)
    plan = Plan(working, canopy, WEIGHTS[canopy.source])
    if len(boxes):
        steps = progress.part(0.7, 1)
        canopy = calibrated(canopy, plan.weights, working, patches, boxes / working.step, steps)
    progress.info(canopy.description())
    return replace(plan, canopy=canopy)


def _pixels_across(scene: Scene, diameter: float, progress: Progress) -> float:
    across = diameter / scene.pixel_size
    values = {"diameter": diameter, "pixel": scene.pixel_size}
    if across > 2 * max(*scene.shape, _PIXELS_ACROSS):
        message = tr(
            "A crown of {diameter:.4g} m is far wider than the whole raster, whose pixels are "
            "{pixel:.3g} m. Check the crown diameter and the raster's CRS."
        )
        raise CrownwiseError(message.format(**values))
    if across < _FEWEST_PIXELS_ACROSS:
        message = tr("Crowns of {diameter:.3g} m cannot be told apart on pixels of {pixel:.3g} m.")
        progress.warn(message.format(**values))
    return max(across, _FEWEST_PIXELS_ACROSS)


def _kind_message(kind: Kind) -> str:
    return {
        Kind.IMAGE: tr("The raster is read as an image."),
        Kind.HEIGHTS: tr("The raster is read as heights above the ground; trees start at 2 m."),
        Kind.ELEVATIONS: tr("The raster is read as a surface model, so crowns get no height."),
    }[kind]
