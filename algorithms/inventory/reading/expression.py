"""A QGIS expression as an equation of DBH, height and class."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qgis.core import QgsExpression, QgsExpressionContext, QgsExpressionContextScope, QgsFeature

from ....core import CrownwiseError, Progress
from ....core.runtime.text import listed, tr
from ...io.writing.layer_sink import qgis_fields

STEM_NAMES = {
    **dict.fromkeys(["dbh", "dbh_cm", "d"], 0),
    **dict.fromkeys(["height", "height_m", "h"], 1),
    **dict.fromkeys(["class", "species"], 2),
}
"""What an expression may call a stem's DBH (0), height (1) and class (2)."""


@dataclass(frozen=True)
class Expression:
    """A QGIS expression as an equation. It sees a stem's sizes and class, and `constants`."""

    text: str
    progress: Progress
    constants: Mapping[str, float] = field(default_factory=dict)

    def checked(self, where: str) -> Expression:
        parsed = QgsExpression(self.text)
        used = {name.lower() for name in parsed.referencedColumns() | parsed.referencedVariables()}
        if unknown := sorted(used - {*STEM_NAMES, *self.constants}):
            cause = tr("it may use dbh, height and class, but has no value for {names}")
            cause = cause.format(names=listed(unknown))
        elif parsed.hasParserError():
            cause = " ".join(parsed.parserErrorString().split())
        else:
            self(np.array([30.0]), np.array([20.0]), "")
            return self
        message = tr("{where}: '{text}' is no equation, as {cause}.")
        raise CrownwiseError(message.format(where=where, text=self.text, cause=cause))

    def __call__(self, dbh: np.ndarray, heights: np.ndarray, name: str) -> np.ndarray:
        parsed, scope = QgsExpression(self.text), QgsExpressionContextScope()
        sizes = dbh.tolist(), np.where(heights > 0, heights, np.array(None)).tolist()
        stems = *sizes, [name or None] * len(dbh)

        def column(key: str) -> list[Any]:
            return stems[STEM_NAMES[key]] if key in STEM_NAMES else [self.constants[key]] * len(dbh)

        columns = {key: column(key) for key in map(str.lower, parsed.referencedColumns())}
        variables = {key: column(key.lower()) for key in parsed.referencedVariables()}
        fields = qgis_fields({key: str if STEM_NAMES.get(key) == 2 else float for key in columns})
        context, feature = QgsExpressionContext(), QgsFeature(fields)
        context.appendScope(scope)
        context.setFields(fields)
        parsed.prepare(context)
        found = np.full(len(dbh), np.nan)
        for row in self.progress.each(range(len(dbh))):
            feature.setAttributes([values[row] for values in columns.values()])
            scope.setFeature(feature)
            for key, values in variables.items():
                scope.setVariable(key, values[row])
            value = parsed.evaluate(context)
            if isinstance(value, (int, float)):
                found[row] = value
            elif parsed.hasEvalError() or isinstance(value, str):
                cause = parsed.evalErrorString() or tr("it gives text")
                message = tr("'{text}' fails for a DBH of {dbh:.3g} cm: {cause}.")
                raise CrownwiseError(message.format(text=self.text, dbh=dbh[row], cause=cause))
        return np.where(np.isfinite(found), found, np.nan)
