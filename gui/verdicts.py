"""The analyst's verdicts, kept in the project so that a review can go on another day."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
from qgis.core import QgsProject

from ..algorithms.io.isols.hierarchy_reader import StoredHierarchy
from ..core import CrownwiseError
from ..core.crowns.review import Verdicts
from ..core.text import tr

VERSION = 1
_ENTRY = "crownwise", "review"
_LISTS = {"accepted": True, "rejected": False}


def read_verdicts(project: QgsProject, hierarchy: StoredHierarchy) -> dict[int, bool]:
    try:
        own = _results(project).get(hierarchy.result_id, {})
        return {
            node: verdict
            for name, verdict in _LISTS.items()
            for node in np.flatnonzero(np.isin(hierarchy.node_ids, own.get(name, []))).tolist()
        }
    except (AttributeError, KeyError, TypeError, ValueError):
        raise CrownwiseError(
            tr("The review in this project cannot be read. Add the layers to a new project.")
        ) from None


def write_verdicts(project: QgsProject, hierarchy: StoredHierarchy, verdicts: Verdicts) -> None:
    own = {
        name: [int(hierarchy.node_ids[node]) for node in verdicts if verdicts[node] == verdict]
        for name, verdict in _LISTS.items()
    }
    results = {**_results(project), hierarchy.result_id: own}
    project.writeEntry(*_ENTRY, json.dumps({"version": VERSION, "results": results}))


def _results(project: QgsProject) -> dict[str, Any]:
    text, _ = project.readEntry(*_ENTRY)
    stored = json.loads(text) if text else {"version": VERSION, "results": {}}
    if stored["version"] > VERSION:
        raise CrownwiseError(tr("This project was reviewed in a newer Crownwise. Update it."))
    return stored["results"]
