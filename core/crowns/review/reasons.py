"""Why an ISOL was merged or left alone, in one sentence."""

from __future__ import annotations

import numpy as np

from ...runtime.text import tr
from .cuts import Cut
from .verdicts import Outcome


def reason(cut: Cut, outcome: Outcome, leaf: int, isol_id: object) -> str:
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
    if outcome.verdicts[leaf] or outcome.groups[leaf] != node:
        facts["size"] = cut.tree.sizes[outcome.groups[leaf]]
        sentence = _by_verdict(outcome, leaf)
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


def _by_verdict(outcome: Outcome, leaf: int) -> str:
    group, crown, verdict = outcome.groups[leaf], outcome.crowns[leaf], outcome.verdicts[leaf]
    if verdict > 0 and group == leaf:
        return tr("ISOL {id} is a crown by itself, because you accepted it as one.")
    if verdict > 0:
        return tr("ISOL {id} is in a crown of {size} ISOLs, because you accepted that group.")
    if verdict < -1:
        return tr("ISOL {id} is in no crown, because you said that it is not a tree.")
    if crown < 0:
        return tr("ISOL {id} is in no crown, because you rejected it or left too little of one.")
    if crown != group:
        return tr("ISOL {id} went to the crown beside it, because your verdict left it a sliver.")
    if verdict < 0:
        return tr("ISOL {id} is in one part of a group that you rejected.")
    return tr("ISOL {id} is in what was left of its group by your verdict on another part.")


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
