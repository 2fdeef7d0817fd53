"""The warnings that a layer was made with, which follow it to the report of a later run."""

from __future__ import annotations

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsMapLayer, QgsRasterLayer

from ...core import CrownwiseError
from ...core.runtime.documents import parse_json
from .gdal_calls import gdal_failure_as
from .writing.destinations import layer_place
from .writing.room import writing

VERSION = 1
ITEM = "CROWNWISE_WARNINGS"
_PROPERTY = "crownwise/warnings"
_MOST = 50


def stored(warnings: Sequence[str]) -> str:
    return json.dumps({"version": VERSION, "warnings": list(warnings)[:_MOST]})


def attach(layer: QgsMapLayer, warnings: Sequence[str]) -> None:
    if warnings:
        layer.setCustomProperty(_PROPERTY, stored(warnings))


def write_to_geopackage(path: Path, warnings: Sequence[str]) -> None:
    """Put them in the metadata of the one layer of a file that nothing else has open."""
    with writing(path):
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE | gdal.OF_VERBOSE_ERROR)
        dataset.GetLayer(0).SetMetadataItem(ITEM, stored(warnings))
        dataset = None


def warnings_of(layer: QgsMapLayer) -> list[str]:
    """Return a layer's warnings. Ones that are damaged, or of a later format, count as none."""
    with suppress(AttributeError, CrownwiseError, KeyError, TypeError, ValueError):
        found = parse_json(_in_file(layer) or layer.customProperty(_PROPERTY))
        if found["version"] <= VERSION and isinstance(found["warnings"], list):
            return [str(text) for text in found["warnings"][:_MOST]]
    return []


def _in_file(layer: QgsMapLayer) -> str | None:
    place = layer_place(layer)
    if not (
        place and place.path.suffix.lower() in (".gpkg", ".tif", ".tiff") and place.path.is_file()
    ):
        return None
    with gdal_failure_as(""):
        is_raster = isinstance(layer, QgsRasterLayer)
        dataset = gdal.OpenEx(str(place.path), gdal.OF_RASTER if is_raster else gdal.OF_VECTOR)
        return (dataset if is_raster else dataset.GetLayerByName(place.table)).GetMetadataItem(ITEM)
