"""An area-based model as versioned JSON."""

from __future__ import annotations

import json
import math
from typing import Any

from ..runtime.documents import parse_stored
from ..runtime.errors import CrownwiseError
from ..runtime.text import tr
from .model import AreaModel, Equation, Form

FORMAT = "crownwise-area-model"
VERSION = 1


def model_to_json(model: AreaModel) -> str:
    """Return the text of a model's file."""
    equation = model.equation
    document = {
        "format": FORMAT,
        "version": VERSION,
        "attribute": model.attribute,
        "form": equation.form.value,
        "intercept": equation.intercept,
        "slopes": equation.slopes,
        "factor": equation.factor,
        "ceiling": equation.ceiling if math.isfinite(equation.ceiling) else None,
        "zero_in_the_open": equation.is_zero_in_the_open,
        "ranges": equation.ranges,
        "cell_size": model.cell_size,
        "pixel_size": model.pixel_size,
        "n_plots": model.n_plots,
        "rmse": model.rmse,
    }
    return json.dumps(document, ensure_ascii=False, indent=1) + "\n"


def model_from_json(text: str | bytes, name: str = "JSON") -> AreaModel:
    """Read what `model_to_json` wrote. `name` is for messages."""
    try:
        too_new = tr(
            "{name} is an area-based model of version {version}, and this Crownwise reads up "
            "to version {known}. Update the plugin."
        )
        document = parse_stored(text, FORMAT, VERSION, name, too_new)
        cell_size, pixel_size, n_plots, rmse = (
            _number(document[key], key, 0) for key in ("cell_size", "pixel_size", "n_plots", "rmse")
        )
        if not cell_size:
            raise ValueError("cell_size")
        attribute, equation = str(document["attribute"]), _equation(document)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError) as error:
        message = tr("{name} is not a saved area-based model, or it is damaged ({cause}).")
        raise CrownwiseError(message.format(name=name, cause=error)) from None
    return AreaModel(attribute, equation, cell_size, pixel_size, int(n_plots), rmse)


def _equation(document: dict[str, Any]) -> Equation:
    slopes = {name: _number(slope, "slopes") for name, slope in document["slopes"].items()}
    ranges = {
        name: (_number(low, "ranges"), _number(high, "ranges", low))
        for name, (low, high) in document["ranges"].items()
    }
    if not slopes.keys() <= ranges.keys():
        raise ValueError("ranges")
    ceiling = document["ceiling"]
    return Equation(
        form=Form(document["form"]),
        intercept=_number(document["intercept"], "intercept"),
        slopes=slopes,
        ranges=ranges,
        factor=_number(document["factor"], "factor", 0),
        ceiling=math.inf if ceiling is None else _number(ceiling, "ceiling", 0),
        is_zero_in_the_open=bool(document["zero_in_the_open"]),
    )


def _number(value: Any, key: str, least: float = -math.inf) -> float:
    if not (isinstance(value, (int, float)) and math.isfinite(value) and value >= least):
        raise ValueError(key)
    return float(value)
