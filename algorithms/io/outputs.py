"""An algorithm's outputs: written aside, and put in place together once the work has ended well."""

from __future__ import annotations

import re
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsFeature,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameters,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
)

from ...core import CrownwiseError
from ...core.text import tr
from .frame import Frame
from .layer_sink import Fields, LayerSink, file_sink, qgis_crs, qgis_fields
from .raster_sink import RasterSink
from .staging import StagedFile
from .styles import Style, style_on_load

_PROVIDER_PREFIX = re.compile(r"\w{2,}:")


class Outputs:
    """A context manager. Each way to open an output returns None if nobody asked for it."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self._algorithm = algorithm
        self._parameters = dict(parameters)
        self._parameters.setdefault("OUTPUT", QgsProcessing.TEMPORARY_OUTPUT)
        self._context = context
        self._sinks: list[LayerSink | RasterSink] = []
        self._commits: list[Callable[[], None]] = []
        self._clean_up = ExitStack()
        self.results: dict[str, Any] = {}

    def __enter__(self) -> Outputs:
        self._refuse_shared_files()
        return self

    def __exit__(self, error_type: type | None, *_: object) -> None:
        with self._clean_up:
            if error_type is None:
                for sink in self._sinks:
                    sink.close()
                for commit in self._commits:
                    commit()

    def wanted(self, name: str) -> bool:
        return bool(self._destination(name))

    def value(self, name: str, value: float) -> None:
        self.results[name] = value

    def layer(
        self, name: str, fields: Fields, kind: Any, frame: Frame, style: Style | None = None
    ) -> LayerSink | None:
        destination = self._destination(name)
        if not destination:
            return None
        if destination == QgsProcessing.TEMPORARY_OUTPUT or destination.startswith("memory:"):
            sink = LayerSink(self._qgis_sink(name, fields, kind, frame, style), list(fields), frame)
        elif self._is_plain_file(name):
            sink = file_sink(self._staged(name, self._layer_path(name), style), fields, kind, frame)
        else:
            draft = QgsProcessingUtils.generateTempFilename("draft.gpkg")
            self._clean_up.callback(Path(draft).unlink, missing_ok=True)
            sink = file_sink(Path(draft), fields, kind, frame)
            self._commits.append(partial(self._copy, draft, name, fields, kind, frame, style))
        return self._opened(sink)

    def raster(
        self,
        name: str,
        frame: Frame,
        shape: tuple[int, int],
        dtype: type,
        nodata: float | None,
        style: Style | None = None,
        n_bands: int = 1,
    ) -> RasterSink | None:
        if not self.wanted(name):
            return None
        path = self._staged(name, self._layer_path(name), style)
        return self._opened(RasterSink(path, frame, shape, dtype, nodata, n_bands))

    def file(self, name: str) -> Path | None:
        """Return the path at which to write a report or another plain file."""
        if not self.wanted(name):
            return None
        path = self._algorithm.parameterAsFileOutput(self._parameters, name, self._context)
        return self._staged(name, path, None)

    def folder(self, name: str) -> Path:
        """Return a folder, temporary if none was named, for files written through `stage`."""
        parameters = {name: self._destination(name) or QgsProcessing.TEMPORARY_OUTPUT}
        self.results[name] = self._algorithm.parameterAsString(parameters, name, self._context)
        return Path(self.results[name])

    def stage(self, destination: str) -> Path:
        """Return the path at which to write a file that is to end up at `destination`."""
        staged = StagedFile(destination)
        self._clean_up.callback(staged.clean_up)
        self._commits.append(staged.commit)
        return staged.path

    def load(self, path: str, title: str, style: Style | None = None) -> None:
        """Have QGIS add a file that is not itself a parameter to the project."""
        details = QgsProcessingContext.LayerDetails(title, self._context.project(), title)
        details.forceName = True
        if style is not None:
            style_on_load(details, style)
        self._commits.append(partial(self._context.addLayerToLoadOnCompletion, path, details))

    def _opened(self, sink: Any) -> Any:
        self._sinks.append(sink)
        self._clean_up.callback(sink.abandon)
        return sink

    def _destination(self, name: str) -> str:
        value = self._parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.valueAsString(self._context.expressionContext())[0]
        return value if isinstance(value, str) else ""

    def _is_plain_file(self, name: str) -> bool:
        destination, value = self._destination(name), self._parameters.get(name)
        appends = isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping()
        special = destination == QgsProcessing.TEMPORARY_OUTPUT or _PROVIDER_PREFIX.match(
            destination
        )
        return bool(destination) and not (appends or special)

    def _layer_path(self, name: str) -> str:
        return self._algorithm.parameterAsOutputLayer(self._parameters, name, self._context)

    def _staged(self, name: str, destination: str, style: Style | None) -> Path:
        self._announce(name, destination, style)
        return self.stage(destination)

    def _qgis_sink(
        self, name: str, fields: Fields, kind: Any, frame: Frame, style: Style | None
    ) -> Any:
        sink, identifier = self._algorithm.parameterAsSink(
            self._parameters, name, self._context, qgis_fields(fields), kind, qgis_crs(frame)
        )
        if sink is None:
            raise CrownwiseError(self._algorithm.invalidSinkError(self._parameters, name))
        self._announce(name, identifier, style)
        return sink

    def _copy(
        self, draft: str, name: str, fields: Fields, kind: Any, frame: Frame, style: Style | None
    ) -> None:
        """Copy a finished draft to a database table, or to the layer that it is appended to."""
        sink, layer = self._qgis_sink(name, fields, kind, frame, style), QgsVectorLayer(draft)
        names = qgis_fields(fields)
        for drafted in layer.getFeatures():
            feature = QgsFeature(names)
            feature.setGeometry(drafted.geometry())
            feature.setAttributes(drafted.attributes()[1:])  # The first is the draft's own key.
            if not sink.addFeature(feature):
                message = tr("Features could not be written: {cause}")
                raise CrownwiseError(message.format(cause=sink.lastError()))

    def _announce(self, name: str, identifier: str, style: Style | None) -> None:
        self.results[name] = identifier
        if self._context.willLoadLayerOnCompletion(identifier):
            details = self._context.layerToLoadOnCompletionDetails(identifier)
            if style is not None:
                style_on_load(details, style)

    def _refuse_shared_files(self) -> None:
        users: dict[Path, str] = {}
        definitions = self._algorithm.parameterDefinitions()
        for definition in sorted(definitions, key=lambda d: d.isDestination()):
            name = definition.name()
            if not definition.isDestination():
                if source := self._source_file(definition):
                    users[Path(source).resolve()] = name
            elif self._is_plain_file(name):
                path = Path(self._destination(name)).resolve()
                if users.setdefault(path, name) != name:
                    message = tr("{output} would overwrite {other}, as both are {path}.")
                    raise CrownwiseError(message.format(output=name, other=users[path], path=path))

    def _source_file(self, definition: Any) -> str:
        arguments = definition, self._parameters, self._context
        if self._parameters.get(definition.name()) is None:
            return ""
        if definition.type() == "file":
            return QgsProcessingParameters.parameterAsFile(*arguments)
        if definition.type() == "raster":
            layer = QgsProcessingParameters.parameterAsRasterLayer(*arguments)
        elif definition.type() in ("source", "vector"):
            value = self._parameters[definition.name()]
            layer = QgsProcessingParameters.parameterAsVectorLayer(
                definition,
                getattr(value, "source", None) if _is_selection(value) else value,
                self._context,
            )
        else:
            return ""
        return "" if layer is None else layer.source().split("|")[0]


def _is_selection(value: Any) -> bool:
    return hasattr(value, "selectedFeaturesOnly")
