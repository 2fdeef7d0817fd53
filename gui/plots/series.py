"""What the plots show along a path, by name and with units."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...algorithms.crowns.termination import parameter_name
from ...core.crowns import Termination
from ...core.crowns.review import Cut
from ...core.runtime.text import tr


class Series(NamedTuple):
    """`field` names the column of an export."""

    field: str
    title: str
    unit: str
    values: np.ndarray

    @property
    def meaning(self) -> str:
        return {
            "likeness": tr("The chance that a group is one whole crown"),
            "contrast": tr(
                "The evidence against a merge, in log odds: 0 is an even chance, 2 is about 7 to 1 "
                "against it, and -2 as much for it."
            ),
            "gain": tr("Above 0, the group makes a better crown as one than in parts."),
            "difference": tr("How much the parameter rises at each merge"),
            "cumul_max": tr("The largest rise so far. A merge that exceeds it is a break point."),
        }.get(self.field, "")


def path_series(cut: Cut, leaf: int | None) -> tuple[list[Series], np.ndarray]:
    """Return the three curves of a leaf, empty for None, and the steps that are marked on them.

    Those are the breaks, or in a cut by likeness the merges that gain.
    """
    curves = cut.curves(leaf or 0)
    shown = slice(0 if leaf is None else None)
    nodes, merging = curves.nodes[shown], cut.merging
    if cut.gains is not None and merging.likeness is not None:
        contrast = (
            np.full(len(nodes), np.nan) if merging.contrast is None else merging.contrast[nodes]
        )
        return [
            Series("likeness", tr("Likeness"), tr("chance"), merging.likeness[nodes]),
            Series("contrast", tr("Contrast"), tr("log odds"), contrast),
            Series("gain", tr("Gain"), tr("likeness"), cut.gains[nodes]),
        ], cut.gains[nodes] > 0
    termination = cut.rule.termination
    unit = _unit(termination)
    rate = (tr("{unit} / step") if termination.equation == 4 else tr("{unit} / merge")).format(
        unit=unit
    )
    return [
        Series("value", parameter_name(termination), unit, curves.values[shown]),
        Series("difference", tr("First difference"), rate, curves.differences[shown]),
        Series("cumul_max", tr("Cumulative maximum"), rate, curves.maxima[shown]),
    ], curves.is_break[shown]


def _unit(termination: Termination) -> str:
    """LW_ratio is a pure number, and the other four count pixels."""
    power = (termination.parameter != "lw_ratio") - (
        termination.denominator not in (None, "lw_ratio")
    )
    return {1: tr("px"), 0: tr("ratio"), -1: tr("1 / px")}[power]
