"""What DBH, volume and biomass rest on, for the first page of a report."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...runtime.text import listed, tr
from ..equations.allometry import CARBON_SHARE
from ..equations.regions import regions
from ..equations.volume import ClassEquations
from ..rules import InventoryRules
from ..tree_list import KindSource

if TYPE_CHECKING:
    from ..inventory import Inventory


def find_assumptions(result: Inventory, rules: InventoryRules) -> list[str]:
    trees, names, said = result.trees, result.trees.class_names, []
    tallied = np.zeros(0, int)
    if result.adjustment is not None:
        tally = result.adjustment.tally
        tallied = tally.classes[np.isfinite(tally.volume)]
    codes = np.union1d(trees.classes[np.isfinite(trees.volume)], tallied).tolist()
    used = {code: rules.equations.of(names[code]) for code in codes}
    if np.isfinite(trees.dbh).any() and not result.calibration.is_local:
        region = regions()[rules.region]
        message = tr("The mapped trees' DBH is not measured, but follows the equation for {name}.")
        said.append(
            message.format(name=region.name)
            if rules.region
            else tr(
                "The mapped trees' DBH is not measured, but follows a global equation. That of a "
                "region can give half or twice the basal area."
            )
        )
        if region.conifers is None and trees.conifers.any():
            said.append(tr("That region has no equation for conifers, so they take the other."))
    said += _volume(list(used.values()))
    if np.isfinite(trees.biomass).any():
        said += _kinds(result, rules)
    plain = [used[code] for code in np.unique(tallied).tolist() if not used[code].biomass]
    if densities := sorted({row.wood_density for row in plain}):
        message = tr("The field stems' biomass takes a wood density of {values} t/m³.")
        said.append(message.format(values=listed([f"{each:g}" for each in densities])))
    if len(tallied) or np.isfinite(trees.biomass).any():
        message = tr("Carbon is {share:.0%} of the dry biomass above the ground.")
        said.append(message.format(share=CARBON_SHARE))
    return said


def _volume(used: list[ClassEquations]) -> list[str]:
    said = [tr("Volume follows the equations that were given.")] * any(r.volume for r in used)
    if factors := sorted({row.form_factor for row in used if not row.volume}):
        message = tr("Volume is basal area × height × a form factor of {values}.")
        if said:
            message = tr("Classes with no equation take a form factor of {values}.")
        said.append(message.format(values=listed([f"{factor:g}" for factor in factors])))
    return said


def _kinds(result: Inventory, rules: InventoryRules) -> list[str]:
    """A conifer of a middling height and crown is 2.5 times as heavy as a broadleaf."""
    trees, sources, said = result.trees, result.kind_sources, []
    present = [trees.class_names[code] for code in np.unique(trees.classes).tolist() if code]
    for share, message in ((1, tr("Conifers: {names}.")), (0, tr("Broadleaves: {names}."))):
        if names := [n for n in present if rules.equations.of(n).conifer_share == share]:
            said.append(message.format(names=listed(names)))
    messages = {
        KindSource.STAND: tr("{share:.0%} of the mapped trees take their stand's mix of conifers."),
        KindSource.STEMS: tr(
            "{share:.0%} of the mapped trees take the mix of conifers among the field stems."
        ),
        KindSource.SETTING: tr(
            "{share:.0%} of the mapped trees are assumed to be {kind}. A conifer comes out about "
            "2.5 times as heavy as a broadleaf of its size."
        ),
    }
    kinds: dict[float, str] = {0: tr("broadleaves"), 1: tr("conifers")}
    kind = kinds.get(rules.conifer_share, tr("half conifers and half broadleaves"))
    return said + [
        message.format(share=max(sources[source] / len(trees.dbh), 0.01), kind=kind)
        for source, message in messages.items()
        if source in sources
    ]
