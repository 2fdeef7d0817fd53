"""How wrong the maps are, given what each kind of label can and cannot tell."""

from __future__ import annotations

from typing import NamedTuple

import torch
from torch.nn.functional import binary_cross_entropy_with_logits

from ...core.crowns.prediction.targets import BORDER, CANOPY, CENTRE, N_MAPS, OFFSET_X, QUALITY
from .manifest import Labels


class Trust(NamedTuple):
    """How far a kind of label is believed about each thing; 1 is fully."""

    outline: float
    size: float
    empty_canopy: float
    """That there is no tree where none is labelled but the network sees canopy."""
    empty_centre: float
    tree: float = 1.0
    """The weight of a labelled tree, raised where labels are few and not quite in the middle."""


TRUST = {
    Labels.OUTLINES: Trust(1, 1, 1, 1),
    Labels.BOXES: Trust(0.25, 1, 0.6, 1),
    Labels.MOST_BOXES: Trust(0.2, 0.8, 0.1, 0.4),
    Labels.SOME_BOXES: Trust(0.1, 0.6, 0, 0.05),
    Labels.POINTS: Trust(0.03, 0, 0.5, 0.8, 2.5),
    Labels.TREELESS: Trust(0.25, 1, 1, 1),
}
# Inside this share of an ellipse's radius, a box does say that there is canopy.
_SURE_RADIUS = 0.75


def crown_loss(maps: torch.Tensor, batch: dict[str, torch.Tensor]) -> torch.Tensor:
    """Return the terms of the loss, each a mean over cells. `batch` is of `random_crop`s."""
    trust = Trust(*batch["trust"].swapaxes(0, 1))
    known, radius, weight = batch["known"], batch["radius"], batch["weight"] * trust.tree
    owned = radius.isfinite()
    sees_ground = (1 - maps[:, CANOPY].detach().sigmoid()) ** 2

    def entropy(index: int, target: torch.Tensor, weights: torch.Tensor) -> torch.Tensor:
        return binary_cross_entropy_with_logits(maps[:, index], target, weights * known)

    def where_empty(believed: torch.Tensor) -> torch.Tensor:
        return believed + (1 - believed) * 0.5 * sees_ground

    inside = torch.where(radius < _SURE_RADIUS, weight.sqrt(), trust.outline**0.5)
    # A point gives the way to the centre, but its box is only the network's own earlier guess.
    middling = owned * weight * torch.exp(-(radius.clamp(max=2) ** 2))
    box, true_box = maps[:, OFFSET_X:N_MAPS], batch["box"]
    errors, overlap = (box - true_box).abs(), _overlap(box, true_box)
    box_errors = (0.2 + 0.3 * trust.size) * errors[:, :2].sum(1)
    box_errors = box_errors + trust.size * (0.5 * errors[:, 2:].sum(1) + 1.5 * (1 - overlap))
    centre_weights = torch.where(owned, weight, where_empty(trust.empty_centre))
    heights = batch["heights"]
    outside = where_empty(trust.empty_canopy) * (1 - 0.92 * batch["unsure"])
    return torch.stack(
        [
            entropy(CANOPY, owned.float(), torch.where(owned, inside, outside)),
            5 * entropy(CENTRE, batch["centre"], centre_weights),
            entropy(BORDER, batch["border"], trust.outline),
            entropy(QUALITY, overlap.detach() * owned, centre_weights),
            1.5 * (box_errors * middling * known).mean(),
            0.3 * ((maps[:, N_MAPS] - heights.nan_to_num()).abs() * heights.isfinite()).mean(),
        ]
    )


def _overlap(box: torch.Tensor, other: torch.Tensor) -> torch.Tensor:
    """Return the intersection over union of boxes given as the last four maps."""
    halves, other_halves = box[:, 2:].clamp(-4, 4).exp(), other[:, 2:].exp()
    apart = (box[:, :2] * halves - other[:, :2] * other_halves).abs()
    shared = torch.minimum(halves + other_halves - apart, 2 * torch.minimum(halves, other_halves))
    common = shared[:, 0].relu() * shared[:, 1].relu()
    areas = 4 * (halves[:, 0] * halves[:, 1] + other_halves[:, 0] * other_halves[:, 1])
    return common / (areas - common)
