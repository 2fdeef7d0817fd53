"""What has to be said of an inventory: why a value is missing, what is in doubt, and the method."""

from __future__ import annotations

import numpy as np

from ...core.inventory import Inventory
from ...core.inventory.allometry import FEWEST_MATCHES, published_dbh
from ...core.inventory.plots import PlotUse
from ...core.runtime.text import tr
from ..io.layers.features import listed
from .reading import InventoryInput

_MOST_UNSEEN = 0.25
# The published curve is seldom out by half, and inches taken for centimetres are 0.39.
_LIKE_INCHES = 0.5


def tree_notes(result: Inventory) -> np.ndarray:
    """Return why each tree lacks a value, or None."""
    trees = result.trees
    lacks = {1: tr("no height"), 2: tr("no crown size"), 3: tr("no height or crown size")}
    texts: list[str | None] = [None] * 16
    for code in range(1, 16):
        said = [tr("Off the data, so not counted a hectare.")] * (code >> 3)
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
        value, low, _ = np.array(adjustment.stems.stands).reshape(-1, 3).T
        is_adjusted, seen = ~np.isnan(value), adjustment.stems.sample.mapped
        no_basal_area = np.isnan([each.value for each in adjustment.basal_area.stands])
        beyond = (table.density < seen.min(initial=np.inf)) | (table.density > seen.max(initial=0))
        rules |= {
            tr("Not adjusted: no plot has mapped trees."): has_trees & ~is_adjusted,
            tr("No interval: it takes two plots."): is_adjusted & np.isnan(low),
            tr("No adjusted basal area: no field DBH."): is_adjusted & no_basal_area,
            tr("Adjusted by plots elsewhere."): is_adjusted & (adjustment.n_plots == 0),
            tr("Denser or sparser than any plot."): is_adjusted & beyond & (len(seen) > 1),
        }
    return [
        [text for text, holds in rules.items() if holds[stand]] if area else [tr("Off the data.")]
        for stand, area in enumerate(table.hectares)
    ]


def visible_only() -> str:
    return tr(
        "Only the trees that can be seen from above are counted. Stems under the canopy are "
        "missing from every figure, and a closed forest can have several times as many. Field "
        "plots would correct this."
    )


