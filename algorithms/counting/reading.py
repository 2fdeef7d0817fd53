"""The parameters of Count trees, read into the core's job."""

from __future__ import annotations

from dataclasses import replace

from ...core import Progress
from ...core.counting.methods import METHODS, CountJob
from ...core.crowns.mapping import CrownInput
from ...core.runtime.text import tr
from ..crowns import planning
from ..io.inputs import Inputs
from ..io.rasters.scene import RasterScene
from . import settings


def read_job(inputs: Inputs) -> tuple[RasterScene, CountJob]:
    method = METHODS[inputs.choice("METHOD")]
    return (_with_samples if inputs.given("TRAINING") else _without_samples)(inputs, method)


def _without_samples(inputs: Inputs, method: str) -> tuple[RasterScene, CountJob]:
    if name := inputs.text("TARGET_CLASS").strip():
        message = tr("There are no samples of '{name}', so trees of every kind are counted.")
        inputs.progress.warn(message.format(name=name))
    bands = planning.read_bands(inputs, None)
    image, given = bands.scene, planning.read_crown_input(inputs, bands, bands.scene)
    if not image.true_scale:
        message = tr(
            "{name} has no scale. It is taken for trees seen from above; to count fruit or "
            "anything else, give samples."
        )
        inputs.progress.warn(message.format(name=image.name))
    return image, CountJob(image, lambda _: given, method=method)


def _with_samples(inputs: Inputs, method: str) -> tuple[RasterScene, CountJob]:
    image = settings.chosen_bands(inputs, inputs.image("INPUT").colours_first())
    samples = settings.read_training(inputs, image.frame)
    target, model = settings.read_target(inputs, samples), planning.read_model(inputs)

    def read_crown_input(progress: Progress) -> CrownInput:
        own = replace(inputs, progress=progress)
        bands = own.bands("INPUT")
        return planning.read_crown_input(own, bands, bands.scene, model=model)

    diameter, has_model = inputs.number("CROWN_DIAMETER"), model is not None
    job = CountJob(
        image, read_crown_input, samples, target, diameter, method, image.true_scale, has_model
    )
    if method == "published":
        strategy, rule = settings.read_strategy(inputs, samples.classes), settings.read_rule(inputs)
        measures = settings.read_measures(inputs)
        job = replace(job, strategy=strategy, rule=rule, bands=image.bands, measures=measures)
    return image, job
