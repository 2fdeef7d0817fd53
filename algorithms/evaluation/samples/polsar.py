"""Fifteen crop fields as a four-look T3 matrix, with their true crops."""

from __future__ import annotations

from ....core.polsar.matrices import ELEMENTS
from ....core.polsar.pauli import PauliStretch
from ....core.polsar.pixels import usable_pixels
from ....core.polsar.simulation import simulate_farmland
from ....core.runtime.text import tr
from ... import styles
from .folder import SampleFolder, sample_frame

_PIXEL_SIZE = 10.0


def write(folder: SampleFolder, seed: int) -> None:
    farmland = simulate_farmland(seed=seed)
    frame = sample_frame(_PIXEL_SIZE, south=2000)
    for element, plane in zip(ELEMENTS[3], farmland.planes):
        folder.raster(f"polsar/T3/T{element}.tif", plane, frame)
    pixels = usable_pixels(farmland.planes)
    colours = PauliStretch.fitted(pixels.groups()).colours(pixels.planes)
    folder.raster("polsar/pauli.tif", colours.reshape(3, *farmland.crops.shape), frame)
    folder.raster("polsar/truth.tif", farmland.crops, frame)
    # Shown, it would dwarf the forests in the first view.
    folder.load("polsar/pauli.tif", tr("Sample farmland: radar image"), styles.unticked())
