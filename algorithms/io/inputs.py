"""An algorithm's parameters as plain values, scenes and geometries."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
)
from shapely.geometry import box

from ...core import CrownwiseError, Progress
from ...core.raster.fill import find_fills
from ...core.raster.survey import Kind
from ...core.raster.tiling import DEFAULT_TILE_SIZE, Engine
from ...core.runtime.text import tr
from .crs import crs_text
from .frame import Frame
from .gdal_calls import open_dataset
from .input_warnings import warnings_of
from .layers.features import POLYGONS, Features, read_features
from .layers.layer_crs import metric_frame
from .layers.stem_layer import stem_layer, text_file
from .rasters.band_choice import Bands, choose_bands
from .rasters.bands import Ranges
from .rasters.doubts import warn_of_degrees, warn_of_feet, warn_of_palette
from .rasters.scene import RasterScene, open_raster
from .remote.engine import cluster_engine
from .stored import read_stored
from .writing.destinations import layer_place, source_layer
from .writing.layer_sink import NO_GEOMETRY

# Past this many threads Python's lock is the limit, and each thread still holds a tile.
_MOST_DEFAULT_THREADS = 8
_HEIGHT_UNITS = None, 1.0, 0.3048, 0.01, 0.1


@dataclass(frozen=True)
class Inputs:
    algorithm: QgsProcessingAlgorithm
    parameters: dict[str, Any]
    context: QgsProcessingContext
    progress: Progress
    user_nodata: Mapping[str, Ranges] = field(default_factory=dict)
    """What `read_user_nodata` gave before the run."""
    _tables: list[QgsVectorLayer] = field(default_factory=list)

    def given(self, name: str) -> bool:
        value = self.parameters.get(name)
        return not (value is None or value == "" or getattr(value, "isNull", bool)())

    def count(self, name: str) -> int:
        """Return how many layers a parameter of several has."""
        return len(_listed(self.parameters.get(name)))

    def with_entry(self, name: str, several: str, place: int) -> Inputs:
        """Return inputs in which the parameter `name` has one of the layers of `several`."""
        value = _listed(self.parameters.get(several))[place]
        nodata = {**self.user_nodata, name: self.user_nodata.get(f"{several} {place}", ())}
        return replace(self, parameters={**self.parameters, name: value}, user_nodata=nodata)

    def number(self, name: str) -> float:
        value = self.algorithm.parameterAsDouble(self.parameters, name, self.context)
        if not math.isfinite(value):
            raise CrownwiseError(tr("{name} has to be a finite number.").format(name=name))
        return value

    def integer(self, name: str) -> int:
        return self.algorithm.parameterAsInt(self.parameters, name, self.context)

    def choice(self, name: str) -> int:
        return self.algorithm.parameterAsEnum(self.parameters, name, self.context)

    def flag(self, name: str) -> bool:
        return self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def text(self, name: str) -> str:
        return self.algorithm.parameterAsString(self.parameters, name, self.context)

    def file(self, name: str) -> str:
        return self.algorithm.parameterAsFile(self.parameters, name, self.context)

    def stored(self, name: str) -> tuple[bytes, str]:
        """Return the content of a saved model or classifier, and its file's name for messages."""
        path = Path(self.file(name))
        return read_stored(path), path.name

    def raster_layer(self, name: str) -> QgsRasterLayer:
        """Return a raster layer that GDAL can read."""
        layer = self.algorithm.parameterAsRasterLayer(self.parameters, name, self.context)
        if layer is None or not layer.isValid():
            source = self.text(name)
            if source:
                open_dataset(source)  # Its error names the cause.
            raise CrownwiseError(self.algorithm.invalidRasterError(self.parameters, name))
        if layer.providerType() != "gdal":
            raise CrownwiseError(
                tr(
                    "{name} comes from a web service or database ({provider}), not from a file. "
                    "Export it as a GeoTIFF first."
                ).format(name=layer.name(), provider=layer.providerType())
            )
        return layer

    def scene(self, name: str) -> RasterScene:
        """Return a raster, with the CRS and the nodata that its layer has in QGIS."""
        layer = self.raster_layer(name)
        scene = open_raster(layer.source(), crs_text(layer.crs()))
        if not scene.frame.crs:
            self._say_no_crs(raster_name(layer))
        warn_of_degrees(scene, crs_text(layer.crs()), self.progress)
        return replace(scene, user_nodata=self.user_nodata.get(name, ()), title=raster_name(layer))

    def image(self, name: str) -> RasterScene:
        """Return a raster whose values are measured, and are not ids. Its fill is nodata."""
        return self._measured(self.scene(name))

    def image_or_heights(self, name: str) -> RasterScene:
        """As `image`, with heights turned into metres from the unit that Z_UNIT names."""
        return self._measured(self._in_metres(self.scene(name)))

    def bands(self, name: str, kind: Kind | None = None) -> Bands:
        """As `image_or_heights`, with only the bands that show crowns, and the role of each.

        `parameters.bands` overrules the choice, and `kind` the guess of what one band holds.
        """
        scene, numbers = self.scene(name), self.band_numbers()
        scene = scene.with_bands(numbers) if numbers else scene
        scene = self._measured(scene if kind is Kind.IMAGE else self._in_metres(scene))
        return choose_bands(scene, kind, self.progress, is_picked=bool(numbers))

    def band_numbers(self) -> list[int]:
        """Return the bands of BANDS in the user's order; none if it is not set."""
        value = self.parameters.get("BANDS")
        if isinstance(value, str):  # QGIS parts them at semicolons, and reads "3,2,1" as none.
            value = re.sub(r"[\s,;]+", ";", value.strip())
            if not re.fullmatch(r"[-\d;]*", value):
                raise CrownwiseError(tr("BANDS takes the bands' numbers, such as 3,2,1."))
        numbers = self.algorithm.parameterAsInts({"BANDS": value}, "BANDS", self.context)
        return [number for number in dict.fromkeys(numbers) if number > 0]

    def _measured(self, scene: RasterScene) -> RasterScene:
        warn_of_palette(scene, self.progress)
        fills = find_fills(scene.visible(), self.progress)
        for fill in fills:
            message = tr("{name} is filled with {value:g} at its border, which is read as nodata.")
            self.progress.info(message.format(name=scene.name, value=fill.value))
        return replace(scene, fills=fills).registered(self.progress)

    def _in_metres(self, scene: RasterScene) -> RasterScene:
        if (unit := self.height_unit()) is None:
            warn_of_feet(scene, self.progress)
        elif scene.n_bands < 3:
            message = tr("Heights in {name} are converted at {unit:.4f} m to the unit.")
            self.progress.info(message.format(name=scene.name, unit=unit))
            return replace(scene, unit=unit)
        return scene

    def height_unit(self) -> float | None:
        """Return the metres in the unit of `parameters.height_unit`, or None for the file's own."""
        return _HEIGHT_UNITS[self.choice("Z_UNIT")]

    def masked(self, scene: RasterScene, name: str = "MASK") -> RasterScene:
        """Return the scene limited to the polygons of a parameter, if it is given."""
        if not self.given(name):
            return scene
        return scene.masked(self.areas_on(name, scene.frame, scene.shape, scene.name).geometries)

    def areas_on(self, name: str, frame: Frame, shape: tuple[int, int], raster: str) -> Features:
        """Return polygons in the pixels of a raster, on which at least one of them lies."""
        layer, extent = self.areas(name, frame), box(0, 0, shape[1], shape[0])
        if not any(extent.intersects(p) and not extent.touches(p) for p in layer.geometries):
            message = tr("No polygon of {layer} lies on {raster}; check the CRS of both.")
            raise CrownwiseError(message.format(layer=layer.name, raster=raster))
        return layer

    def areas(self, name: str, frame: Frame) -> Features:
        """Return a layer of one polygon or more."""
        layer = self.features(name, frame).of_kinds(POLYGONS)
        if not len(layer):
            message = tr("{layer} has no polygons, or none is selected.")
            raise CrownwiseError(message.format(layer=layer.name))
        return layer

    def features(self, name: str, frame: Frame | None = None, *, beside: str = "") -> Features:
        """Return `source` in the coordinates of `frame`, or else in metres around its centre."""
        source, names = self._opened(name, beside)
        if frame is None:
            frame = metric_frame(source)
            if not frame.crs and crs_text(source.sourceCrs()):
                message = tr("{layer} is not in degrees as it claims, so its map units are used.")
                self.progress.warn(message.format(layer=source.sourceName()))
            elif not frame.crs:
                self._say_no_crs(source.sourceName())
        found = read_features(source, frame, self.context.transformContext(), self.progress)
        return replace(found, names_in_qgis=names)

    def source(self, name: str, *, beside: str = "") -> QgsProcessingFeatureSource:
        """Return a layer whose features have not been read yet.

        A table with no geometry becomes points, from its columns of coordinates. Unless it has
        a CRS, it takes that of the parameter `beside`.
        """
        return self._opened(name, beside)[0]

    def _opened(self, name: str, beside: str) -> tuple[QgsProcessingFeatureSource, list[str]]:
        """Return a source, and for a table, what QGIS calls its fields."""
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        value = self.parameters.get(name)
        if isinstance(value, QgsVectorLayer) and not value.isValid():
            source, value = None, value.source()
        if source is None and not text_file(value):
            if isinstance(value, str) and (path := Path(value.partition("|")[0])).is_file():
                message = tr("{name} cannot be opened as a vector layer; it may be damaged.")
                raise CrownwiseError(message.format(name=path.name))
            raise CrownwiseError(self.algorithm.invalidSourceError(self.parameters, name))
        names: list[str] = []
        if source is None or source.wkbType() == NO_GEOMETRY:
            definition = self.algorithm.parameterDefinition(name)
            names = [] if source is None else source.fields().names()
            stems = stem_layer(definition, value, source, self.context, self.progress)
            if not stems.crs().isValid() and (crs := self._crs_of(beside)) is not None:
                stems.setCrs(crs)
            self._tables.append(stems)  # A source does not keep its layer alive.
            source = QgsProcessingFeatureSource(stems, self.context)
        return source, names

    def title(self, name: str) -> str:
        """Return the name of the file, or else of the layer, that a parameter reads."""
        if (layer := self._layer(name)) is None:
            return Path(self.text(name)).name
        place = layer_place(layer)
        if place is None or Path(QgsProcessingUtils.tempFolder()) in place.path.parents:
            return layer.name()
        return place.path.name

    def inherited_warnings(self) -> list[str]:
        """Return the warnings of the runs that made the inputs, each after its algorithm's name."""
        layers = (self._layer(each.name()) for each in self.algorithm.parameterDefinitions())
        found = (warnings_of(layer) for layer in layers if layer is not None)
        return list(dict.fromkeys(warning for own in found for warning in own))

    def _layer(self, name: str) -> QgsMapLayer | None:
        if not self.given(name) or text_file(self.parameters[name]):
            return None
        return source_layer(self.algorithm.parameterDefinition(name), self.parameters, self.context)

    def _crs_of(self, name: str) -> Any:
        """Return the CRS of a vector or raster parameter, or None if it is not given."""
        if self.given(name) and self.algorithm.parameterDefinition(name).type() == "raster":
            return self.raster_layer(name).crs()
        other = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        return None if other is None else other.sourceCrs()

    @contextmanager
    def engine(self) -> Iterator[Engine]:
        """Yield the engine that TILE_SIZE, THREADS and SCHEDULER describe."""
        tile_size = self.integer("TILE_SIZE") or DEFAULT_TILE_SIZE
        if address := self.text("SCHEDULER").strip():
            with cluster_engine(address, tile_size, self.progress) as engine:
                yield engine
            return
        threads = self.integer("THREADS") or min(os.cpu_count() or 1, _MOST_DEFAULT_THREADS)
        yield Engine(tile_size, threads)

    def _say_no_crs(self, name: str) -> None:
        message = tr("{name} has no CRS, so lengths are in its map units.")
        self.progress.info(message.format(name=name))


