"""The names of a classified raster's values, kept in its metadata."""

from __future__ import annotations

import json
from collections.abc import Sequence

from osgeo import gdal

from ....core import CrownwiseError
from ....core.runtime.documents import parse_json
from ....core.runtime.text import tr
from .scene import RasterScene

_KEY = "CROWNWISE_CLASSES"
_VERSION = 1


def write_class_names(
    dataset: gdal.Dataset, values: Sequence[Sequence[str]], target: str | None
) -> None:
    """`values` lists the classes that the pixel values 1, 2 and so on stand for."""
    document = {"version": _VERSION, "values": values, "target": target}
    dataset.SetMetadataItem(_KEY, json.dumps(document))


def read_class_names(scene: RasterScene) -> tuple[dict[str, int], str]:
    """Return each class's pixel value, and the target class; both are empty where not known."""
    with scene.handle.lock:
        text = scene.handle.dataset().GetMetadataItem(_KEY)
    if not text:
        return {}, ""
    try:
        document = parse_json(text)
        if document["version"] > _VERSION:
            message = tr("{name} was classified by a newer Crownwise. Update the plugin.")
            raise CrownwiseError(message.format(name=scene.name))
        numbered = enumerate(document["values"], 1)
        values = {str(name): value for value, names in numbered for name in names}
        return values, str(document["target"] or "")
    except (ValueError, KeyError, TypeError):
        message = tr("The class names in {name} are damaged. Classify the image again.")
        raise CrownwiseError(message.format(name=scene.name)) from None
