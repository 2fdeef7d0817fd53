"""The analyst's verdicts and cut, kept in the project so that a review can go on another day."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import Any

import numpy as np
from qgis.core import QgsProject

from ...algorithms.io.isols.hierarchy_reader import StoredHierarchy
from ...core import CrownwiseError
from ...core.crowns import Termination
from ...core.crowns.review import Rule, Verdicts
from ...core.text import tr

VERSION = 1
_ENTRY = "crownwise", "review"
_LISTS = {"accepted": True, "rejected": False}


def read_review(
    project: QgsProject, hierarchy: StoredHierarchy
) -> tuple[dict[int, bool], Rule | None]:
    """Return the verdicts, and the rule of the cut in view if that was not the stored one."""
    try:
        own = _results(project).get(hierarchy.result_id, {})
        verdicts = {
            node: verdict
            for name, verdict in _LISTS.items()
            for node in np.flatnonzero(np.isin(hierarchy.node_ids, own.get(name, []))).tolist()
        }
        if not (cut := own.get("cut")):
            return verdicts, None
        return verdicts, Rule(**{**cut, "termination": Termination(**cut["termination"])})
    except (AttributeError, KeyError, TypeError, ValueError):
        raise CrownwiseError(
            tr("The review in this project cannot be read. Add the layers to a new project.")
        ) from None


def write_review(
    project: QgsProject, hierarchy: StoredHierarchy, verdicts: Verdicts, rule: Rule | None
) -> None:
    own: dict[str, Any] = {
        name: [int(hierarchy.node_ids[node]) for node in verdicts if verdicts[node] == verdict]
        for name, verdict in _LISTS.items()
    }
    own["cut"] = rule and asdict(rule)
    results = {**_results(project), hierarchy.result_id: own}
    project.writeEntry(*_ENTRY, json.dumps({"version": VERSION, "results": results}))


def _results(project: QgsProject) -> dict[str, Any]:
    text, _ = project.readEntry(*_ENTRY)
    stored = json.loads(text) if text else {"version": VERSION, "results": {}}
    if stored["version"] > VERSION:
        raise CrownwiseError(tr("This project was reviewed in a newer Crownwise. Update it."))
    return stored["results"]
