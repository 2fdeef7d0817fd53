"""What a run was given, kept on the layers that it loads, so that it can be found and repeated."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any
from uuid import uuid4

from qgis.core import (
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameters,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...core import CrownwiseError
from ...core.runtime.documents import parse_json
from ...core.runtime.text import tr
from .crs import crs_text, qgis_crs
from .writing.destinations import layer_place, source_layer

VERSION = 1
_PROPERTY = "crownwise/run"
# It changes no result, and a project from elsewhere must not choose where work is sent.
_UNRECORDED = {"SCHEDULER"}


@dataclass(frozen=True)
class InputLayer:
    """Only a file has a `source`, as any other may hold a password. `fids` is a selection."""

    id: str
    name: str
    source: str
    crs: str
    is_raster: bool
    fids: list[int] | None = None

    def find(self, project: QgsProject) -> QgsMapLayer | None:
        """Return the project's layer, or else a new one of the file, or None if both are gone."""
        loaded = project.mapLayers()
        same = [other for other in loaded.values() if self.source and other.source() == self.source]
        for layer in (loaded.get(self.id), *same):
            if layer is not None and layer.isValid():
                return layer
        if not Path(self.source.partition("|")[0]).is_file():
            return None
        layer = (QgsRasterLayer if self.is_raster else QgsVectorLayer)(self.source, self.name)
        layer.setCrs(qgis_crs(self.crs))
        return layer if layer.isValid() else None


@dataclass(frozen=True)
class RunRecord:
    """`settings` and `layers` have the parameters that were given, by name.

    The layers of one run share its `run`, and each has the name of its own `output`. `subject` is
    what the run was about: the name of its first input.
    """

    algorithm: str
    subject: str
    settings: dict[str, Any]
    layers: dict[str, InputLayer]
    run: str = field(default_factory=lambda: uuid4().hex)
    output: str = ""

    @classmethod
    def of_run(
        cls,
        algorithm: QgsProcessingAlgorithm,
        values: dict[str, Any],
        context: QgsProcessingContext,
    ) -> RunRecord:
        settings, layers, subjects = {}, {}, []
        for definition in algorithm.parameterDefinitions():
            name, value = definition.name(), values.get(definition.name())
            if definition.isDestination() or name in _UNRECORDED:
                continue
            if (layer := source_layer(definition, values, context)) is not None:
                layers[name] = _input_layer(layer, getattr(value, "selectedFeaturesOnly", False))
                subjects.append(getattr(cls.of(layer), "subject", layer.name()))
                continue
            if isinstance(value, QgsProperty):
                value = value.value(context.expressionContext())[0]
            if definition.type() == "file" and value:
                value = QgsProcessingParameters.parameterAsFile(definition, value, context)
                subjects.append(Path(value).stem)
            if _is_plain(value):
                settings[name] = value
        return cls(algorithm.name(), next(iter(subjects), ""), settings, layers)

    @classmethod
    def of(cls, layer: QgsMapLayer) -> RunRecord | None:
        """Return a layer's record. One that is damaged, or of a later format, counts as none."""
        try:
            stored = parse_json(layer.customProperty(_PROPERTY))
            if stored.pop("version") > VERSION:
                return None
            layers = {name: InputLayer(**given) for name, given in stored["layers"].items()}
            return cls(**{**stored, "settings": dict(stored["settings"]), "layers": layers})
        except (AttributeError, KeyError, TypeError, ValueError):
            return None

    def attach(self, layer: QgsMapLayer, output: str) -> None:
        stored = {"version": VERSION, **asdict(replace(self, output=output))}
        layer.setCustomProperty(_PROPERTY, json.dumps(stored))

    def input_layer(self, name: str, project: QgsProject) -> QgsMapLayer | None:
        return self.layers[name].find(project) if name in self.layers else None

    def output_layer(self, name: str, project: QgsProject) -> QgsMapLayer | None:
        """Return another of this run's outputs, if it is in the project."""
        for layer in project.mapLayers().values():
            if (other := self.of(layer)) and (other.run, other.output) == (self.run, name):
                return layer
        return None

    def parameters(self, project: QgsProject) -> dict[str, Any]:
        """Return what repeats the run, without outputs, and with a `copy_of` each layer."""
        values = {name: value for name, value in self.settings.items() if name not in _UNRECORDED}
        for name, given in self.layers.items():
            if (layer := given.find(project)) is None:
                message = tr("{name}, an input of that run, is gone. Run the algorithm again.")
                raise CrownwiseError(message.format(name=given.name))
            values[name] = copy_of(layer, given.fids)
        return values


def copy_of(layer: Any, fids: list[int] | None = None) -> QgsMapLayer:
    """Return a layer as it is now, unsaved edits and all, out of the user's reach."""
    if not isinstance(layer, QgsVectorLayer):
        return layer.clone()
    request = QgsFeatureRequest()
    copy = layer.materialize(request if fids is None else request.setFilterFids(fids))
    copy.setCrs(layer.crs())  # With none, a memory layer starts in degrees.
    return copy


def _input_layer(layer: QgsMapLayer, is_selection: bool) -> InputLayer:
    place = layer_place(layer)
    is_file = layer.providerType() in ("gdal", "ogr") and place and place.path.is_file()
    return InputLayer(
        layer.id(),
        layer.name(),
        layer.source() if is_file else "",
        crs_text(layer.crs()),
        isinstance(layer, QgsRasterLayer),
        sorted(layer.selectedFeatureIds()) if is_selection else None,
    )


def _is_plain(value: Any) -> bool:
    parts = value if isinstance(value, list) else [value]
    return all(isinstance(part, (str, int, float)) for part in parts)
