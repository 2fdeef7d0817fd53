"""The parameters that the counting algorithms share, and their values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterField

from ...core import CrownwiseError
from ...core.counting.classification.discriminant import LINEAR, QUADRATIC
from ...core.counting.classification.strategy import Strategy, parse_priors, parse_stages
from ...core.counting.clustering.clusters import ZAHN, Inconsistency
from ...core.counting.clustering.verdicts import ALL_MEASURES
from ...core.counting.training import Training, find_class
from ...core.runtime.text import listed, tr
from ...core.trees.names import class_name
from .. import parameters as p
from ..io.frame import Frame
from ..io.inputs import Inputs
from ..io.rasters.scene import RasterScene

_MOST_CLASSES = 250


def field(
    name: str, label: str, layer: str, hint: str, *, optional: bool, default: str | None = None
) -> Any:
    return p.explained(
        QgsProcessingParameterField(name, label, default, layer, optional=optional), hint
    )


def training_parameters(hint: str, *, usual_field: str | None = None) -> list[Any]:
    named = tr("The field that holds each sample's class, as a name or a number.")
    return [
        p.features("TRAINING", tr("Samples"), [p.TABLE], hint, optional=True),
        field(
            "CLASS_FIELD", tr("Class field"), "TRAINING", named, optional=True, default=usual_field
        ),
    ]


def read_training(inputs: Inputs, frame: Frame) -> Training:
    if not inputs.text("CLASS_FIELD"):
        raise CrownwiseError(tr("Choose the field that holds the samples' classes."))
    layer = inputs.features("TRAINING", frame)
    if not len(layer):
        message = tr("{layer} has no samples, or none is selected. Add some, or run without it.")
        raise CrownwiseError(message.format(layer=layer.name))
    names = layer.column(inputs.text("CLASS_FIELD"))
    named = [name is not None and bool(class_name(name)) for name in names]
    if not any(named):
        message = tr("{layer} has no sample with a class in the field '{field}'.")
        raise CrownwiseError(message.format(layer=layer.name, field=inputs.text("CLASS_FIELD")))
    if unnamed := [id_ for id_, has_name in zip(layer.ids, named) if not has_name]:
        message = tr("{layer}: samples with no class were left out (features {ids}).")
        inputs.progress.warn(message.format(layer=layer.name, ids=listed(unnamed)))
    kept = [index for index, has_name in enumerate(named) if has_name]
    training = Training.named([layer.geometries[i] for i in kept], [names[i] for i in kept])
    if len(training.classes) > _MOST_CLASSES:
        message = tr("The field '{field}' holds {count} classes; is it the class field?")
        raise CrownwiseError(
            message.format(field=inputs.text("CLASS_FIELD"), count=len(training.classes))
        )
    return training


def read_target(inputs: Inputs, training: Training) -> int:
    if not inputs.text("TARGET_CLASS").strip():
        message = tr("Give the class to count (TARGET_CLASS); the classes are: {classes}.")
        raise CrownwiseError(message.format(classes=", ".join(training.classes)))
    try:
        return find_class(training.classes, inputs.text("TARGET_CLASS"))
    except CrownwiseError as error:
        question = tr("Is '{field}' the class field?").format(field=inputs.text("CLASS_FIELD"))
        raise CrownwiseError(f"{error} {question}") from None


def bands_parameter() -> Any:
    return p.bands(hint=tr("If not set: every band but transparency."))


def chosen_bands(inputs: Inputs, scene: RasterScene) -> RasterScene:
    numbers = inputs.band_numbers()
    return scene.with_bands(numbers) if numbers else scene


def strategy_parameters() -> list[Any]:
    return [
        p.choice(
            "DISCRIMINANT",
            tr("Discriminant"),
            [tr("Quadratic"), tr("Linear")],
            tr("Quadratic gives each class its own spread. Linear needs fewer samples."),
        ),
        p.choice(
            "PRIORS",
            tr("Priors"),
            [tr("Equal"), tr("Proportional to the samples' pixels")],
            tr("How likely each class is before a pixel is seen. Equal priors miss the least."),
        ),
        p.text(
            "PRIOR_WEIGHTS",
            tr("Given priors"),
            tr("A weight for every class, in place of the above: tree = 1; soil = 4"),
        ),
        p.text(
            "STAGES",
            tr("Pooled classes and stages"),
            tr(
                "| parts groups, + pools classes, * is the rest, and ; starts a stage that parts "
                "a pooled group. A stage's own bands follow @, with d for an optical density, and "
                "its own priors follow =, as equal, proportional or weights: "
                "lake + road | * @ d1; tree | hedge | * @ 1, 3 = 1 : 1 : 8"
            ),
        ),
        p.flag(
            "SELECT_BANDS",
            tr("Keep only the bands that help"),
            False,
            tr("Each stage takes bands one by one, for as long as they part its groups better."),
        ),
        p.added_later(
            p.choice(
                "VARIABLES",
                tr("Variables"),
                [tr("Band values"), tr("Optical densities"), tr("Both")],
                tr(
                    "A density is minus the logarithm of a value. It can suit classes that lie "
                    "in both sun and shade. The report compares the two."
                ),
            )
        ),
    ]


def read_strategy(inputs: Inputs, classes: Sequence[str]) -> Strategy:
    weights = inputs.text("PRIOR_WEIGHTS").strip()
    return Strategy(
        splits=parse_stages(inputs.text("STAGES"), classes),
        pooling=(QUADRATIC, LINEAR)[inputs.choice("DISCRIMINANT")],
        proportional=inputs.choice("PRIORS") == 1,
        priors=parse_priors(weights, classes) if weights else (),
        selects_bands=inputs.flag("SELECT_BANDS"),
        variables=inputs.choice("VARIABLES"),
    )


def measure_names() -> list[str]:
    return [tr("Size"), tr("Diameter"), tr("Mean edge length"), tr("Deviation of edge lengths")]


def measures_parameter() -> Any:
    measures = QgsProcessingParameterEnum(
        "MEASURES", tr("Cluster measures"), measure_names(), True, list(ALL_MEASURES), True
    )
    hint = tr(
        "What the discriminant judges clusters by. Gleason's result used the first three. "
        "The report compares the choices."
    )
    return p.explained(measures, hint)


def read_measures(inputs: Inputs) -> tuple[int, ...]:
    """None chosen means all."""
    chosen = inputs.algorithm.parameterAsEnums(inputs.parameters, "MEASURES", inputs.context)
    return tuple(sorted(set(chosen))) or ALL_MEASURES


def rule_parameters() -> list[Any]:
    return [
        p.number(
            "DEPTH",
            tr("Neighbourhood depth (δ)"),
            ZAHN.depth,
            tr("An edge is compared with the edges up to this many steps from each of its ends."),
            least=1,
            most=50,
            whole=True,
        ),
        p.number(
            "DEVIATIONS",
            tr("Standard deviations (ST)"),
            ZAHN.deviations,
            tr("To be cut, an edge is this many deviations longer than their mean."),
        ),
        p.number(
            "FACTOR",
            tr("Length factor (FT)"),
            ZAHN.factor,
            tr("It is also longer than this times their mean. Lower values give more clusters."),
            least=1,
        ),
    ]


def read_rule(inputs: Inputs) -> Inconsistency:
    return Inconsistency(
        inputs.integer("DEPTH"), inputs.number("DEVIATIONS"), inputs.number("FACTOR")
    )
