"""The image or heights on whose evidence `mergeisols` merges."""

from __future__ import annotations

from ...core import CrownwiseError, Progress
from ...core.crowns.mapping import Plan
from ...core.runtime.text import tr
from ..io.inputs import Inputs
from ..io.isols.sources import Isols
from ..io.rasters.band_choice import Bands
from ..io.rasters.regridding import Regridded
from . import planning, raster_kind


def surface_raster(inputs: Inputs) -> Bands | None:
    return inputs.bands("SURFACE", raster_kind.chosen(inputs)) if inputs.given("SURFACE") else None


def surface_plan(
    inputs: Inputs, raster: Bands | None, isols: Isols, progress: Progress
) -> Plan | None:
    """Survey the raster on the ISOLs' pixels."""
    if raster is None:
        progress.warn(tr("With no image or heights, ISOLs are merged by their shapes alone."))
        return None
    scene, grid = raster.scene, isols.scene
    regridded = Regridded(scene, isols.frame, grid.shape, grid.pixel_size)
    plan = planning.read_plan(inputs, raster, regridded, progress)
    if plan is None:
        message = tr("{raster} has no data under {isols}; check the CRS of both.")
        raise CrownwiseError(message.format(raster=scene.name, isols=isols.name))
    return plan
