"""The analyst's verdicts and cut, kept in the project so that a review can go on another day."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any, Optional

import numpy as np
from qgis.core import QgsProject, QgsVectorLayer

from ...algorithms.io.isols.hierarchy_reader import StoredHierarchy
from ...core import CrownwiseError
from ...core.crowns import Termination
from ...core.crowns.review import Rule, Verdict, Verdicts, cut_again, stored_cut, with_verdict
from ...core.runtime.documents import parse_json
from ...core.runtime.text import tr

VERSION = 3
_ENTRY, _PROPERTY = ("crownwise", "review"), "crownwise/review"
_LISTS = {"accepted": Verdict.ACCEPTED, "rejected": Verdict.REJECTED, "no_tree": Verdict.NO_TREE}

StoredReview = tuple[dict[int, Verdict], Optional[Rule]]
"""The verdicts, and the rule of the cut in view if that was not the stored one."""


def read_review(project: QgsProject, hierarchy: StoredHierarchy) -> StoredReview:
    return _review(project.readEntry(*_ENTRY)[0], hierarchy)


def write_review(
    project: QgsProject, hierarchy: StoredHierarchy, verdicts: Verdicts, rule: Rule | None
) -> None:
    others = _results(project.readEntry(*_ENTRY)[0])
    project.writeEntry(*_ENTRY, _document(others, hierarchy, verdicts, rule))


def saved_review(crowns: QgsVectorLayer, hierarchy: StoredHierarchy) -> StoredReview | None:
    """Return the review as it was when the dock saved these crowns, if it did."""
    text = crowns.customProperty(_PROPERTY, "")
    with _readable():
        return _review(text, hierarchy) if hierarchy.result_id in _results(text) else None


def mark_saved(
    crowns: QgsVectorLayer, hierarchy: StoredHierarchy, verdicts: Verdicts, rule: Rule | None
) -> None:
    crowns.setCustomProperty(_PROPERTY, _document({}, hierarchy, verdicts, rule))


def lacks_verdicts(crowns: QgsVectorLayer, result: str, project: QgsProject) -> bool:
    """Tell whether the project has other verdicts on a result than these crowns were saved with."""
    texts = project.readEntry(*_ENTRY)[0], crowns.customProperty(_PROPERTY, "")
    with _readable():
        now, then = (_results(text).get(result, {}) for text in texts)
        return any(set(now.get(name, ())) != set(then.get(name, ())) for name in _LISTS)


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except (AttributeError, KeyError, TypeError, ValueError):
        raise CrownwiseError(
            tr("The review in this project cannot be read. Add the layers to a new project.")
        ) from None


def _review(text: str, hierarchy: StoredHierarchy) -> StoredReview:
    with _readable():
        own = _results(text).get(hierarchy.result_id, {})
        verdicts = {
            node: verdict
            for name, verdict in _LISTS.items()
            for node in np.flatnonzero(np.isin(hierarchy.node_ids, own.get(name, []))).tolist()
        }
        cut = own.get("cut")
        rule = Rule(**{**cut, "termination": Termination(**cut["termination"])}) if cut else None
        if own.get("version") == 1:
            verdicts = _from_version_1(hierarchy, verdicts, rule)
        return verdicts, rule


def _document(
    others: dict[str, Any], hierarchy: StoredHierarchy, verdicts: Verdicts, rule: Rule | None
) -> str:
    own: dict[str, Any] = {
        name: [int(hierarchy.node_ids[node]) for node in verdicts if verdicts[node] == verdict]
        for name, verdict in _LISTS.items()
    }
    own["cut"] = rule and asdict(rule)
    return json.dumps({"version": VERSION, "results": {**others, hierarchy.result_id: own}})


def _results(text: str) -> dict[str, Any]:
    """A result of version 1 is marked as such, since only its own tree can migrate it."""
    stored = parse_json(text) if text else {"version": VERSION, "results": {}}
    if stored["version"] > VERSION:
        raise CrownwiseError(tr("This project was reviewed in a newer Crownwise. Update it."))
    mark = {"version": 1} if stored["version"] == 1 else {}
    return {result: {**own, **mark} for result, own in stored["results"].items()}


def _from_version_1(
    hierarchy: StoredHierarchy, verdicts: Verdicts, rule: Rule | None
) -> dict[int, Verdict]:
    """There, a rejection undid every merge in its group, and left a single ISOL as it was.

    Only the verdicts on the groups of the cut in view applied, so those win any contradiction.
    """
    tree = hierarchy.merging.tree
    stored = stored_cut(hierarchy.merging, hierarchy.rule, np.ones(tree.n_leaves, bool))
    in_view = set(cut_again(stored, rule or stored.rule).nodes.tolist())
    migrated: dict[int, Verdict] = {}
    for node in sorted(verdicts, key=lambda node: (node in in_view, -node)):
        if verdicts[node]:
            migrated = with_verdict(tree, migrated, node, Verdict.ACCEPTED)
        elif node >= tree.n_leaves:
            start = tree.starts[node]
            is_under = (tree.starts >= start) & (tree.starts < start + tree.sizes[node])
            for merge in np.flatnonzero((is_under & (tree.sizes > 1))[: node + 1]).tolist():
                migrated = with_verdict(tree, migrated, merge, Verdict.REJECTED)
    return migrated
