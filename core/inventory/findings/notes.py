"""Why a tree or a stand lacks a value, and what its values rest on."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...estimation import Basis
from ...runtime.text import tr

if TYPE_CHECKING:
    from ..inventory import Inventory

# Below this share of a stand with data, its totals are said to be of a part.
_NEARLY_WHOLE = 0.98


def tree_notes(result: Inventory) -> np.ndarray:
    """Return why each tree lacks a value, or None."""
    trees = result.trees
    lacks = {1: tr("no height"), 2: tr("no crown size"), 3: tr("no height or crown size")}
    texts: list[str | None] = [None] * 16
    for code in range(1, 16):
        said = [tr("Off the data, so not counted per hectare.")] * (code >> 3)
        if cause := lacks.get(code & 3):
            null = tr("No DBH or biomass: {cause}.") if code & 4 else tr("No biomass: {cause}.")
            said.append(null.format(cause=cause))
        texts[code] = " ".join(said)
    flags = np.isnan(trees.heights), np.isnan(trees.diameters), np.isnan(trees.dbh), ~trees.on_data
    return np.array(texts, object)[np.column_stack(flags) @ np.array([1, 2, 4, 8], np.int8)]


def stand_notes(result: Inventory, hectares: np.ndarray) -> list[list[str]]:
    """Return the notes of each stand, whose outline encloses `hectares`."""
    table, adjustment = result.table, result.adjustment
    has_trees = table.n_counted > 0
    rules = {
        tr("No cover or gaps: no crowns or canopy heights."): np.isnan(table.cover),
        tr("No trees are mapped."): ~has_trees,
        tr("No heights: most trees have none."): has_trees & np.isnan(table.mean_height),
        tr("No basal area: most trees have no DBH."): has_trees & np.isnan(table.basal_area),
        tr("No biomass: it needs heights and crown sizes."): has_trees & np.isnan(table.biomass),
        tr("No volume: it needs DBH and heights."): has_trees & np.isnan(table.volume),
        tr("Trees with no DBH count as average."): (table.n_unsized > 0) & (table.basal_area > 0),
        tr("Much of it lies beyond the mapped trees."): result.is_partly_mapped,
        tr("Totals are of the part with data."): table.hectares < _NEARLY_WHOLE * hectares,
    }
    if adjustment is None:
        rules[tr("Visible trees only: no field plots.")] = has_trees
    else:
        has = {name: np.isfinite(adjustment.estimates(name)[0]) for name in adjustment.field}
        is_adjusted, seen = has["stems"] | has["basal_area"], adjustment.stems.sample.mapped
        beyond = (table.density < seen.min(initial=np.inf)) | (table.density > seen.max(initial=0))
        bases = np.array([getattr(adjustment, name).bases for name in has])
        rules |= {
            tr("Not adjusted: no plot has mapped trees."): has_trees & ~is_adjusted,
            **{basis.note: (bases == basis).any(axis=0) for basis in Basis if basis.note},
            tr("No adjusted basal area: no field DBH."): is_adjusted & ~has["basal_area"],
            tr("No adjusted volume: no field DBH or heights."): is_adjusted & ~has["volume"],
            tr("Adjusted by plots elsewhere."): is_adjusted & (adjustment.n_plots == 0),
            tr("Denser or sparser than any plot."): is_adjusted & beyond & (len(seen) > 1),
        }
    return [
        [text for text, applies in rules.items() if applies[stand]]
        if area
        else [tr("Off the data.")]
        for stand, area in enumerate(table.hectares)
    ]


def visible_only() -> str:
    return tr(
        "Only the trees that can be seen from above are counted. Stems under the canopy are "
        "missing from every figure, and a closed forest can have several times as many. Field "
        "plots would correct this."
    )
