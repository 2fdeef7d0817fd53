"""The two rasters, with the later one read along the axes of the earlier."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...core import CrownwiseError
from ...core.change.flights import REACHES, check_kinds
from ...core.crowns.mapping import CrownInput
from ...core.raster.alignment import Alignment
from ...core.runtime.text import tr
from ..crowns import planning, raster_kind
from ..io.inputs import Inputs
from ..io.rasters.regridding import Regridded
from ..io.rasters.scene import RasterScene


@dataclass(frozen=True)
class FlightInput:
    """`scene` is the earlier raster, and the next three are as `compare_scenes` takes them.

    `rounding` is the x and y, in metres, by which reading whole pixels has moved the later one.
    """

    scene: RasterScene
    before: CrownInput
    after: CrownInput
    border: int
    later_name: str
    rounding: np.ndarray

    def shift_of(self, alignment: Alignment) -> tuple[float, float]:
        """Return the metres that the later flight lies east and north of the earlier."""
        pixels = (alignment.shift.mean + self.rounding * alignment.found) / self.scene.pixel_size
        east, north = self.scene.frame.north_up().points_to_map(pixels)[0].round(2) + 0.0
        return float(east), float(north)

    def describe(self, alignment: Alignment) -> str:
        if not alignment.found:
            return ""
        east, north = self.shift_of(alignment)
        message = tr(
            "{after} lies {east:+.2f} m east and {north:+.2f} m north of {before}, and is moved "
            "onto it."
        )
        text = message.format(after=self.later_name, before=self.scene.name, east=east, north=north)
        if variation := alignment.shift.variation:
            drift = tr("Over the area, the shift varies by up to {variation:.2f} m.")
            return f"{text} {drift.format(variation=variation)}"
        return text


def read_flights(inputs: Inputs) -> FlightInput:
    sources = [inputs.raster_layer(name).source() for name in ("BEFORE", "AFTER")]
    if _are_one_file(*sources):
        message = tr(
            "The same file, {name}, is given as both flights. Choose the later flight too."
        )
        raise CrownwiseError(message.format(name=Path(sources[0]).name))
    kind = raster_kind.chosen(inputs)
    first, second = planning.read_bands(inputs, kind, "BEFORE"), inputs.bands("AFTER", kind)
    scene, later = first.scene, second.scene
    check_kinds(not first.are_heights, not second.are_heights, scene.name, later.name)
    step = later.pixel_size / scene.pixel_size
    step = 1 if math.isclose(step, 1, rel_tol=0.005) else step
    border = math.ceil(REACHES[-1] / (step * scene.pixel_size))
    frame = scene.frame.of_cells((-border * step, -border * step), step)
    rows, columns = (math.ceil(side / step - 1e-6) + 2 * border for side in scene.shape)
    moved, by = Regridded(later, frame, (rows, columns), step * scene.pixel_size).snapped()
    before = planning.read_crown_input(inputs, first, scene)
    after = planning.read_crown_input(inputs, second, moved, model=before.model)
    after = replace(after, true_scale=before.true_scale)
    return FlightInput(scene, before, after, border, later.name, by * moved.pixel_size)


def _are_one_file(first: str, second: str) -> bool:
    try:
        return first == second or Path(first).samefile(second)
    except OSError:  # Not every source of GDAL's is a file.
        return False
