"""What has to be said of an inventory: why a value is missing, and what is in doubt."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..estimation import Basis
from ..runtime.text import listed, tr
from .allometry import published_dbh
from .field import FieldSample
from .plots import PlotUse

if TYPE_CHECKING:
    from .inventory import Inventory, InventoryRules

_MOST_UNSEEN = 0.25
# The published curve is seldom out by half, and inches taken for centimetres are 0.39.
_LIKE_INCHES = 0.5


class Names(NamedTuple):
    """What doubts call the stands and the plots. Those with no names are numbered from 1."""

    stands: Sequence[str] = ()
    plots: Sequence[str] = ()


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
    return np.array(texts, object)[np.column_stack(flags) @ [1, 2, 4, 8]]


def stand_notes(result: Inventory) -> list[list[str]]:
    """Return for each stand why it lacks a value, and what its values rest on."""
    table, adjustment = result.table, result.adjustment
    has_trees = table.n_counted > 0
    rules = {
        tr("No cover or gaps: no crowns or canopy heights."): np.isnan(table.cover),
        tr("No trees are mapped."): ~has_trees,
        tr("No heights: most trees have none."): has_trees & np.isnan(table.mean_height),
        tr("No basal area: most trees have no DBH."): np.isnan(table.basal_area),
        tr("No biomass: it needs heights and crown sizes."): np.isnan(table.biomass),
        tr("Trees with no DBH count as average."): (table.n_unsized > 0) & (table.basal_area > 0),
        tr("Much of it lies beyond the mapped trees."): result.unseen > _MOST_UNSEEN,
    }
    if adjustment is None:
        rules[tr("Visible trees only: no field plots.")] = has_trees
    else:
        value, _, _ = np.array(adjustment.stems.stands).reshape(-1, 3).T
        is_adjusted, seen = ~np.isnan(value), adjustment.stems.sample.mapped
        no_basal_area = np.isnan([each.value for each in adjustment.basal_area.stands])
        beyond = (table.density < seen.min(initial=np.inf)) | (table.density > seen.max(initial=0))
        rules |= {
            tr("Not adjusted: no plot has mapped trees."): has_trees & ~is_adjusted,
            **{b.note: np.array(adjustment.stems.bases) == b for b in Basis if b.note},
            tr("No adjusted basal area: no field DBH."): is_adjusted & no_basal_area,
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


def find_doubts(
    result: Inventory, xy: np.ndarray, field: FieldSample, rules: InventoryRules, called: Names
) -> list[str]:
    """Return the warnings that the trees at `xy` and their inventory call for."""
    trees, table = result.trees, result.table
    names = _named(called.stands, len(table.hectares))
    counts = {
        tr("Trees in no stand: {count:,}."): np.sum(trees.stands < 0),
        tr("Stands overlap, and a tree counts in each that holds it. Extra counts: {count:,}."): (
            table.n_trees.sum() - np.sum(trees.stands >= 0)
        ),
        tr("Trees in the very place of another, which may be duplicates: {count:,}."): (
            len(xy) - len(np.unique(xy @ [1, 1j]))
        ),
        tr("Trees off the data, which are listed but not counted per hectare: {count:,}."): (
            np.sum(~trees.on_data)
        ),
        tr("Trees with no height: {count:,}. Give canopy heights, or a field of heights."): (
            np.isnan(trees.heights).sum()
        ),
        tr("Trees lower than the lowest canopy, which may be no trees: {count:,}."): (
            np.sum(trees.heights < rules.canopy_height)
        ),
        tr("Trees with no crown size: {count:,}. Give crowns, or a field of diameters."): (
            np.isnan(trees.diameters).sum()
        ),
    }
    lists = {
        tr("Stands that lie off the data, and have no figures: {names}."): names[
            table.hectares == 0
        ],
        tr(
            "Stands that reach well beyond the mapped trees: {names}. That ground counts as "
            "treeless; if it was not mapped, give the mapped area or canopy heights."
        ): names[(result.unseen > _MOST_UNSEEN) & (table.hectares > 0)],
    }
    if (adjustment := result.adjustment) is not None:
        plots, use = _named(called.plots, len(adjustment.use)), adjustment.use
        counts[tr("Field stems in no plot, which are not tallied: {count:,}.")] = (
            adjustment.n_strays
        )
        lists |= {
            tr("Plots left out, as they lie off the data: {names}."): (
                plots[use == PlotUse.OFF_THE_DATA]
            ),
            tr("Plots left out, as they have mapped trees but no stems: {names}."): (
                plots[use == PlotUse.UNVISITED]
            ),
            tr("Plots with no stems, which count as empty: {names}."): (
                plots[(use == PlotUse.USED) & (adjustment.n_stems == 0)]
            ),
        }
    found = [text.format(count=int(count)) for text, count in counts.items() if count]
    found += [text.format(names=listed(some)) for text, some in lists.items() if len(some)]
    return found + _field_doubts(field, result)


def _named(names: Sequence[str], count: int) -> np.ndarray:
    return np.array(names[:count] or range(1, count + 1), object)


def _field_doubts(field: FieldSample, result: Inventory) -> list[str]:
    found, matches, trees = [], result.calibration, result.trees
    if result.adjustment is not None:
        if not result.is_adjusted:
            found.append(tr("Nothing is adjusted, as no usable plot has mapped trees."))
        elif len(result.adjustment.stems.sample.field) == 1:
            found.append(tr("One plot gives an adjustment, but no interval for it."))
    expected = published_dbh(trees.heights[matches.trees], trees.diameters[matches.trees])
    ratio = np.median(field.stems.dbh[matches.stems] / expected) if len(expected) > 4 else 1
    if ratio < _LIKE_INCHES:
        message = tr("Field DBH is {share:.0%} of what the crowns suggest. Is it in inches?")
        found.append(message.format(share=ratio))
    return found
