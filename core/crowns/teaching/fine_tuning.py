"""Teach, check on what was left out, and keep the better model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, product

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...geometry.shapes import middles
from ...network import Network, refit
from ...raster.tiling import ONE_THREAD
from ...runtime.advice import about
from ...runtime.errors import CrownwiseError
from ...runtime.progress import SILENT, Progress
from ...runtime.text import tr
from ..prediction import CrownModel, Prediction, Scale, choose_scale
from .patches import Patch, cores_under, crowns_in, patches_under
from .sample import Sample
from .sites import Site, label_offset, sampled
from .training_crowns import N_PARTS

_FEWEST_CROWNS = 12
# Steps of refitting: one for so many cells of the sample, within these limits.
_CELLS_A_STEP, _FEWEST_STEPS, _MOST_STEPS = 250, 100, 400
# A gain in F1 counts if it is this large, and this many standard errors.
_LEAST_GAIN, _STANDARD_ERRORS = 0.02, 1.0


@dataclass(frozen=True)
class Taught:
    """The scores are F1 over all the training crowns, each mapped by layers that never saw it.

    Unless it `is_better`, `model` is the one that teaching began with.
    """

    model: CrownModel
    before: float
    after: float
    is_better: bool


def teach(sites: Sequence[Site], progress: Progress = SILENT) -> Taught:
    """Refit the last layers of the model that the sites' evidence has."""
    _require_enough(sites)
    model = sites[0].evidence.maps.model
    sites = [_in_register(sampled(site, progress), progress) for site in sites]
    scale = _common_scale(sites, model, progress)
    patches, tallies = [], []
    for done, site in enumerate(sites):
        steps = progress.part(*0.16 * np.array([done, done + 1]) / len(sites))
        patches.append(_patches(site, model, scale, steps.part(0, 0.5)))
        cores = list(cores_under(site.training.area, site.evidence))
        work = partial(crowns_in, evidence=site.evidence)
        untaught = chain.from_iterable(ONE_THREAD.map(work, cores, steps.part(0.5, 1)))
        tallies.append(site.training.tally(list(untaught)))
    pairs = [(site.training, patch) for site, own in zip(sites, patches) for patch in own]
    before, sample = np.vstack(tallies), Sample.of(pairs, progress.part(0.16, 0.5))

    def fitted(left_out: int) -> Network:
        steps = progress.part(*(0.5 + 0.5 * np.array([left_out, left_out + 1]) / (N_PARTS + 1)))
        cells = np.flatnonzero(sample.answers.parts != left_out)
        if not len(cells):
            raise CrownwiseError(tr("Most of the crowns lie where the raster has no data."))
        count = int(np.clip(len(cells) // _CELLS_A_STEP, _FEWEST_STEPS, _MOST_STEPS))
        return refit(model.network, sample.inputs, cells, sample.slopes, count, steps)

    networks = [fitted(part) for part in range(N_PARTS)]
    unseen = (_unseen_crowns(site, own, networks, progress) for site, own in zip(sites, patches))
    after = np.vstack([site.training.tally(found) for site, found in zip(sites, unseen)])
    if is_better := is_clear_gain(before, after):
        model = replace(model, network=fitted(N_PARTS), scale=scale)
    return Taught(model, _f1(before), _f1(after), is_better)


def is_clear_gain(before: np.ndarray, after: np.ndarray) -> bool:
    """Compare two of `TrainingCrowns.tally`, with the delta method's error for a ratio of sums."""
    first, second = ((t[:, 0] - _f1(t) * t[:, 1]) / t[:, 1].sum() for t in (before, after))
    error = float(np.linalg.norm(second - first))
    return _f1(after) - _f1(before) >= max(_LEAST_GAIN, _STANDARD_ERRORS * error)


def _f1(tally: np.ndarray) -> float:
    return float(tally[:, 0].sum() / tally[:, 1].sum())


def _require_enough(sites: Sequence[Site]) -> None:
    count = sum(len(site.training.crowns) for site in sites)
    total = max(site.training.n_given for site in sites)
    if not total:
        message = tr(
            "Treeless ground alone would teach the network that nothing is a tree. Add a raster "
            "with {least} crowns or more; those of Map crowns will do where they are right."
        )
        raise CrownwiseError(about("crowns", message.format(least=_FEWEST_CROWNS)))
    if count < _FEWEST_CROWNS:
        message = tr(
            "Only {count} of the {total} crowns lie on the raster and in the area. Teaching "
            "needs {least}, and does better with a hundred. Check the layers' CRS too."
        )
        counts = {"count": count, "total": max(total, count), "least": _FEWEST_CROWNS}
        raise CrownwiseError(about("crowns", message.format(**counts)))
    are_images = [site.evidence.maps.rasters.colours is not None for site in sites]
    if any(are_images) and not all(are_images):
        message = tr("{image} is an image, and {heights} holds heights. Teach on one kind alone.")
        image, heights = (sites[are_images.index(kind)].name for kind in (True, False))
        raise CrownwiseError(message.format(image=image, heights=heights))


def _in_register(site: Site, progress: Progress) -> Site:
    """Labels that lie off the raster would teach the network to draw every crown off its tree."""
    if (offset := label_offset(site, progress.part(0, 0))) is None:
        return site
    x, y = np.multiply(offset, site.pixel_size)
    message = tr(
        "The crowns are shifted by {distance:.1f} m from the trees in {name} ({x:+.1f} m to the "
        "right, {y:+.1f} m up). Teaching removes this offset; your layer keeps it."
    )
    progress.warn(message.format(distance=np.hypot(x, y), name=site.name, x=x, y=-y))
    return replace(site, training=site.training.moved(-offset[0], -offset[1]))


def _common_scale(sites: Sequence[Site], model: CrownModel, progress: Progress) -> Scale:
    """Return the scale for the median of all crowns, on the raster that has the most of them."""
    sizes = np.concatenate([site.training.diameters * site.pixel_size for site in sites])
    rasters = max(sites, key=lambda site: len(site.training.crowns)).evidence.maps.rasters
    diameter = float(f"{np.median(sizes):.3g}")
    return choose_scale(rasters, replace(model, scale=None), diameter, progress)


def _patches(site: Site, model: CrownModel, scale: Scale, progress: Progress) -> list[Patch]:
    """Return them on the cells on which the taught model will map this raster."""
    rasters, area = site.evidence.maps.rasters, site.training.area
    own = choose_scale(rasters, replace(model, scale=scale), None, progress)
    steered = replace(site.evidence, maps=Prediction(rasters, model, *own))
    if area.is_empty or not (patches := patches_under(area, steered, progress)):
        message = tr("{name} has no data under the crowns, or in the area that was checked.")
        raise CrownwiseError(message.format(name=site.name))
    return patches


def _unseen_crowns(
    site: Site, patches: list[Patch], networks: list[Network], progress: Progress
) -> list[BaseGeometry]:
    """Map each part of a site with the network that was fitted without it."""
    crowns = []
    for (part, network), patch in product(enumerate(networks), patches):
        progress.check()
        if found := patch.crowns(network):
            parts = site.training.parts_at(middles(found))
            crowns += [crown for crown, own in zip(found, parts) if own == part]
    return crowns
