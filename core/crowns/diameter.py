"""An estimate of the typical crown diameter, from the scale at which the canopy varies most."""

from __future__ import annotations

import numpy as np

from ..filters import smooth
from ..survey import known_values


def estimate_diameter(planes: list[np.ndarray], pixel_size: float) -> float:
    """Return a diameter in metres from sample planes of brightness or height."""
    diameters = np.geomspace(max(2.5, 3 * pixel_size), max(12, 6 * pixel_size), 8)
    energy = []
    for diameter in diameters:
        sigma = 0.2 * diameter / pixel_size
        bands = [smooth(p, sigma) - smooth(p, 1.6 * sigma) for p in planes]
        energy.append(np.abs(known_values(bands)).mean() / diameter**0.3)
    return float(diameters[np.argmax(energy)])
