"""A classification strategy: which classes are pooled or parted, in which order, on which bands."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...runtime.errors import CrownwiseError
from ...runtime.text import tr
from ...trees.names import class_key
from ..training import find_class
from .discriminant import QUADRATIC
from .variables import VALUES

Group = tuple[int, ...]
"""The indices of classes that count as one."""

_REST = "*"
_PRIOR_WORDS = {"equal": False, "proportional": True}


@dataclass(frozen=True)
class Split:
    """One stage: the groups that it tells apart, and what it has in place of the strategy's.

    `densities` are bands taken as optical densities, and `priors` has a weight for each group.
    """

    groups: tuple[Group, ...]
    bands: tuple[int, ...] = ()
    densities: tuple[int, ...] = ()
    priors: tuple[float, ...] = ()
    proportional: bool | None = None


@dataclass(frozen=True)
class Strategy:
    """With no `splits`, one stage parts every class.

    `priors` holds a weight for each class, and a pooled group has the sum of its classes'. With
    none, a stage's groups are equally likely, or as likely as their training pixels are many.
    `variables` says what is taken of each band: VALUES, DENSITIES or BOTH.
    """

    splits: tuple[Split, ...] = ()
    pooling: float = QUADRATIC
    proportional: bool = False
    priors: tuple[float, ...] = ()
    selects_bands: bool = False
    variables: int = VALUES

    def weights(self, split: Split, sizes: np.ndarray) -> np.ndarray:
        """Return a stage's priors, not yet summing to 1, from its groups' numbers of pixels."""
        if split.priors:
            return np.array(split.priors)
        if split.proportional is None and self.priors:
            return np.array([sum(self.priors[code] for code in group) for group in split.groups])
        proportional = self.proportional if split.proportional is None else split.proportional
        return sizes if proportional else np.ones(len(sizes))


def parse_stages(text: str, classes: Sequence[str]) -> tuple[Split, ...]:
    """Read stages such as "lake + road | * @ 1; tree | hedge | * @ 1, d3 = 1 : 1 : 8".

    Semicolons part stages and bars part groups; + pools classes, * is the rest, bands follow @, d
    marks a density, and priors follow =. Each stage after the first parts one group that an
    earlier stage left pooled.
    """
    pools: list[Group] = [tuple(range(len(classes)))]
    splits: list[Split] = []
    for stage in _fields(text.replace("\n", ";"), ";", classes):
        parting, *priors = _fields(stage, "=", classes) or [""]
        names, *bands = _fields(parting, "@", classes) or [""]
        words = [_fields(group, "+", classes) for group in _fields(names, "|", classes)]
        named = [find_class(classes, w) for group in words for w in group if w != _REST]
        pool = next((pool for pool in pools if named and set(named) <= set(pool)), ())
        rest = [code for code in pool if code not in named]
        groups = tuple(
            tuple(
                sorted(c for w in group for c in (rest if w == _REST else [find_class(classes, w)]))
            )
            for group in words
        )
        groups = tuple(group for group in groups if group)
        if len(groups) < 2 or sorted(code for group in groups for code in group) != list(pool):
            raise CrownwiseError(
                tr(
                    "The stage '{stage}' has to part one of these sets into two or more groups, "
                    "with each class once and * for the rest: {sets}."
                ).format(stage=stage, sets="; ".join(group_name(p, classes) for p in pools))
            )
        pools.remove(pool)
        pools.extend(groups)
        split = Split(groups, *_band_numbers(" ".join(bands), stage))
        splits.append(_with_priors(split, "=".join(priors), stage) if priors else split)
    return tuple(splits)


def parse_priors(text: str, classes: Sequence[str]) -> tuple[float, ...]:
    """Read weights such as "tree = 1; soil = 4"."""
    weights = np.zeros(len(classes))
    for entry in _fields(text, ";", classes):
        name, _, number = entry.rpartition("=")
        code = find_class(classes, name or entry)
        weights[code] = _number(number)
    for name, weight in zip(classes, weights):
        if not 0 < weight < np.inf:
            message = tr("The class '{name}' needs a prior above 0, as in: {name} = 0.3; …")
            raise CrownwiseError(message.format(name=name))
    return tuple(weights.tolist())


def group_name(group: Group, classes: Sequence[str]) -> str:
    return " + ".join(classes[code] for code in group)


def _fields(text: str, separator: str, classes: Sequence[str]) -> list[str]:
    """Split text at a separator, except where that is part of a class's name."""
    names = sorted((class_key(name) for name in classes if separator in name), key=len)
    pattern = "|".join([*map(re.escape, reversed(names)), f"[^{re.escape(separator)}]"])
    fields = re.findall(f"(?:{pattern})+", text, re.IGNORECASE)
    return [field.strip() for field in fields if field.strip()]


def _band_numbers(text: str, stage: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return the plain band numbers, and those marked as densities."""
    words = text.lower().replace(",", " ").split()
    if not all(word.removeprefix("d").isdecimal() for word in words):
        message = tr("In the stage '{stage}', only band numbers such as 2 or d2 may follow @.")
        raise CrownwiseError(message.format(stage=stage))
    plain = dict.fromkeys(int(word) for word in words if word[0] != "d")
    return tuple(plain), tuple(dict.fromkeys(int(word[1:]) for word in words if word[0] == "d"))


def _with_priors(split: Split, text: str, stage: str) -> Split:
    if text.lower() in _PRIOR_WORDS:
        return replace(split, proportional=_PRIOR_WORDS[text.lower()])
    weights = tuple(map(_number, text.split(":")))
    if len(weights) != len(split.groups) or not all(0 < weight < np.inf for weight in weights):
        message = tr(
            "The stage '{stage}' has to end in '= equal', '= proportional', or a weight above 0 "
            "for each of its {count} groups, such as '= {example}'."
        )
        example = " : ".join(str(n + 1) for n in range(len(split.groups)))
        raise CrownwiseError(message.format(stage=stage, count=len(split.groups), example=example))
    return replace(split, priors=weights)


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return np.nan
