"""What was learnt from samples, and its file, which docs/formats/class-model.md describes."""

from __future__ import annotations

import json
from dataclasses import dataclass

import numpy as np

from ..runtime.advice import about
from ..runtime.documents import parse_stored
from ..runtime.errors import CrownwiseError
from ..runtime.text import listed, tr
from .classifier import Classifier
from .measures import N_HEIGHTS, N_SHAPES, count_measures
from .validation import decide
from .variables import LogScale

FORMAT, VERSION = "crownwise-class-model", 1


@dataclass(frozen=True, eq=False)
class ClassModel:
    """Tells the classes `names` in images whose bands have these `roles`, "" where unknown."""

    names: tuple[str, ...]
    roles: tuple[str, ...]
    pixel_size: float
    uses_heights: bool
    shares: np.ndarray
    """Each class's share of the samples."""
    brightness: np.ndarray
    """The median brightness of each class's samples."""
    sharpness: float
    log_scale: LogScale
    centre: np.ndarray
    classifier: Classifier

    def predict(self, variables: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return each row's class, its chance, and its squared distance from the nearest sample.

        A variable that is NaN counts as the samples' mean.
        """
        scores, distances = self.classifier.scores(np.nan_to_num(variables - self.centre))
        return *decide(scores, self.shares, self.sharpness), distances

    def check_suits(self, roles: tuple[str, ...], has_heights: bool) -> None:
        """Raise unless an image has the bands that the model learnt from."""
        clashes = any(own and other and own != other for own, other in zip(self.roles, roles))
        if clashes or len(roles) != len(self.roles):
            message = tr(
                "The model was learnt from the bands {wanted}, but the image has the bands "
                "{given}. Choose the same bands in the same order, or take samples in this image."
            )
            wanted, given = (
                listed([role or number for number, role in enumerate(bands, 1)])
                for bands in (self.roles, roles)
            )
            raise CrownwiseError(about("bands", message.format(wanted=wanted, given=given)))
        if self.uses_heights and not has_heights:
            message = tr("The model was learnt with canopy heights, so it needs them here too.")
            raise CrownwiseError(about("heights", message))

    def to_bytes(self) -> bytes:
        document = {"format": FORMAT, "version": VERSION, **vars(self)}
        document |= {"log_scale": vars(self.log_scale), "classifier": self.classifier._asdict()}
        lines = (
            f'"{key}": {json.dumps(value, ensure_ascii=False, default=_short_numbers)}'
            for key, value in document.items()
        )
        return ("{\n" + ",\n".join(lines) + "\n}\n").encode()

    @classmethod
    def from_bytes(cls, content: bytes, name: str) -> ClassModel:
        """Read a model, or say what is wrong with the file of that `name`."""
        try:
            too_new = tr("{name} is a class model of version {version}. Update Crownwise.")
            document = parse_stored(content, FORMAT, VERSION, name, too_new)
            model = cls(
                tuple(map(str, document["names"])),
                tuple(map(str, document["roles"])),
                float(document["pixel_size"]),
                bool(document["uses_heights"]),
                np.array(document["shares"], float),
                np.array(document["brightness"], float),
                float(document["sharpness"]),
                LogScale(**{key: np.array(v, float) for key, v in document["log_scale"].items()}),
                np.array(document["centre"], float),
                Classifier(**{key: np.array(v, "f4") for key, v in document["classifier"].items()}),
            )
            if not model._is_whole():
                raise ValueError(name)
        except (ValueError, KeyError, TypeError, AttributeError, OverflowError):
            message = tr("{name} is not a model saved by Classify crowns, or it is damaged.")
            raise CrownwiseError(message.format(name=name)) from None
        return model

    def _is_whole(self) -> bool:
        bands, classes, samples = len(self.roles), len(self.names), len(self.classifier.duals)
        views, measures = count_measures(bands)
        spectral = bands if views == 1 else views * (measures - bands)
        count = spectral + N_SHAPES + N_HEIGHTS * self.uses_heights
        positive = self.shares, self.brightness, self.log_scale.floors
        arrays = *positive, self.log_scale.offsets, self.centre, *self.classifier
        shapes = [(classes,), (classes,), (bands,), (bands,), (count,), (count, classes)]
        shapes += [(classes,), (count, count), (samples, count), (samples, classes)]
        return (
            [array.shape for array in arrays] == shapes
            and all(array.size and np.isfinite(array).all() for array in arrays)
            and all(array.min() > 0 for array in positive)
            and all(0 < value < np.inf for value in (self.pixel_size, self.sharpness))
        )


def _short_numbers(array: np.ndarray) -> list[object]:
    """Return a list with the fewest digits that give the same array back."""
    return array.astype(str).astype(float).tolist()
