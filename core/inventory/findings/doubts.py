"""The warnings of an inventory."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...runtime.advice import about
from ...runtime.text import listed, tr
from ..canopy.heights import odd_heights
from ..equations.species import name_key
from ..field.adjustment import PlotUse
from ..field.sample import FieldSample
from ..field.tally import Tally
from ..rules import InventoryRules
from ..stands import TreeList
from .plausibility import implausible_field, implausible_stands

if TYPE_CHECKING:
    from ..inventory import Inventory


class Names(NamedTuple):
    """What doubts call the stands and the plots. Those with no names are numbered from 1."""

    stands: Sequence[str] = ()
    plots: Sequence[str] = ()


def find_doubts(
    result: Inventory,
    xy: np.ndarray,
    spikes: np.ndarray,
    field: FieldSample,
    rules: InventoryRules,
    called: Names,
) -> list[str]:
    """Return the warnings for the trees at `xy`. `spikes` are heights that were passed over."""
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
    }
    plots = _named(called.plots, len(field.plots))
    if (adjustment := result.adjustment) is not None:
        use, tally = adjustment.use, adjustment.tally
        counts[tr("Field stems in no plot, which are not tallied: {count:,}.")] = (
            adjustment.n_strays
        )
        counts |= {
            tr("Field stems too thin for any circle, which are not tallied: {count:,}."): np.sum(
                (tally.per_hectare == 0) & (tally.counts > 0)
            ),
        }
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
    if len(unseen := names[result.is_partly_mapped & (table.hectares > 0)]):
        message = tr(
            "Stands that reach well beyond the mapped trees: {names}. That ground counts as "
            "treeless; if it was not mapped, give the area that was."
        )
        found.append(about("area", message.format(names=listed(unseen))))
    if (shared := table.hectares.sum() - result.exclusive.hectares.sum()) > 0:
        message = tr("Stands overlap on {area:,.2f} ha, which the whole area's figures count once.")
        found.append(message.format(area=shared))
    found += _height_doubts(trees.heights, spikes) + _class_doubts(result, rules)
    found += _adjustment_doubts(result)
    return found + implausible_field(result, field, plots) + implausible_stands(result, names)


def _named(names: Sequence[str], count: int) -> np.ndarray:
    return np.array(names[:count] or range(1, count + 1), object)


def _height_doubts(heights: np.ndarray, spikes: np.ndarray) -> list[str]:
    found = []
    if len(mended := np.flatnonzero(spikes > 0)):
        message = tr(
            "Spikes of up to {height:.0f} m in the canopy heights are passed over (trees {ids})."
        )
        found.append(message.format(height=spikes[mended].max(), ids=listed(mended + 1)))
    if len(odd := odd_heights(heights, sure=True)):
        message = tr(
            "Trees of up to {height:.0f} m are far taller than is likely here (trees {ids}). Look "
            "for wires, masts or cliffs, or heights in feet."
        )
        found.append(message.format(height=heights[odd].max(), ids=listed(odd + 1)))
    return found


def _class_doubts(result: Inventory, rules: InventoryRules) -> list[str]:
    trees, stock, found = result.trees, result.stock, list[str]()
    tables: list[TreeList | Tally] = [trees]
    if result.adjustment is not None:
        tables.append(result.adjustment.tally)
    codes = np.concatenate([np.unique(each.classes) for each in tables])
    failed = np.concatenate(
        [t.classes[np.isnan(t.volume) & (t.dbh > 0) & (t.heights > 0)] for t in tables]
    )

    def called(some: np.ndarray) -> list[str]:
        return [stock.names[code] or tr("no class") for code in np.unique(some).tolist()]

    keys = {name_key(name) for name in rules.equations.by_class}
    if keys and "" not in keys and not rules.equations.general.volume:
        lacking = [code for code in np.unique(codes) if name_key(stock.names[code]) not in keys]
        if lacking:
            message = tr("The table of equations has no row for: {names}.")
            found.append(
                about("equations", message.format(names=listed(called(np.array(lacking)))))
            )
    if len(failed):
        message = tr("The equation gives no volume for {count:,} stems of: {names}.")
        found.append(message.format(count=len(failed), names=listed(called(failed))))
    if rules.prices and (unpriced := (stock.unpriced > 0) & ~stock.is_dead).any():
        area = result.table.hectares[stock.stands]
        share = (area * stock.unpriced)[unpriced].sum() / np.nansum(area * stock.volume)
        message = tr("{share:.1%} of the volume has no price, and adds no value: {names}.")
        names = listed(called(stock.classes[unpriced]))
        found.append(about("prices", message.format(share=share, names=names)))
    return found


def _adjustment_doubts(result: Inventory) -> list[str]:
    if (adjustment := result.adjustment) is None:
        return []
    if not result.is_adjusted:
        return [tr("Nothing is adjusted, as no usable plot has mapped trees.")]
    if adjustment.is_used.sum() == 1:
        return [tr("One plot gives an adjustment, but no interval for it.")]
    value, low, _ = adjustment.estimates(
        "basal_area" if any(adjustment.basal_area.bases) else "stems"
    )
    if count := np.sum(np.isfinite(value) & np.isnan(low)):
        message = tr(
            "Stands with no interval, as the plots cannot show how far they are off: {count:,}. "
            "Three plots in a stand give it one."
        )
        return [message.format(count=count)]
    return []
