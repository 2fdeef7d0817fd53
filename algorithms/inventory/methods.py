"""An inventory's method in sentences, for the log and the report."""

from __future__ import annotations

import numpy as np

from ...core.estimation import Basis
from ...core.inventory import Inventory
from ...core.inventory.equations.allometry import FEWEST_MATCHES
from ...core.runtime.text import tr
from .reading import InventoryInput


def methods(forest: InventoryInput, result: Inventory) -> list[list[str]]:
    """Return the method in paragraphs of sentences, with each choice that was made."""
    parts = _canopy(forest, result), _trees(forest), _allometry(forest, result), _sampling(result)
    return [part for part in parts if part]


def _canopy(forest: InventoryInput, result: Inventory) -> list[str]:
    said = [tr("Figures per hectare leave out ground that is known to have no data.")]
    if forest.stands is None and forest.site.outline is None:
        said.append(tr("The area is the convex hull of the trees."))
    if forest.heights_name:
        message = tr("Cover is the ground under canopy of {height:g} m or more.")
        said.append(message.format(height=forest.rules.canopy_height))
    elif result.gaps is not None:
        said.append(tr("Cover is the ground under the crowns."))
    if result.gaps is not None:
        message = tr("Gaps are openings in the canopy of at least {area:g} m².")
        said.append(message.format(area=forest.rules.least_gap))
    return said


def _trees(forest: InventoryInput) -> list[str]:
    if (mapped := forest.mapped) is None:
        return []
    has_crowns = mapped.trees.crowns is not None
    said = [tr("The trees are those of {layer}.").format(layer=mapped.columns.name)]
    if has_crowns:
        said.append(tr("Each stands at its crown's centroid."))
    if mapped.height_field:
        said.append(
            tr("Heights are taken from the field {field}.").format(field=mapped.height_field)
        )
    elif forest.heights_name:
        message = tr("A tree's height is the highest of {raster} within 1 m of it.")
        if has_crowns:
            message = tr("A tree's height is the highest of {raster} in its crown.")
        said.append(message.format(raster=forest.heights_name))
    said.append(
        tr(
            "Top height is the mean of the 100 tallest trees per hectare. Mean DBH is that of the "
            "stem of mean basal area."
        )
    )
    return said


def _allometry(forest: InventoryInput, result: Inventory) -> list[str]:
    matches, said = result.calibration, []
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
    if len(matches.scatter) > 1:
        said.append(
            tr(
                "In the stock table and the distributions, a mapped tree is spread over the DBH "
                "that the matched stems show for its like, which keeps the thick stems."
            )
        )
    if np.isfinite(result.trees.biomass).any():
        said.append(
            tr(
                "Unless an equation was given, a mapped tree's biomass is that of Jucker et al. "
                "(2017), and a field stem's that of Chave et al. (2014)."
            )
        )
    return said


def _sampling(result: Inventory) -> list[str]:
    if result.adjustment is None or not result.is_adjusted:
        return []
    sample, curve = result.adjustment.stems.sample, result.adjustment.tally.curve
    message = tr(
        "The figures for all stems come from double sampling, with a {estimator} of field on "
        "mapped values (plots: {count:,}); a stand with 3 plots or more uses its own. The 95% "
        "intervals assume that the plots were placed without regard to the trees."
    )
    estimator = tr("regression") if sample.is_regression else tr("ratio")
    said = [message.format(estimator=estimator, count=result.adjustment.is_used.sum())]
    if Basis.BORROWED in result.adjustment.stems.bases:
        said.append(
            tr(
                "Those of the other stands also assume that they differ from the line no more "
                "than the stands with plots do."
            )
        )
    if curve is not None:
        message = tr(
            "A field stem with no height gets 1.3 + (DBH / ({a:.3g} + {b:.3g} DBH))² metres, moved "
            "to the level of its class and plot. The curve is fitted to {count:,} heights "
            "{source}, with a root mean square error of {error:.1f} m."
        )
        source = tr("of the plots' mapped trees") if curve.is_from_map else tr("from the field")
        said.append(message.format(source=source, **vars(curve)))
    return said
