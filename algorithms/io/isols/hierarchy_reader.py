"""A hierarchy table read back into a tree that can be cut again."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np
from qgis.core import QgsFeatureRequest, QgsFeatureSource

from ....core import CrownwiseError, Progress
from ....core.crowns import Merging, Termination
from ....core.crowns.published import PARAMETER_NAMES, Parameters
from ....core.crowns.review import Rule
from ....core.hierarchy import Hierarchy
from ....core.runtime.progress import SILENT
from ....core.runtime.text import tr
from .hierarchy_table import FIELDS, NODE_FIELDS, RESULT_FIELDS, VERSION, Settings


@dataclass(frozen=True)
class StoredHierarchy:
    """A table read back. Node i of the tree has the id `node_ids[i]`."""

    result_id: str
    settings: Settings
    node_ids: np.ndarray
    merging: Merging

    @property
    def rule(self) -> Rule:
        cost = None if self.merging.likeness is None else self.settings.cost
        return Rule(self.settings.termination, self.settings.min_isols, cost)

    def leaves(self, node_ids: np.ndarray) -> np.ndarray:
        """Return the leaves with these ids, and -1 for an id that no leaf has."""
        known = self.node_ids[: self.merging.tree.n_leaves]
        return np.where(np.isin(node_ids, known), np.searchsorted(known, node_ids), -1)


def result_of(source: QgsFeatureSource) -> str | None:
    """Return the result that a table or a layer of ISOLs belongs to, if it names one."""
    if source.fields().lookupField("result_id") < 0:
        return None
    first = next(source.getFeatures(_request().setLimit(1)), None)
    return (first["result_id"] or None) if first else None


def is_hierarchy(source: QgsFeatureSource) -> bool:
    """Tell a table, of any version, from other layers."""
    names = "node_id", "parent_id", "version", "result_id"
    return all(source.fields().lookupField(name) >= 0 for name in names)


def read_hierarchy(source: QgsFeatureSource, progress: Progress = SILENT) -> StoredHierarchy:
    """Read a layer or a Processing source, whose rows can be in any order."""
    name = source.sourceName()
    first = [feature.attributes() for feature in source.getFeatures(_request().setLimit(1))]
    if not first:
        raise CrownwiseError(tr("{name} has no rows.").format(name=name))
    try:
        _check_format(name, _columns(source, first))  # Before a wrong layer is read whole.
        table = _columns(source, first + _later_rows(source, first[0], progress))
        if any(result != table["result_id"][0] for result in table["result_id"]):
            message = tr("{name} holds several results; filter it to one result_id.")
            raise CrownwiseError(message.format(name=name))
        numbers = {field: _numbers(table[field]) for field in NODE_FIELDS}
        for field in (*PARAMETER_NAMES, "breaks", "trimmed"):
            if not np.isfinite(numbers[field]).all():
                raise ValueError(field)
        order, tree = _tree(name, numbers["node_id"], numbers["parent_id"])
        return _stored(tree, {field: values[order] for field, values in numbers.items()}, table)
    except (TypeError, ValueError) as error:
        message = tr("{name} has a value that cannot be read ({cause}); make the table again.")
        raise CrownwiseError(message.format(name=name, cause=error)) from None


def _request() -> QgsFeatureRequest:
    return QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)


def _columns(source: QgsFeatureSource, rows: list[list[Any]]) -> dict[str, list[Any]]:
    places = {field: source.fields().lookupField(field) for field in FIELDS}
    return {field: [row[place] for row in rows] for field, place in places.items() if place >= 0}


def _later_rows(source: QgsFeatureSource, first: list[Any], progress: Progress) -> list[list[Any]]:
    """Only the first row has the settings: a NULL takes PyQGIS far longer than a number."""
    fields, rows = source.fields(), []
    wanted = {*NODE_FIELDS, "result_id"}
    if first[fields.lookupField("method")] == "published":
        wanted -= {"contrast", "likeness"}
    places = [place for place in map(fields.lookupField, wanted) if place >= 0]
    for feature in islice(source.getFeatures(_request().setSubsetOfAttributes(places)), 1, None):
        progress.check()
        rows.append(feature.attributes())
    return rows


def _numbers(values: list[Any]) -> np.ndarray:
    """NULL is false, as is the empty text that stands for it in a CSV file."""
    return np.array(
        [value if value or isinstance(value, Real) else "nan" for value in values], object
    ).astype(float)


def _check_format(name: str, table: dict[str, list[Any]]) -> None:
    version = _numbers(table.get("version", [VERSION])[:1])[0]
    if version > VERSION:
        message = tr(
            "{name} has format {found:g}, and this Crownwise reads up to {known}. Update it."
        )
        raise CrownwiseError(message.format(name=name, found=version, known=VERSION))
    if missing := [field for field in FIELDS if field not in table]:
        message = tr("{name} is not a hierarchy table; it lacks the fields {fields}.")
        raise CrownwiseError(message.format(name=name, fields=", ".join(missing)))


def _tree(name: str, ids: np.ndarray, parent_ids: np.ndarray) -> tuple[np.ndarray, Hierarchy]:
    """Return the rows in the order of the tree's nodes, and the tree."""
    is_root = np.isnan(parent_ids)
    by_id = np.argsort(ids)
    broken = np.isnan(ids) | ~(is_root | (np.isin(parent_ids, ids) & (parent_ids > ids)))
    broken[by_id[1:]] |= np.diff(ids[by_id]) == 0
    if broken.any():
        raise CrownwiseError(
            tr(
                "Node {id:.0f} of {name} is repeated or has lost its parent. Clear any filter on "
                "the table, or make it again."
            ).format(id=ids[broken][0], name=name)
        )
    is_merge = np.isin(ids, parent_ids)
    order = np.lexsort((ids, is_merge))
    parent_rows = by_id[np.searchsorted(ids[by_id], np.where(is_root, ids, parent_ids))]
    return order, Hierarchy(np.argsort(order)[parent_rows[order]], int((~is_merge).sum()))


def _stored(
    tree: Hierarchy, numbers: dict[str, np.ndarray], table: dict[str, list[Any]]
) -> StoredHierarchy:
    first = {field: table[field][0] for field in RESULT_FIELDS}
    (significance, cost), threshold = (
        _numbers([first["signif"], first["cost"]]),
        int(first["threshold"]),
    )
    termination = Termination(first["parameter"], first["denom"] or None, int(first["equation"]))
    if not {termination.parameter, termination.denominator} <= {*PARAMETER_NAMES, None}:
        raise ValueError("parameter")
    if np.isnan(significance):
        termination = replace(termination, threshold=threshold)
    else:
        termination = replace(termination, significance=float(significance) / 100)
    contrast, likeness = (
        None if np.isnan(numbers[field]).all() else numbers[field]
        for field in ("contrast", "likeness")
    )
    return StoredHierarchy(
        first["result_id"],
        Settings(
            first["method"],
            termination,
            int(first["min_isols"]),
            float(first["pixel_m"]),
            None if np.isnan(cost) else float(cost),
        ),
        numbers["node_id"].astype(np.int64),
        Merging(
            tree,
            Parameters(*(numbers[field].astype(FIELDS[field]) for field in PARAMETER_NAMES)),
            numbers["breaks"].astype(np.int64),
            threshold,
            numbers["trimmed"] > 0,
            contrast,
            likeness,
        ),
    )
