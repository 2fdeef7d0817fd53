"""The job of giving each crown a class: by the shipped model, from samples, or by a saved one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..raster.bands import BLUE, GREEN, NIR, RED
from ..raster.scene import Scene
from ..raster.tiling import ONE_THREAD, Engine
from ..runtime.advice import about
from ..runtime.errors import CrownwiseError
from ..runtime.progress import SILENT, Progress
from ..runtime.text import tr
from ..trees import ALIVE, DEAD
from .dead import dead_chances
from .footprints import Footprints
from .learning import Flight, apply_model, learn, suit_exposure
from .model import ClassModel
from .samples import Samples, label_crowns
from .validation import Validation

_USUAL_ROLES = RED, GREEN, BLUE, NIR
# More dead trees than this share of so many crowns are likelier a season or a colour cast.
_MOST_DEAD, _TELLING_COUNT = 1 / 3, 20


@dataclass(frozen=True)
class Classified:
    """`codes` index `names`, and are -1 for a crown with no data. `chances` are then NaN."""

    names: Sequence[str]
    codes: np.ndarray
    chances: np.ndarray
    model: ClassModel | None = None
    validation: Validation | None = None

    @property
    def classes(self) -> np.ndarray:
        """Each crown's class by name, or None."""
        return np.array([*self.names, None], object)[self.codes]


def classify_crowns(
    image: Scene,
    crowns: Footprints,
    samples: Samples | None = None,
    *,
    model: ClassModel | None = None,
    heights: Scene | None = None,
    roles: Sequence[str] = (),
    engine: Engine = ONE_THREAD,
    progress: Progress = SILENT,
) -> Classified:
    """Give each crown a class: learnt from `samples`, by a `model`, or else alive or dead.

    `crowns` and `samples` are in the image's pixels. `heights` are metres above the ground, from
    the image's corner, on pixels of any size. `roles` names the bands, with "" for one unknown;
    three or four are by default "red", "green", "blue" and "nir".

    >>> from crownwise.core import ArrayScene
    >>> from shapely.geometry import Point
    >>> image = np.ones((3, 40, 200))
    >>> image[1, :, :100] = 2
    >>> xy = np.array([(x, 20) for x in range(10, 200, 20)])
    >>> samples = Samples([Point(*xy[n]) for n in (0, 3, 6, 9)], ["oak", "oak", "ash", "ash"])
    >>> result = classify_crowns(ArrayScene(image, 0.2), Footprints.of_discs(xy, 16), samples)
    >>> list(result.classes[[1, 8]]), result.validation.accuracy
    (['oak', 'ash'], 1.0)
    """
    count = image.n_bands
    roles = tuple(roles) or (_USUAL_ROLES[:count] if count in (3, 4) else ("",) * count)
    flight = Flight(image, roles, heights, engine)
    if samples is not None and model is not None:
        raise CrownwiseError(about("model", tr("Give either samples or a saved model, not both.")))
    if samples is not None:
        result = _by_samples(flight, crowns, samples, progress)
    elif model is not None:
        model.check_suits(roles, heights is not None)
        gain = suit_exposure(model, flight, crowns, progress.part(0, 0.05))
        found = apply_model(model, flight, crowns, gain, progress.part(0.05, 1))
        result = Classified(model.names, *found, model)
    else:
        result = _alive_or_dead(flight, crowns, progress)
    if unseen := int(np.sum(result.codes < 0)):
        message = tr(
            "{count} of {total} crowns lie outside the image or on nodata, and get no class. If "
            "they should not, check the CRS of both."
        )
        progress.warn(message.format(count=unseen, total=len(crowns)))
    return result


def _by_samples(
    flight: Flight, crowns: Footprints, samples: Samples, progress: Progress
) -> Classified:
    matching = progress.part(0, 0.05)
    labelled = label_crowns(
        samples, crowns, flight.image.pixel_size, lambda some: flight.tops(some, matching), matching
    )
    model, validation = learn(flight, labelled, progress.part(0.05, 0.3))
    codes, chances = apply_model(model, flight, crowns, 1, progress.part(0.3, 1))
    # What the user has said of a crown stands, even where the model has not learnt it.
    for crown, name in zip(labelled.crowns, labelled.classes):
        if crown >= 0 and codes[crown] >= 0:
            codes[crown], chances[crown] = model.names.index(name), 1
    return Classified(model.names, codes, chances, model, validation)


def _alive_or_dead(flight: Flight, crowns: Footprints, progress: Progress) -> Classified:
    dead = dead_chances(flight.image, crowns, flight.roles, flight.engine, progress)
    result = Classified((ALIVE, DEAD), (dead > 0.5).astype(int), np.maximum(dead, 1 - dead))
    seen = dead[np.isfinite(dead)]
    if len(seen) >= _TELLING_COUNT and (share := np.mean(seen > 0.5)) > _MOST_DEAD:
        message = tr(
            "{share:.0%} of the crowns look dead. So do trees out of leaf, and any forest in an "
            "image whose colours are not natural. If they are alive, give samples of both kinds."
        )
        progress.warn(message.format(share=share))
    return replace(result, codes=np.where(np.isnan(dead), -1, result.codes))
