"""The rasters that Teach crowns learns from, each with its crowns, its area and its heights."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, cast

from shapely.geometry.base import BaseGeometry

from ...core import CrownwiseError, Progress
from ...core.crowns import CrownModel
from ...core.crowns.mapping import ByNetwork
from ...core.crowns.teaching import Site, TrainingCrowns
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.inputs import Inputs
from ..io.layers.features import POLYGONS
from ..io.rasters.scene import RasterScene
from . import planning, raster_kind

_FURTHER = {"CROWNS": "MORE_CROWNS", "AREA": "MORE_AREAS", "HEIGHTS": "MORE_HEIGHTS"}


def parameters() -> list[Any]:
    more = tr("Other rasters of the same kind. One model is taught on all of them.")
    each = tr("One for each further raster, in the same order. If not set, the first serves all.")
    bare = tr("Rasters with no tree at all, of what is taken for trees: crops, scrub or water.")
    return [
        p.layers("MORE_INPUTS", tr("Further rasters"), p.RASTERS, more),
        p.layers("MORE_CROWNS", tr("Crowns of the further rasters"), p.POLYGONS, each),
        p.layers("TREELESS", tr("Treeless rasters"), p.RASTERS, bare),
        p.advanced(p.layers("MORE_AREAS", tr("Areas of the further rasters"), p.POLYGONS, each)),
        p.advanced(p.layers("MORE_HEIGHTS", tr("Heights of the further rasters"), p.RASTERS, each)),
    ]


def read_sites(inputs: Inputs, model: CrownModel, progress: Progress) -> list[Site]:
    every = [(own, False) for own in (inputs, *_further(inputs))]
    bare = replace(inputs, parameters={**inputs.parameters, "HEIGHTS": None})
    every += [
        (bare.with_entry("INPUT", "TREELESS", n), True) for n in range(bare.count("TREELESS"))
    ]
    return [
        _site(own, is_treeless, model, progress.part(done / len(every), (done + 1) / len(every)))
        for done, (own, is_treeless) in enumerate(every)
    ]


def _further(inputs: Inputs) -> Iterator[Inputs]:
    """Yield inputs in which each further raster, and what goes with it, stands first."""
    count = inputs.count("MORE_INPUTS")
    for several in _FURTHER.values():
        if inputs.count(several) not in (0, count):
            message = tr(
                "{name} has {given} layers for {count} further rasters. Give one for each."
            )
            counts = {"given": inputs.count(several), "count": count}
            raise CrownwiseError(message.format(name=several, **counts))
    for place in range(count):
        own = inputs.with_entry("INPUT", "MORE_INPUTS", place)
        if inputs.count("MORE_CROWNS"):  # The first raster's area says nothing of other crowns.
            own = replace(own, parameters={**own.parameters, "AREA": None})
        for name, several in _FURTHER.items():
            own = own.with_entry(name, several, place) if inputs.count(several) else own
        yield own


def _site(inputs: Inputs, is_treeless: bool, model: CrownModel, progress: Progress) -> Site:
    bands = planning.read_bands(inputs, raster_kind.chosen(inputs))
    scene = bands.scene
    crowns, area = ([], []) if is_treeless else _labels(inputs, scene)
    training = TrainingCrowns.of(crowns, area, scene.shape, progress.part(0, 0.2))
    message = tr("{name}: {count:,} crowns of about {diameter:.3g} m, on {area:.3g} ha.")
    if not training.crowns:
        message = tr("{name}: no trees, on {area:.3g} ha.")
    facts = {
        "count": len(training.crowns),
        "diameter": training.diameter * scene.pixel_size,
        "area": training.area.area * scene.pixel_size**2 / 10_000,
    }
    progress.info(message.format(name=scene.name, **facts))
    given = planning.read_crown_input(inputs, bands, scene, model=model)
    if (plan := given.plan(progress.part(0.2, 1))) is None:
        raise CrownwiseError(tr("{name} holds nothing but nodata.").format(name=scene.name))
    return Site(cast(ByNetwork, plan.evidence), training, scene.name)


def _labels(inputs: Inputs, scene: RasterScene) -> tuple[list[BaseGeometry], list[BaseGeometry]]:
    """Only an area can say that a raster with no crown on it has no tree."""
    place = scene.frame, scene.shape, scene.name
    if not inputs.given("AREA"):
        return inputs.areas_on("CROWNS", *place).geometries, []
    crowns = inputs.features("CROWNS", scene.frame).of_kinds(POLYGONS).geometries
    return crowns, inputs.areas_on("AREA", *place).geometries
