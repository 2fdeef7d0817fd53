"""Why an ISOL was merged or left alone, in one sentence."""

from __future__ import annotations

import numpy as np

from ...text import tr
from .cuts import Cut, Verdicts


def reason(cut: Cut, leaf: int, isol_id: object, verdicts: Verdicts) -> str:
    group, node = int(cut.groups[leaf]), int(cut.nodes[leaf])
    above, merging = int(cut.tree.parent[group]), cut.merging
    likeness = merging.likeness
    facts = {
        "id": isol_id,
        "size": cut.tree.sizes[group],
        "least": cut.rule.min_isols,
        "breaks": merging.breaks[above],
        "threshold": merging.threshold,
        "likeness": np.nan if likeness is None else likeness[group],
        "next": np.nan if likeness is None else likeness[above],
    }
    if node in verdicts:
        sentence = _by_verdict(verdicts[node])
    elif not cut.is_crown[node]:
        sentence = tr(
            "ISOL {id} is in no crown, because neither it nor its group looked enough like one."
        )
    elif cut.tree.is_root[leaf]:
        sentence = tr("ISOL {id} was left alone, because it has no neighbour that it could join.")
    elif node != group:
        sentence = tr(
            "ISOL {id} was left alone, because its group has {size} ISOLs and a candidate needs "
            "{least}."
        )
    elif cut.gains is not None:
        sentence = _by_likeness(node != leaf, above == group)
    else:
        sentence = _by_breaks(node != leaf, above == group, facts["breaks"] > merging.threshold)
    return sentence.format(**facts)


def _by_verdict(accepted: bool) -> str:
    if accepted:
        return tr("ISOL {id} is in a crown of {size} ISOLs, because you accepted that merge.")
    return tr("ISOL {id} is left alone, because you rejected its group of {size} ISOLs.")


def _by_likeness(merged: bool, at_root: bool) -> str:
    if not merged:
        return tr(
            "ISOL {id} (likeness {likeness:.2f}) was left alone, because the group that it would "
            "join (likeness {next:.2f}) makes better crowns apart than as one."
        )
    if at_root:
        return tr(
            "ISOL {id} was merged, because its group of {size} ISOLs makes a better crown as one "
            "(likeness {likeness:.2f}) than apart, and has no other neighbour that it could join."
        )
    return tr(
        "ISOL {id} was merged, because its group of {size} ISOLs makes a better crown as one "
        "(likeness {likeness:.2f}) than apart. The next larger group ({next:.2f}) is worth less "
        "than its parts together."
    )


def _by_breaks(merged: bool, at_root: bool, next_breaks: bool) -> str:
    if at_root:
        return tr(
            "ISOL {id} was merged into a group of {size} ISOLs, because none of the group's "
            "merges has more breaks than the threshold of {threshold}."
        )
    if merged and next_breaks:
        return tr(
            "ISOL {id} was merged into a group of {size} ISOLs, which ends because the next "
            "merge's count of breaks, {breaks}, is above the threshold of {threshold}."
        )
    if merged:
        return tr(
            "ISOL {id} was merged into a group of {size} ISOLs, which ends because the next "
            "merge would take in a group that has already been cut."
        )
    if next_breaks:
        return tr(
            "ISOL {id} was left alone, because its first merge's count of breaks, {breaks}, is "
            "above the threshold of {threshold}."
        )
    return tr(
        "ISOL {id} was left alone, because its first merge would join it to a group that has "
        "already been cut."
    )
