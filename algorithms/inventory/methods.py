"""An inventory's method in sentences, for the log and the report."""

from __future__ import annotations

import numpy as np

from ...core.inventory import Inventory
from ...core.inventory.allometry import FEWEST_MATCHES
from ...core.runtime.text import tr
from .reading import InventoryInput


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
            "Figures per hectare leave out ground that is known to have no data. Top height is the "
            "mean of the 100 tallest trees per hectare."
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
