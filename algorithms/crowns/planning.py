"""The parameters that the crown network's algorithms share, and the input that they describe."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsProcessingParameterFile
from shapely.geometry.base import BaseGeometry

from ...core import Scene
from ...core.crowns import CrownModel, Kind
from ...core.crowns.mapping import CrownInput
from ...core.raster.survey import LOWEST_TREE
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.inputs import Inputs
from ..io.rasters.band_choice import Bands
from ..io.rasters.regridding import from_corner_of
from . import raster_kind


def heights_parameter() -> Any:
    hint = tr(
        "A canopy height model or a surface model of the same place, on any grid. Crowns are then "
        "found from both, and get heights."
    )
    return p.raster("HEIGHTS", tr("Heights to go with an image"), hint, optional=True)


def min_height_parameter() -> Any:
    hint = tr("Where there are heights, nothing lower is a tree. Lower it for a young plantation.")
    label = tr("Minimum tree height in metres")
    return p.added_later(p.number("MIN_HEIGHT", label, LOWEST_TREE, hint))


def model_parameter() -> Any:
    label, pattern = tr("Taught model"), tr("Crown models (*.npz)")
    parameter = QgsProcessingParameterFile("MODEL", label, optional=True, fileFilter=pattern)
    return p.explained(parameter, tr("A file from Teach crowns. If not set, the shipped model."))


def read_bands(inputs: Inputs, kind: Kind | None, name: str = "INPUT") -> Bands:
    """Return a raster without a frame of nodata, which would shift the network's cells."""
    bands = inputs.bands(name, kind)
    return bands._replace(scene=bands.scene.trimmed(inputs.progress))


def read_model(inputs: Inputs) -> CrownModel | None:
    return CrownModel.from_bytes(*inputs.stored("MODEL")) if inputs.given("MODEL") else None


def read_crown_input(
    inputs: Inputs,
    bands: Bands,
    scene: Scene,
    examples: Sequence[BaseGeometry] = (),
    model: CrownModel | None = None,
) -> CrownInput:
    """Read all that goes with `scene`, which is that of `bands` masked or regridded."""
    has_min_height = inputs.algorithm.parameterDefinition("MIN_HEIGHT") is not None
    heights = inputs.image_or_heights("HEIGHTS") if inputs.given("HEIGHTS") else None
    return CrownInput(
        scene,
        inputs.number("CROWN_DIAMETER"),
        examples,
        raster_kind.chosen(inputs) if bands.are_heights else Kind.IMAGE,
        true_scale=bands.scene.true_scale,
        heights=heights and from_corner_of(bands.scene, heights),
        bands=bands.roles,
        min_height=inputs.number("MIN_HEIGHT") if has_min_height else LOWEST_TREE,
        model=model or read_model(inputs),
    )
