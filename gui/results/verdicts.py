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
from ...core.crowns.review import Rule, Verdicts, cut_again, stored_cut, with_verdict
from ...core.runtime.documents import parse_json
from ...core.runtime.text import tr

VERSION = 2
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
        cut = own.get("cut")
        rule = Rule(**{**cut, "termination": Termination(**cut["termination"])}) if cut else None
        return _from_version_1(hierarchy, verdicts, rule) if own.get(
            "version"
        ) == 1 else verdicts, rule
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
    """A result of version 1 is marked as such, since only its own tree can migrate it."""
    text, _ = project.readEntry(*_ENTRY)
    stored = parse_json(text) if text else {"version": VERSION, "results": {}}
    if stored["version"] > VERSION:
        raise CrownwiseError(tr("This project was reviewed in a newer Crownwise. Update it."))
    mark = {"version": 1} if stored["version"] == 1 else {}
    return {result: {**own, **mark} for result, own in stored["results"].items()}


def _from_version_1(
    hierarchy: StoredHierarchy, verdicts: Verdicts, rule: Rule | None
) -> dict[int, bool]:
    """There, a rejection undid every merge in its group, and left a single ISOL as it was.

    Only the verdicts on the groups of the cut in view applied, so those win any contradiction.
    """
    tree = hierarchy.merging.tree
    stored = stored_cut(hierarchy.merging, hierarchy.rule, np.ones(tree.n_leaves, bool))
    in_view = set(cut_again(stored, rule or stored.rule).nodes.tolist())
    migrated: dict[int, bool] = {}
    for node in sorted(verdicts, key=lambda node: (node in in_view, -node)):
        if verdicts[node]:
            migrated = with_verdict(tree, migrated, node, True)
        elif node >= tree.n_leaves:
            start = tree.starts[node]
            is_under = (tree.starts >= start) & (tree.starts < start + tree.sizes[node])
            for merge in np.flatnonzero((is_under & (tree.sizes > 1))[: node + 1]).tolist():
                migrated = with_verdict(tree, migrated, merge, False)
    return migrated
