"""An algorithm's outputs: written aside, and put in place together once the work has ended well."""

from __future__ import annotations

from contextlib import ExitStack
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingUtils,
)

from ...core import CrownwiseError
from ...core.runtime.progress import SILENT, Progress
from ...core.runtime.text import tr
from ..styles import Style
from . import input_warnings
from .crs import qgis_crs
from .frame import Frame
from .writing.destinations import Place, read_destination, redirected, refuse_overlaps, source_place
from .writing.layer_sink import (
    NO_GEOMETRY,
    POINT,
    Fields,
    LayerSink,
    file_sink,
    file_writer,
    qgis_fields,
)
from .writing.loading import LayerStack
from .writing.raster_sink import RasterSink
from .writing.run_marks import RunMarks
from .writing.staging import InUseError, StagedFile
from .writing.tables import append_to_table, copy_features, replace_table
from .writing.text_fields import JSON, TextWriter, with_text
from .writing.writers import TemporaryWriter

# From the top of the Layers panel down. Rasters come last.
_DEPTHS = {NO_GEOMETRY: 0, POINT: 1}
_POLYGON_DEPTH, _RASTER_DEPTH = 2, 3


class Outputs:
    """A context manager. Each way to open an output returns None if nobody asked for it."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        progress: Progress = SILENT,
    ) -> None:
        self._progress = progress
        self._algorithm = algorithm
        self._parameters = dict(parameters)
        self._parameters.setdefault("OUTPUT", QgsProcessing.TEMPORARY_OUTPUT)
        self._context = context
        self._destinations = {
            d.name(): read_destination(d, self._parameters.get(d.name()), context)
            for d in algorithm.destinationParameterDefinitions()
        }
        self._sinks: list[LayerSink | RasterSink] = []
        self._files: list[StagedFile] = []
        self._commits: list[Callable[[], None]] = []
        self._diverted: dict[str, str] = {}
        self._clean_up = ExitStack()
        self._stack = LayerStack()
        self._warnings: list[str] = []
        self._geopackages: list[Path] = []
        self.results: dict[str, Any] = {}

    def __enter__(self) -> Outputs:
        sources = {
            d.name(): source_place(d, self._parameters, self._context)
            for d in self._algorithm.parameterDefinitions()
        }
        refuse_overlaps(sources, self._destinations)
        return self

    def __exit__(self, *failure: Any) -> None:
        if failure[0] is not None:
            self._clean_up.__exit__(*failure)
            return
        with self._clean_up:
            for sink in self._sinks:
                sink.close()
                self._progress.check()
            for path in self._geopackages if self._warnings else ():
                input_warnings.write_to_geopackage(path, self._warnings)
            for staged in self._files:
                staged.check()
                self._progress.check()
            for commit in self._commits:
                commit()

    @property
    def places(self) -> list[Place]:
        """The files and tables that the user named."""
        return [d.place for d in self._destinations.values() if d.place]

    def wanted(self, name: str) -> bool:
        return name in self._destinations and bool(self._destinations[name].text)

    def pass_on(self, warnings: list[str]) -> None:
        """Keep warnings with the outputs, so that a report that is made from them can list them."""
        self._warnings += warnings
        for sink in self._sinks:
            if warnings and isinstance(sink, RasterSink) and sink.dataset is not None:
                sink.dataset.SetMetadataItem(input_warnings.ITEM, input_warnings.stored(warnings))

    def value(self, name: str, value: float) -> None:
        self.results[name] = value

    def layer(
        self, name: str, fields: Fields, kind: Any, frame: Frame, style: Style | None = None
    ) -> LayerSink | None:
        if not self.wanted(name):
            return None
        destination = self._destinations[name]
        place, progress = destination.place, self._progress
        if destination.text.startswith((QgsProcessing.TEMPORARY_OUTPUT, "memory:")):
            fields, positions = with_text(fields, [JSON])  # QGIS 3.22 has none in memory.
            self._qgis_sink(name, fields, kind, frame, style)
            layer = self._context.getMapLayer(self.results[name])
            if not frame.crs:
                layer.setCrs(qgis_crs(frame.crs))  # A memory layer starts in degrees.
            self._commits.append(lambda: input_warnings.attach(layer, self._warnings))
            writer = TemporaryWriter(layer, partial(file_writer, fields, kind, frame), progress)
            return self._opened(
                LayerSink(TextWriter(writer, positions), list(fields), frame, progress)
            )
        if place and not place.table and not destination.appends:
            path = self._staged(name, kind, frame, style)
            self._geopackages += [path] * (path.suffix.lower() == ".gpkg")
            return self._opened(file_sink(path, fields, kind, frame, progress))
        draft = Path(QgsProcessingUtils.generateTempFilename("draft.gpkg"))
        self._clean_up.callback(draft.unlink, missing_ok=True)
        self._geopackages.append(draft)

        def commit() -> None:
            if place is None:
                copy_features(draft, self._qgis_sink(name, fields, kind, frame, style), progress)
                return
            if destination.appends:
                mapping = self._parameters[name].remappingDefinition()
                append_to_table(draft, place, mapping, self._context, progress)
            else:
                replace_table(draft, place, progress)
            look = None if destination.appends else style
            self._announce(name, self._layer_path(name, str(place)), kind, frame, look)

        # First, as it is likelier to fail than the renaming of a file.
        self._commits.insert(0, commit)
        return self._opened(file_sink(draft, fields, kind, frame, progress))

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
        path = self._staged(name, None, frame, style)
        return self._opened(RasterSink(path, frame, shape, dtype, nodata, n_bands))

    def file(self, name: str) -> Path | None:
        """Return the path at which to write a report or another plain file."""
        if not self.wanted(name):
            return None
        place = self._destinations[name].place
        parameters = {name: str(place or QgsProcessing.TEMPORARY_OUTPUT)}
        path = self._algorithm.parameterAsFileOutput(parameters, name, self._context)
        return self.stage(path, partial(self.results.__setitem__, name))

    def folder(self, name: str) -> Path:
        """Return a folder, temporary if none was named, for files written through `stage`."""
        parameters = {name: self._destinations[name].text or QgsProcessing.TEMPORARY_OUTPUT}
        self.results[name] = self._algorithm.parameterAsString(parameters, name, self._context)
        return Path(self.results[name])

    def stage(self, destination: str, then: Callable[[str], None] | None = None) -> Path:
        """Return the path at which to write a file that is to end up at `destination`.

        If the file there is in use, it ends up beside it. `then` is told where it has gone.
        """
        staged = self._clean_up.enter_context(StagedFile(destination))

        def commit() -> None:
            try:
                staged.commit()
            except InUseError as error:
                self._diverted[destination] = path = str(staged.commit_beside())
                message = tr("The result was saved as {path} instead.").format(path=path)
                self._progress.warn(f"{error} {message}")
            if then is not None:
                then(self._diverted.get(destination, destination))

        self._files.append(staged)
        self._commits.append(commit)
        return staged.path

    def load(self, path: str, title: str, style: Style | None = None) -> None:
        """Have QGIS add a file that is not a parameter to the project, under earlier ones."""
        details = QgsProcessingContext.LayerDetails(title, self._context.project(), title)
        details.forceName = True
        self._stack.expect(details, (0, len(self._commits)), style)
        add = self._context.addLayerToLoadOnCompletion
        self._commits.append(lambda: add(self._diverted.get(path, path), details))

    @cached_property
    def _marks(self) -> RunMarks:
        return RunMarks(self._algorithm, self._parameters, self._context)

    def _opened(self, sink: Any) -> Any:
        self._sinks.append(sink)
        self._clean_up.callback(sink.abandon)
        return sink

    def _layer_path(self, name: str, source: str = "") -> str:
        """Return a layer's source. Asking QGIS for it also lists the layer as one to load."""
        value = self._parameters[name]
        parameters = {name: redirected(value, source) if source else value}
        return self._algorithm.parameterAsOutputLayer(parameters, name, self._context)

    def _staged(self, name: str, kind: Any, frame: Frame, style: Style | None) -> Path:
        def announce(path: str) -> None:
            self._announce(name, self._layer_path(name, path), kind, frame, style)

        if place := self._destinations[name].place:
            return self.stage(str(place), announce)
        announce("")
        return self.stage(self.results[name])

    def _qgis_sink(
        self, name: str, fields: Fields, kind: Any, frame: Frame, style: Style | None
    ) -> Any:
        try:
            sink, identifier = self._algorithm.parameterAsSink(
                self._parameters,
                name,
                self._context,
                qgis_fields(fields),
                kind,
                qgis_crs(frame.crs),
            )
        except QgsProcessingException as error:
            raise CrownwiseError(str(error)) from None
        if sink is None:
            raise CrownwiseError(self._algorithm.invalidSinkError(self._parameters, name))
        self._announce(name, identifier, kind, frame, style)
        return sink

    def _announce(
        self, name: str, identifier: str, kind: Any, frame: Frame, style: Style | None
    ) -> None:
        """A raster's `kind` is None."""
        self.results[name] = identifier
        if self._context.willLoadLayerOnCompletion(identifier):
            details = self._context.layerToLoadOnCompletionDetails(identifier)
            depth = _RASTER_DEPTH if kind is None else _DEPTHS.get(kind, _POLYGON_DEPTH)
            place = depth, list(self._destinations).index(name)
            mark = self._marks.before(style, name, self._warnings)
            self._stack.expect(details, place, mark, bool(frame.crs))
