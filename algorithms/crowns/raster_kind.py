"""The parameter that overrules the guess of what a raster holds."""

from __future__ import annotations

from typing import Any

from ...core.raster.survey import Kind
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.inputs import Inputs

_KINDS = None, Kind.IMAGE, Kind.HEIGHTS, Kind.ELEVATIONS


def parameter() -> Any:
    options = [
        tr("Tell from its values"),
        tr("An image"),
        tr("Heights above the ground, in metres"),
        tr("Surface elevations, in metres"),
    ]
    hint = tr("Set this if the log shows that one band was taken for the wrong thing.")
    return p.advanced(p.choice("RASTER_TYPE", tr("What the raster holds"), options, hint))


def chosen(inputs: Inputs) -> Kind | None:
    return _KINDS[inputs.choice("RASTER_TYPE")]
