"""What a raster holds, and its image and heights made ready for mapping."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...raster.alignment import Registered, find_band_shifts
from ...raster.bands import (
    BLUE,
    GREEN,
    GREY,
    INDEX,
    NIR,
    RED,
    RED_EDGE,
    colour_roles,
    fraction_role,
)
from ...raster.fill import WithoutFill, find_fills
from ...raster.scene import Scene
from ...raster.survey import (
    Kind,
    detect_kind,
    known_values,
    sample_patches,
    warn_if_terrain,
    warn_if_too_tall,
)
from ...runtime.advice import about
from ...runtime.errors import CrownwiseError
from ...runtime.progress import Progress
from ...runtime.text import tr
from ...terrain import heights_above_terrain
from ..prediction import Colours, Rasters
from .registration import heights_on_image

_LEAST_MIN_HEIGHT = 0.1
"""In metres; no canopy model tells lower trees from the ground."""
# Heights over the first are plants. If most of them are under the lowest tree, it is too high.
_LOWEST_PLANT, _MOSTLY = 0.5, 0.8
_LEAFY_INDEX, _CLOSED_CANOPY = 0.5, 0.5


@dataclass(frozen=True)
class Source:
    """Where no ground shows in a surface model, its heights are only a relief, and not real."""

    rasters: Rasters
    are_heights_real: bool


def survey_source(
    scene: Scene,
    kind: Kind | None,
    heights: Scene | None,
    bands: Sequence[str],
    min_height: float,
    true_scale: bool,
    progress: Progress,
) -> Source | None:
    """Return None if the scene has no data. The arguments are those of `plan_crowns`."""
    if not bands:  # Whoever names the bands has read the file, and mended its fill and register.
        scene = WithoutFill(scene, find_fills(scene, progress))
        if shifts := find_band_shifts(scene, progress):
            scene = Registered(scene, shifts)
    if not (patches := sample_patches(scene, progress.part(0, 0.2))):
        return None
    if kind is None:
        kind = detect_kind(patches, scene, progress)
        progress.info(_kind_message(kind))
    colours, lowest = None, max(min_height, _LEAST_MIN_HEIGHT)
    if kind is Kind.IMAGE:
        colours = Colours.of(scene, _roles(patches, bands), patches)
        if heights is None:
            _warn_if_closed_index(colours, patches, progress)
            return Source(Rasters(colours, true_scale=true_scale), False)
        if not (patches := sample_patches(heights, progress.part(0.2, 0.3))):
            message = tr("The heights hold no data on the image; check the CRS of both.")
            raise CrownwiseError(about("heights", message))
        kind = _kind_of_heights(patches, heights, progress)
    elif heights is not None:
        message = tr("The first raster holds heights already. Give more only with an image.")
        raise CrownwiseError(about("heights", message))
    else:
        heights = scene

    if kind is Kind.ELEVATIONS and warn_if_terrain(heights, progress, lowest) and colours:
        progress.info(tr("Crowns are mapped from the image alone."))
        return Source(Rasters(colours, true_scale=true_scale), False)
    if colours and true_scale:
        heights = heights_on_image(colours, heights, patches, progress.part(0.3, 0.6))

    are_real = True
    if kind is Kind.ELEVATIONS:
        heights = above = heights_above_terrain(heights, progress.part(0.6, 1))
        if not (are_real := above.trusted):
            progress.info(tr("Too little ground shows, so crowns get no height."))
    elif true_scale:
        warn_if_too_tall(patches, progress)
        _warn_if_too_low(patches, lowest, progress)
    if are_real:
        progress.info(tr("Trees start at {height:g} m.").format(height=lowest))
    return Source(Rasters(colours, heights, lowest, true_scale or colours is None), are_real)


def _kind_of_heights(patches: list[np.ndarray], heights: Scene, progress: Progress) -> Kind:
    if heights.n_bands >= 3:
        message = tr("The heights have {count} bands, like an image. Give a canopy height model.")
        raise CrownwiseError(about("heights", message.format(count=heights.n_bands)))
    first_bands = [patch[:1] for patch in patches]
    kind = detect_kind(first_bands, heights, progress)
    if kind is Kind.IMAGE:  # Seedlings pass for reflectance, and whole metres for grey levels.
        is_low = fraction_role(known_values(first_bands))
        return Kind.HEIGHTS if is_low else Kind.ELEVATIONS
    return kind


def _roles(patches: list[np.ndarray], bands: Sequence[str]) -> tuple[str, ...]:
    count = len(patches[0])
    if bands:
        thirds = set(bands[:3]) - {RED, GREEN}
        is_colour = len(set(bands[:3])) == 3 and thirds in ({BLUE}, {NIR}, {RED_EDGE})
        if len(bands) > count or not (is_colour or tuple(bands) in ((GREY,), (INDEX,))):
            message = tr("The bands {bands} do not describe this image of {count} bands.")
            raise CrownwiseError(message.format(bands=", ".join(bands), count=count))
        return tuple(bands[:3])
    pixels = np.hstack([patch[:3, ~np.isnan(patch[0])] for patch in patches])
    return colour_roles(pixels) if count >= 3 else (fraction_role(pixels[0]) or GREY,)


def _warn_if_too_low(patches: list[np.ndarray], lowest: float, progress: Progress) -> None:
    heights = known_values([patch[0] for patch in patches])
    plants = heights[heights > _LOWEST_PLANT]
    if len(plants) > 0.01 * len(heights) and np.mean(plants < lowest) > _MOSTLY:
        message = tr(
            "Most of what grows here is under {height:g} m, and is left out. For young trees, "
            "lower the minimum height."
        )
        progress.warn(about("min_height", message.format(height=lowest)))


def _warn_if_closed_index(colours: Colours, patches: list[np.ndarray], progress: Progress) -> None:
    if colours.roles != (INDEX,):
        return
    index = known_values([patch[0] for patch in patches]) / colours.index_scale
    if np.mean(index > _LEAFY_INDEX) > _CLOSED_CANOPY:
        message = tr(
            "A vegetation index cannot part crowns that touch, and most of this one is leafy, so "
            "the count is unsure. Map the image that it was made from, or add heights."
        )
        progress.warn(message)


def _kind_message(kind: Kind) -> str:
    return {
        Kind.IMAGE: tr("The raster is read as an image."),
        Kind.HEIGHTS: tr("The raster is read as heights above the ground."),
        Kind.ELEVATIONS: tr("The raster is read as a surface model."),
    }[kind]
