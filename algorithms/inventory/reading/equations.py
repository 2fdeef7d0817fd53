"""The user's equations of volume and biomass."""

from __future__ import annotations

import re
from contextlib import suppress

import numpy as np
from qgis.core import QgsExpression

from ....core import CrownwiseError, Progress
from ....core.inventory import ClassEquations, Equations
from ....core.inventory.equations.species import conifer_share
from ....core.runtime.text import tr
from ...io.field.columns import CLASS, SPECIES, Measure, folded, text_of
from ...io.inputs import Inputs
from .class_tables import read_class_table, refuse_repeats
from .expression import STEM_NAMES, Expression

_VOLUME = Measure("volume vol v equation expression formula", "m stem")
_BIOMASS = Measure("biomass agb", "kg equation expression formula")
_FORM = Measure("form formfactor f ff formzahl", "factor")
_DENSITY = Measure("density wd", "wood basic t m g cm kg")
_KIND = Measure("type kind conifer")
_POWER_LAW = "a * dbh ^ b * height ^ c"
_LEFT_SIDE = re.compile(r"^(?:v|vol|volume|b|agb|biomass)?\s*=", re.IGNORECASE)
_FLAGS = {"1": 1.0, "yes": 1.0, "true": 1.0, "0": 0.0, "no": 0.0, "false": 0.0}


def read_equations(inputs: Inputs) -> Equations:
    """A row of EQUATIONS comes before VOLUME, and that before FORM_FACTOR."""
    text = inputs.text("VOLUME").strip()  # As an expression, QGIS drops an invalid one in silence.
    quiet = Progress(is_cancelled=inputs.progress.is_cancelled)
    by_class: dict[str, ClassEquations] = {}
    if inputs.given("EQUATIONS"):
        used = {name.lower() for name in QgsExpression(text).referencedColumns()}
        text, with_coefficients = ("", text) if used - {*STEM_NAMES} else (text, "")
        by_class = _by_class(inputs, with_coefficients, quiet)
    general = ClassEquations(
        Expression(text, quiet).checked("VOLUME") if text else None,
        form_factor=inputs.number("FORM_FACTOR"),
        wood_density=inputs.number("WOOD_DENSITY"),
    )
    return Equations(general, by_class)


def _by_class(inputs: Inputs, shared: str, progress: Progress) -> dict[str, ClassEquations]:
    """`shared` is a volume equation whose coefficients are in the table, or nothing."""
    advice = tr("Name a column species, and others volume, form_factor, or a, b and c.")
    columns, names = read_class_table(inputs, "EQUATIONS", [SPECIES, CLASS, _VOLUME], advice)
    refuse_repeats(columns, [folded(name) for name in names])
    titles = [title.lower() for title in columns.header]
    mass, form, density, kind = (
        next(iter(columns.named(each)), None) for each in (_BIOMASS, _FORM, _DENSITY, _KIND)
    )
    volume = next(iter(columns.named(_VOLUME)), None)
    numbers = {}
    for column, title in enumerate(titles):
        with suppress(CrownwiseError):
            numbers[title] = columns.numbers(column)
    if not shared and volume is None and {*"abc"} <= {*titles}:
        shared = _POWER_LAW
        numbers |= {name: columns.numbers(titles.index(name)) for name in "abc"}
        message = tr("The volume of the classes in {layer} is {text}.")
        inputs.progress.info(message.format(layer=columns.name, text=shared))
    if not shared and {volume, mass, form, density, kind} == {None}:
        message = tr("{layer} holds no equation.").format(layer=columns.name)
        raise CrownwiseError(f"{message} {advice}")

    def text(column: int | None, row: int) -> str:
        return "" if column is None else text_of(columns.cells[column][row])

    def values(column: int | None) -> np.ndarray:
        return np.full(len(names), np.nan) if column is None else columns.numbers(column)

    def equation(written: str, row: int) -> Expression | None:
        own = {name: float(v[row]) for name, v in numbers.items() if np.isfinite(v[row])}
        where = tr("Row {line} of {name}").format(line=columns.lines[row], name=columns.name)
        return (
            Expression(_LEFT_SIDE.sub("", written), progress, own).checked(where)
            if written
            else None
        )

    forms, densities = values(form), values(density)
    densities = np.where(densities > 10, densities / 1000, densities)  # From kg/m³.
    flags = _FLAGS if kind is not None and titles[kind] == "conifer" else {}
    return {
        name: ClassEquations(
            equation(text(volume, row) or ("" if forms[row] > 0 else shared), row),
            equation(text(mass, row), row),
            *(forms[row], densities[row]),
            flags.get(folded(text(kind, row)), conifer_share(text(kind, row))),
        )
        for row, name in enumerate(names)
    }