def doubts(forest: InventoryInput, result: Inventory) -> list[str]:
    """Return the warnings for the log, which the report repeats."""
    trees, table, names = result.trees, result.table, np.array(forest.stand_names, object)
    names = names[: len(table.hectares)]
    xy = forest.mapped.trees.xy
    counts = {
        tr("Trees in no stand: {count:,}."): np.sum(trees.stands < 0),
        tr("Stands overlap, and a tree counts in each that holds it. Extra counts: {count:,}."): (
            table.n_trees.sum() - np.sum(trees.stands >= 0)
        ),
        tr("Trees in the very place of another, which may be duplicates: {count:,}."): (
            len(xy) - len(np.unique(xy @ [1, 1j]))
        ),
        tr("Trees off the data, which are listed but not counted a hectare: {count:,}."): (
            np.sum(~trees.on_data)
        ),
        tr("Trees with no height: {count:,}. Give canopy heights, or a field of heights."): (
            np.isnan(trees.heights).sum()
        ),
        tr("Trees lower than the lowest canopy, which may be no trees: {count:,}."): (
            np.sum(trees.heights < forest.rules.canopy_height)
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
        plots, use = np.array(forest.plot_names, object), adjustment.use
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
    found = (
        [] if len(xy) else [tr("{layer} has no trees.").format(layer=forest.mapped.columns.name)]
    )
    found += [text.format(count=int(count)) for text, count in counts.items() if count]
    found += [text.format(names=listed(some)) for text, some in lists.items() if len(some)]
    return found + _field_doubts(forest, result)


def _field_doubts(forest: InventoryInput, result: Inventory) -> list[str]:
    found, matches, trees = [], result.calibration, result.trees
    if result.adjustment is not None:
        if not result.is_adjusted:
            found.append(tr("Nothing is adjusted, as no usable plot has mapped trees."))
        elif len(result.adjustment.stems.sample.field) == 1:
            found.append(tr("One plot gives an adjustment, but no interval for it."))
    expected = published_dbh(trees.heights[matches.trees], trees.diameters[matches.trees])
    ratio = np.median(forest.field.stems.dbh[matches.stems] / expected) if len(expected) > 4 else 1
    if ratio < _LIKE_INCHES:
        message = tr("Field DBH is {share:.0%} of what the crowns suggest. Is it in inches?")
        found.append(message.format(share=ratio))
    return found


def methods(forest: InventoryInput, result: Inventory) -> list[str]:
    """Return the method in sentences, with each choice that was made."""
    mapped, rules = forest.mapped, forest.rules
    has_crowns = mapped.trees.crowns is not None
    said = [tr("The trees are those of {layer}.").format(layer=mapped.columns.name)]
    if has_crowns:
        said.append(
            tr("Each stands at its crown's centroid; cover is the ground under the crowns.")
        )
    elif forest.heights_name:
        message = tr("Cover is the ground under canopy of {height:g} m or more.")
        said.append(message.format(height=rules.canopy_height))
    if mapped.height_field:
        said.append(
            tr("Heights are taken from the field {field}.").format(field=mapped.height_field)
        )
    elif forest.heights_name:
        message = tr("A tree's height is the highest of {raster} within 1 m of it.")
        if has_crowns:
            message = tr("A tree's height is the highest of {raster} in its crown.")
        said.append(message.format(raster=forest.heights_name))
    if forest.stands is None and forest.site.outline is None:
        said.append(tr("The area is the convex hull of the trees."))
    said.append(
        tr(
            "Figures a hectare leave out ground that is known to have no data. Top height is the "
            "mean of the 100 tallest trees a hectare."
        )
    )
    if result.gaps is not None:
        message = tr("Gaps are openings in the canopy of at least {area:g} m².")
        said.append(message.format(area=rules.least_gap))
    return said + _allometry(forest, result) + _sampling(result)


def _allometry(forest: InventoryInput, result: Inventory) -> list[str]:
    matches, rules, said = result.calibration, forest.rules, []
    figures = {"count": len(matches.stems), "size": matches.size, "fewest": FEWEST_MATCHES}
    figures |= {"local": matches.local_error, "published": matches.published_error}
    if matches.curve is not None and matches.is_local:
        figures |= {"factor": matches.curve.factor, "exponent": matches.curve.exponent}
        said.append(
            tr(
                "DBH in cm is {factor:.3g} × ({size})^{exponent:.3f}, where H is height and CD "
                "crown diameter in metres, fitted to {count:,} field stems that match a tree. With "
                "each stem left out in turn, its root mean square error is {local:.1f} cm."
            )
        )
    elif np.isfinite(result.trees.dbh).any():
        said.append(tr("DBH follows from height and crown diameter, after Jucker et al. (2017)."))
    if np.isfinite(matches.published_error):
        said.append(tr("On the matched stems, the published curve errs by {published:.1f} cm."))
    if not matches.is_local and np.isfinite(forest.field.stems.dbh).any():
        if len(matches.stems) < FEWEST_MATCHES:
            said.append(tr("A local curve needs {fewest} stems that match a tree, not {count}."))
        else:
            said.append(tr("A local curve from {count:,} matched stems did no better."))
    said = [sentence.format(**figures) for sentence in said]
    if np.isfinite(result.trees.biomass).any():
        kinds: dict[float, str] = {0: tr("broadleaves"), 1: tr("conifers")}
        kind = kinds.get(rules.conifer_share, tr("half conifers and half broadleaves"))
        message = tr(
            "Biomass is dry mass above the ground, by the equation of Jucker et al. (2017) for "
            "{kind}; the field plots do not correct it."
        )
        said.append(
            message.format(kind=tr("each stand's mix") if len(rules.stand_shares) else kind)
        )
    return said


def _sampling(result: Inventory) -> list[str]:
    if result.adjustment is None or not result.is_adjusted:
        return []
    sample = result.adjustment.stems.sample
    message = tr(
        "Stems and basal area are adjusted by double sampling, with a {estimator} of field on "
        "mapped values (plots: {count:,}); a stand with 3 plots or more uses its own. The 95% "
        "intervals hold if the plots were placed without regard to the trees."
    )
    estimator = tr("regression") if sample.is_regression else tr("ratio")
    return [message.format(estimator=estimator, count=len(sample.field))]
