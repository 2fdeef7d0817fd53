"""The crown model: a network's weights as a `.npz` file, which docs/formats/model.md describes."""

from __future__ import annotations

import hashlib
import io
import zipfile
import zlib
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...network import Layer, Network
from ...runtime.errors import CrownwiseError
from ...runtime.text import tr
from .planes import Inputs
from .targets import N_MAPS

SHIPPED_FILES = {
    inputs: Path(__file__).with_name(f"{inputs.value}.npz")
    for inputs in (Inputs.IMAGE, Inputs.HEIGHTS)
}
FORMAT, VERSION = "Crownwise crown model", 2
_MOST_BYTES = 200_000_000
# The residual blocks at each level down. A network would run without one, and map nonsense.
BLOCKS = {Inputs.IMAGE: (1, 2, 2), Inputs.HEIGHTS: (1, 1, 1), Inputs.EXPOSED: (1, 2, 2)}


class Scale(NamedTuple):
    """In metres: the side of a cell, and the typical crown's diameter."""

    cell_size: float
    diameter: float


@dataclass(frozen=True, eq=False)
class CrownModel:
    """The weights that find crowns. `from_bytes` reads a file that `teachcrowns` wrote."""

    network: Network = field(repr=False)
    scale: Scale | None = None
    """That at which it was taught. Without one, it sees the scene at several."""
    inputs: Inputs = Inputs.IMAGE
    training: str = field(default="", repr=False)
    """JSON: the recipe, the plots and the validation scores of the run that trained it."""

    @cached_property
    def fingerprint(self) -> str:
        """A short name that differs between any two sets of weights."""
        digest = hashlib.sha256()
        for _, layer in sorted(self.network.layers.items()):
            digest.update(layer.kernel.tobytes() + layer.bias.tobytes())
        return digest.hexdigest()[:8]

    def __reduce_ex__(self, protocol: Any) -> Any:
        # Dask's workers have the shipped weights already.
        if self.is_shipped:
            return shipped_model, (self.inputs,)
        return super().__reduce_ex__(protocol)

    @property
    def is_shipped(self) -> bool:
        return self.inputs in SHIPPED_FILES and self is shipped_model(self.inputs)

    def to_bytes(self) -> bytes:
        """Return the same file for the same model, which `np.savez` with its dates would not."""
        arrays = {"format": np.array(FORMAT), "version": np.array(1)}
        if self.inputs is not Inputs.EXPOSED:
            later = {"version": VERSION, "inputs": self.inputs.value, "training": self.training}
            arrays.update({key: np.array(value) for key, value in later.items()})
        if self.scale:
            arrays.update(
                {key: np.array(value, float) for key, value in self.scale._asdict().items()}
            )
        for name, layer in sorted(self.network.layers.items()):
            arrays[f"{name}.kernel"] = layer.kernel.astype(np.float16)
            arrays[f"{name}.bias"] = layer.bias.astype(np.float32)
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, array in arrays.items():
                with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w") as member:
                    np.save(member, array, allow_pickle=False)
        return stream.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes, name: str) -> CrownModel:
        """Read a model, or say what is wrong with the file of that `name`. It runs no code."""
        arrays = _arrays(content, name)
        if str(arrays.get("format")) != FORMAT:
            raise _foreign(name)
        try:
            if (version := int(arrays["version"])) > VERSION:
                message = tr("{name} is a crown model of version {version}. Update Crownwise.")
                raise CrownwiseError(message.format(name=name, version=version))
            layers = {
                layer: Layer(
                    *(arrays[f"{layer}.{part}"].astype("f4", "C") for part in Layer._fields)
                )
                for layer in (key[: -len(".kernel")] for key in arrays if key.endswith(".kernel"))
            }
            is_taught = "cell_size" in arrays
            scale = Scale(*(float(arrays[key]) for key in Scale._fields)) if is_taught else None
            inputs = Inputs(str(arrays["inputs"])) if version > 1 else Inputs.EXPOSED
            model = cls(Network(layers), scale, inputs, str(arrays.get("training", "")))
            if not model._works():
                raise _damaged(name)
        except (KeyError, ValueError, TypeError, IndexError) as error:
            raise _damaged(name) from error
        return model

    def _works(self) -> bool:
        # Version 1 allows any shape, though Teach crowns only ever wrote one.
        is_other = self.inputs is Inputs.EXPOSED and len(self.network.layers["stem"].bias) != 32
        blocks, expected = self.network.blocks, BLOCKS[self.inputs]
        if len(blocks) > len(expected) or not (is_other or blocks == expected):
            return False
        side = 8 * self.inputs.pixels_a_cell
        with np.errstate(all="ignore"):
            maps = self.network(np.ones((side, side, self.inputs.n_planes), np.float32))
        has_scale = all(0 < value < np.inf for value in self.scale or ())
        return has_scale and maps.shape == (8, 8, N_MAPS) and bool(np.isfinite(maps).all())


def shipped_model(inputs: Inputs = Inputs.IMAGE) -> CrownModel:
    return _read_once(SHIPPED_FILES[inputs])


@cache
def _read_once(file: Path) -> CrownModel:
    return CrownModel.from_bytes(file.read_bytes(), file.name)


def _arrays(content: bytes, name: str) -> dict[str, np.ndarray]:
    if not content.startswith(b"PK"):
        raise _foreign(name)
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as archive:
            if "format" not in archive.files:
                raise _foreign(name)
            if sum(member.file_size for member in archive.zip.infolist()) > _MOST_BYTES:
                raise _damaged(name)
            return {key: np.asarray(archive[key]) for key in archive.files}
    except (zipfile.BadZipFile, zlib.error, ValueError, EOFError, OSError, RuntimeError) as error:
        raise _damaged(name) from error


def _foreign(name: str) -> CrownwiseError:
    message = tr("{name} is not a crown model. Choose a .npz file that Teach crowns wrote.")
    return CrownwiseError(message.format(name=name))


def _damaged(name: str) -> CrownwiseError:
    message = tr("The crown model {name} is damaged or incomplete. Copy or teach it again.")
    return CrownwiseError(message.format(name=name))
