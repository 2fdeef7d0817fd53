"""A trained classifier as versioned JSON."""

from __future__ import annotations

import json
from typing import Any

import numpy as np

from ...runtime.documents import parse_stored
from ...runtime.errors import CrownwiseError
from ...runtime.text import tr
from .classifier import Classifier, Stage
from .discriminant import Discriminant

FORMAT = "crownwise-classifier"
VERSION = 2


def classifier_to_json(classifier: Classifier) -> str:
    """Write the oldest version that holds the classifier, so that older releases can read it."""
    stages = [
        {
            "groups": stage.groups,
            "bands": stage.bands,
            **({"whites": stage.whites} if stage.whites else {}),
            "priors": stage.discriminant.priors.tolist(),
            "means": stage.discriminant.means.tolist(),
            "covariances": stage.discriminant.covariances.tolist(),
        }
        for stage in classifier.stages
    ]
    version = VERSION if any(stage.whites for stage in classifier.stages) else 1
    document = {"format": FORMAT, "version": version, "classes": classifier.classes}
    return json.dumps({**document, "stages": stages}, ensure_ascii=False, indent=1) + "\n"


def classifier_from_json(text: str | bytes, name: str) -> Classifier:
    """Read a classifier, whose `bands` are those that its stages use. `name` is for messages."""
    try:
        too_new = tr(
            "{name} is a classifier of version {version}, and this Crownwise reads up to "
            "version {known}. Update the plugin."
        )
        document = parse_stored(text, FORMAT, VERSION, name, too_new)
        classes = tuple(map(str, document["classes"]))
        stages = tuple(map(_stage, document["stages"]))
        _check_hierarchy(stages, len(classes))
    except (ValueError, KeyError, TypeError, OverflowError, np.linalg.LinAlgError) as error:
        message = tr(
            "{name} is not a classifier saved by Classify pixels, or it is damaged ({cause})."
        )
        raise CrownwiseError(message.format(name=name, cause=error)) from None
    return Classifier(classes, tuple(sorted({b for s in stages for b in s.bands})), stages)


def _stage(entry: dict[str, Any]) -> Stage:
    groups = tuple(tuple(sorted(map(int, group))) for group in entry["groups"])
    bands = tuple(map(int, entry["bands"]))
    whites = tuple(map(float, entry.get("whites", ())))
    if len(whites) not in (0, len(bands)) or not all(0 <= white < np.inf for white in whites):
        raise ValueError("whites")
    arrays = {}
    for rank, key in enumerate(("priors", "means", "covariances")):
        arrays[key] = np.array(entry[key], float)
        fits = arrays[key].shape == (len(groups), *[len(bands)] * rank)
        if not (fits and np.isfinite(arrays[key]).all()):
            raise ValueError(key)
    if (arrays["priors"] <= 0).any():
        raise ValueError("priors")
    np.linalg.cholesky(arrays["covariances"])
    return Stage(groups, bands, Discriminant(**arrays), whites)


def _check_hierarchy(stages: tuple[Stage, ...], n_classes: int) -> None:
    pools = [tuple(range(n_classes))]
    for stage in stages:
        if stage.pool not in pools or len(stage.groups) < 2 or not all(stage.groups):
            raise ValueError("groups")
        pools.remove(stage.pool)
        pools.extend(stage.groups)
    if not stages:
        raise ValueError("stages")
