"""The parameters that say where the published method stops merging."""

from __future__ import annotations

from typing import Any

from ...core import CrownwiseError
from ...core.crowns import Termination
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.inputs import Inputs

# The options of PARAMETER and DENOMINATOR: the paper's names, and the hierarchy's fields.
PARAMETERS = {
    "A_merge": ("a_merge", None),
    "LW_ratio / A_cumulative": ("lw_ratio", "a_cumul"),
    "LW_ratio": ("lw_ratio", None),
    "N_pix": ("n_pix", None),
    "N_edge": ("n_edge", None),
    "A_cumulative": ("a_cumul", None),
}
DENOMINATORS = {name: field for name, (field, below) in PARAMETERS.items() if not below}
EQUATIONS = 4, 3


def parameter_name(termination: Termination) -> str:
    names = {field: name for name, field in DENOMINATORS.items()}
    fields = termination.parameter, termination.denominator
    return " / ".join(names[field] for field in fields if field)


def termination_parameters() -> list[Any]:
    return [
        p.advanced(
            p.choice(
                "PARAMETER",
                tr("Parameter to watch"),
                list(PARAMETERS),
                tr(
                    "Merging stops where this jumps. A_merge is the valley area of one merge, "
                    "LW_ratio its length over its width, and A_cumulative that of all a group's "
                    "merges. N_pix and N_edge are the area and the edge of a group's ISOLs."
                ),
            )
        ),
        p.advanced(
            p.choice(
                "DENOMINATOR",
                tr("Divide it by"),
                [tr("Nothing"), *DENOMINATORS],
                tr("Watch the ratio of two parameters."),
            )
        ),
        p.advanced(
            p.choice(
                "EQUATION",
                tr("Rate of change"),
                [
                    tr("Per step of the path (equation 4)"),
                    tr("Per merge in the scene (equation 3)"),
                ],
                tr("The paper's results use equation 4."),
            )
        ),
        p.advanced(
            p.number(
                "SIGNIFICANCE",
                tr("Significance in percent"),
                25,
                tr(
                    "The share of the merges with a break that are undone. More gives smaller "
                    "groups."
                ),
                most=100,
            )
        ),
        p.advanced(
            p.number(
                "THRESHOLD",
                tr("Threshold on the breaks"),
                None,
                tr("If set, it replaces the significance: merges with more breaks are undone."),
                whole=True,
            )
        ),
    ]


def read_termination(inputs: Inputs) -> Termination:
    name, (parameter, denominator) = list(PARAMETERS.items())[inputs.choice("PARAMETER")]
    if chosen := inputs.choice("DENOMINATOR"):
        divisor, field = list(DENOMINATORS.items())[chosen - 1]
        if field == parameter or denominator not in (None, field):
            message = tr(
                "{parameter} cannot be divided by {divisor}; choose two different single ones."
            )
            raise CrownwiseError(message.format(parameter=name, divisor=divisor))
        denominator = field
    return Termination(
        parameter,
        denominator,
        EQUATIONS[inputs.choice("EQUATION")],
        inputs.number("SIGNIFICANCE") / 100,
        inputs.integer("THRESHOLD") if inputs.given("THRESHOLD") else None,
    )
