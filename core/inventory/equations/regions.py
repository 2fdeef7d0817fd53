"""The regional DBH equations of Jucker et al. (2017), as the R package itcSegment lists them."""

from __future__ import annotations

from typing import NamedTuple

from ...runtime.text import tr


class Region(NamedTuple):
    """a and b of DBH = a (H·CD)^b. Some regions have no equation for conifers."""

    name: str
    broadleaves: tuple[float, float]
    conifers: tuple[float, float] | None = None


def regions() -> list[Region]:
    """Return the global equation, with its correction exp(0.056²/2) in a, and then the regions."""
    world = 0.557 * 1.00156923, 0.809
    return [
        Region(tr("Global"), world, world),
        Region(tr("Afrotropic, tropical forests"), (0.428, 0.821)),
        Region(tr("Afrotropic, woodlands and savannas"), (1.268, 0.75)),
        Region(tr("Australasia, temperate mixed forests"), (0.769, 0.811), (0.603, 0.891)),
        Region(tr("Australasia, woodlands and savannas"), (0.519, 0.89)),
        Region(tr("Indo-Malaya, tropical forests"), (0.486, 0.802)),
        Region(tr("Nearctic, boreal forests"), (0.286, 0.865), (0.815, 0.771)),
        Region(tr("Nearctic, temperate coniferous forests"), (0.343, 0.844), (0.589, 0.817)),
        Region(tr("Nearctic, temperate mixed forests"), (0.367, 0.887), (0.861, 0.755)),
        Region(tr("Nearctic, woodlands and savannas"), (0.617, 0.79), (1.133, 0.745)),
        Region(tr("Neotropic, tropical forests"), (0.591, 0.781)),
        Region(tr("Palearctic, boreal forests"), (0.467, 0.839), (1.43, 0.649)),
        Region(tr("Palearctic, temperate coniferous forests"), (0.273, 0.927), (0.974, 0.748)),
        Region(tr("Palearctic, temperate mixed forests"), (0.694, 0.73), (1.004, 0.73)),
        Region(tr("Palearctic, tropical forests"), (0.54, 0.791)),
        Region(tr("Palearctic, woodlands and savannas"), (0.91, 0.738), (1.373, 0.717)),
    ]
