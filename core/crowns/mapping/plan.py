"""What `mapcrowns` settles for a whole scene before it maps any of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...network import is_slow
from ...raster.resampled import Resampled
from ...raster.scene import Scene
from ...raster.survey import LOWEST_TREE, Kind, sample_patches
from ...runtime.advice import about
from ...runtime.errors import CrownwiseError
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ...terrain import HeightsAboveTerrain
from ..canopy import HeightCanopy
from ..prediction import CrownModel, Inputs, Prediction, choose_scale, shipped_model
from .diameter import estimate_diameter
from .evidence import ByNetwork, ByRule
from .examples import example_boxes, example_diameter
from .source import Source, survey_source

# In metres. On coarser heights the rules do as well as the network, in a small part of its time.
_COARSEST_HEIGHTS = 1.25
# Pixels across a typical crown. More than the first add nothing to the rules; under the second,
# many crowns are missed; under the third, none can be outlined.
_MOST_ACROSS, _FEW_ACROSS, _FEWEST_ACROSS = 21, 4.0, 2.0
_COARSEST_IMAGE, _BROAD = 1.05, 8.0
"""In metres."""


@dataclass(frozen=True)
class Plan:
    """How a scene's crowns will be found. `diameter` is the typical one's, in metres."""

    evidence: ByNetwork | ByRule
    diameter: float
    source: Source

    @property
    def signature(self) -> tuple[object, ...]:
        """Whatever tells this plan from another for the same raster."""
        evidence, rasters = self.evidence, self.source.rasters
        if isinstance(evidence, ByRule):
            return (evidence.canopy,)
        maps, colours = evidence.maps, rasters.colours
        image = colours and (colours.roles, colours.exposure)
        heights = rasters.heights and (rasters.heights.shape, rasters.lowest_tree)
        return maps.model.fingerprint, maps.cell_size, maps.diameter, image, heights

    def has_heights_at(self, xy: np.ndarray) -> np.ndarray:
        """Mark the (n, 2) pixel coordinates where the ground is known or lies near."""
        rasters = self.source.rasters
        if not isinstance(rasters.heights, HeightsAboveTerrain):
            return np.ones(len(xy), bool)
        return rasters.heights.known_at(xy * rasters.main.pixel_size / rasters.heights.pixel_size)


def plan_crowns(
    scene: Scene,
    diameter: float | None = None,
    examples: Sequence[BaseGeometry] = (),
    kind: Kind | None = None,
    progress: Progress = SILENT,
    *,
    true_scale: bool = True,
    heights: Scene | None = None,
    bands: Sequence[str] = (),
    min_height: float = LOWEST_TREE,
    model: CrownModel | None = None,
) -> Plan | None:
    """Survey an image, a CHM or a DSM, with heights in metres.

    Returns the plan that `map_tiles` and `merge_guarded` take, or None if there is no data.

    `diameter` is the typical crown's, in metres, and `examples` are a few crowns in pixel
    coordinates. What is not given is chosen from the scene, and reported to `progress`.
    Without `true_scale`, as on a photograph, the scene's metres are not real ones.

    `heights` is a CHM or DSM to go with an image, from the same upper left corner and on pixels of
    any size. Nothing under `min_height` metres is a tree. `bands` names an image's first bands:
    "red", "green" and "blue" or "nir" in any order, or "grey", or "index" for NDVI and its like.
    `model` takes the place of the shipped one.
    """
    source = survey_source(
        scene, kind, heights, bands, min_height, true_scale, progress.part(0, 0.5)
    )
    if source is None:
        return None
    boxes = example_boxes(scene, examples, progress)
    if not diameter and len(boxes):
        diameter = example_diameter(boxes) * scene.pixel_size
        progress.info(tr("Crown diameter of the examples: {value:.3g} m").format(value=diameter))
    if diameter:
        _check_fits(scene, diameter)
    steps = progress.part(0.5, 1)
    if model is None and _needs_rules(source):
        plan = _by_rule(source, diameter, steps)
    else:
        plan = _by_network(source, diameter, _suitable(model, source, progress), steps)
    if plan is not None:
        _warn_if_coarse(plan, progress)
    return plan


def typical_diameter(scene: Scene, kind: Kind, true_scale: bool, progress: Progress) -> float:
    """Estimate the crown diameter of a scene that has data, in metres, and report it."""
    quiet = Progress(progress.on_fraction, progress.is_cancelled)
    plan = plan_crowns(scene, kind=kind, progress=quiet, true_scale=true_scale)
    diameter = _FEW_ACROSS * scene.pixel_size if plan is None else plan.diameter
    _report_estimate(diameter, progress)
    return diameter


def _needs_rules(source: Source) -> bool:
    rasters = source.rasters
    return rasters.colours is None and rasters.main.pixel_size > _COARSEST_HEIGHTS


def _suitable(model: CrownModel | None, source: Source, progress: Progress) -> CrownModel:
    """Return the given model if it was made for such rasters, and else the shipped one that was."""
    needed = Inputs.HEIGHTS if source.rasters.colours is None else Inputs.IMAGE
    if model is not None and model.inputs in (needed, Inputs.EXPOSED):
        return model
    if model is not None and not model.is_shipped:
        message = (
            tr("The model was taught on an image, so the shipped one for heights is used instead.")
            if needed is Inputs.HEIGHTS
            else tr(
                "The model was taught on heights, so the shipped one for images is used instead."
            )
        )
        progress.warn(about("model", message))
    return shipped_model(needed)


def _by_network(
    source: Source, diameter: float | None, model: CrownModel, progress: Progress
) -> Plan:
    if is_slow():
        message = tr(
            "numpy has no optimised BLAS here, so the crown network is many times slower. On "
            "Debian or Ubuntu, install the package libopenblas0 and start QGIS again."
        )
        progress.warn(message)
    scale = choose_scale(source.rasters, model, diameter, progress)
    if model.scale and not diameter:
        message = tr("Crown diameter that the model was taught: {value:.3g} m")
        progress.info(message.format(value=scale.diameter))
    elif not diameter:
        _report_estimate(scale.diameter, progress)
        if model.inputs is Inputs.IMAGE and source.rasters.true_scale and scale.diameter > _BROAD:
            progress.info(tr("Crowns this broad are outlined better if you give their diameter."))
    # Its own estimate would tell the network nothing new, and would bind small crowns and large.
    told = scale.diameter if diameter or model.scale else None
    maps = Prediction(source.rasters, model, scale.cell_size, told)
    message = tr("The crown network (model {name}) works on cells of {size:.3g} m.")
    progress.info(message.format(name=model.fingerprint, size=maps.pixel_size))
    return Plan(ByNetwork.on(maps, source.are_heights_real), scale.diameter, source)


def _by_rule(source: Source, diameter: float | None, progress: Progress) -> Plan | None:
    scene, lowest = source.rasters.main, source.rasters.lowest_tree
    kind = Kind.HEIGHTS if source.are_heights_real else Kind.ELEVATIONS
    if isinstance(scene, HeightsAboveTerrain) and not source.are_heights_real:
        scene = scene.scene
    if not diameter:
        diameter = estimate_diameter(scene, kind, lowest, progress.part(0, 0.8))
        _report_estimate(diameter, progress)
    across = max(diameter / scene.pixel_size, _FEWEST_ACROSS)
    cells = Resampled(scene, max(round(across / _MOST_ACROSS), 1))
    message = tr("These heights suit a watershed, which works on pixels of {size:.3g} m.")
    progress.info(message.format(size=cells.pixel_size))
    if not (patches := sample_patches(cells, progress.part(0.8, 1))):
        return None
    canopy = HeightCanopy.of(patches, kind, across / cells.step, lowest)
    return Plan(ByRule(cells, canopy), across * scene.pixel_size, source)


def _report_estimate(diameter: float, progress: Progress) -> None:
    progress.info(tr("Estimated crown diameter: {value:g} m").format(value=diameter))


def _check_fits(scene: Scene, diameter: float) -> None:
    if diameter / scene.pixel_size > 2 * max(*scene.shape, _MOST_ACROSS):
        message = tr(
            "A crown of {diameter:.4g} m is far wider than the whole raster, whose pixels are "
            "{pixel:.3g} m. Check the crown diameter and the raster's CRS."
        )
        raise CrownwiseError(message.format(diameter=diameter, pixel=scene.pixel_size))


def _warn_if_coarse(plan: Plan, progress: Progress) -> None:
    rasters = plan.source.rasters
    pixel = rasters.main.pixel_size
    # On such an image the network takes groups of trees for crowns, so its estimate is no guide.
    is_blurred = rasters.colours is not None and rasters.true_scale and pixel > _COARSEST_IMAGE
    if is_blurred or plan.diameter < _FEW_ACROSS * pixel:
        message = tr(
            "Pixels of {pixel:.3g} m are too coarse for crowns of {diameter:.3g} m or less. Many "
            "will be missed or joined, so the count will be low."
        )
        progress.warn(message.format(pixel=pixel, diameter=plan.diameter))