def raster_name(layer: QgsRasterLayer) -> str:
    """Return the file's name, or the layer's for a temporary file: those are all OUTPUT.tif."""
    path = Path(layer.source())
    is_temporary = layer.project() and Path(QgsProcessingUtils.tempFolder()) in path.parents
    return layer.name() if is_temporary else path.name


def with_tables_passed(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any]
) -> dict[str, Any]:
    """Return parameters for QGIS to check, with a stand-in for each text table.

    QGIS cannot open some that Crownwise reads by itself.
    """
    sources = (d.name() for d in algorithm.parameterDefinitions() if d.type() == "source")
    tables = [name for name in sources if text_file(parameters.get(name))]
    return {**parameters, **{name: QgsVectorLayer("Point", name, "memory") for name in tables}}


def read_user_nodata(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Ranges]:
    """Return the nodata that is set in the properties of each raster parameter's layer.

    Only the thread that owns a layer may ask its provider, so this comes before a run's task.
    """
    found = {}
    for definition in algorithm.parameterDefinitions():
        name, kind = definition.name(), definition.type()
        values = _listed(parameters.get(name)) if kind == "multilayer" else [parameters.get(name)]
        for place, value in enumerate(values if kind in ("raster", "multilayer") else ()):
            if isinstance(value, str) and _loaded_layer(value, context) is None:
                continue  # A file that is not loaded has no properties.
            layer = algorithm.parameterAsRasterLayer({name: value}, name, context)
            if layer is not None and layer.isValid():
                ranges = layer.dataProvider().userNoDataValues(1)
                key = name if kind == "raster" else f"{name} {place}"
                found[key] = tuple((r.min(), r.max()) for r in ranges)
    return found


def _listed(value: Any) -> list[Any]:
    """Return the entries of a parameter of several layers, which may be given as one."""
    entries = value if isinstance(value, (list, tuple)) else [value]
    return [each for each in entries if not (each in (None, "") or getattr(each, "isNull", bool)())]


def _loaded_layer(text: str, context: QgsProcessingContext) -> QgsMapLayer | None:
    return QgsProcessingUtils.mapLayerFromString(text, context, allowLoadingNewLayers=False)
