"""The crowns of a review, written as a layer that takes the place of their earlier one."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple
from uuid import uuid4

from qgis.core import (
    QgsGeometry,
    QgsGeometryGeneratorSymbolLayer,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsMemoryProviderUtils,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)

from ...algorithms import styles
from ...algorithms.io.run_record import RunRecord
from ...algorithms.io.writing.destinations import Place, layer_place
from ...algorithms.io.writing.layer_sink import POLYGON, LayerSink, file_sink, qgis_fields
from ...algorithms.io.writing.run_marks import free_suffix
from ...algorithms.io.writing.staging import InUseError, StagedFile
from ...algorithms.io.writing.writers import QgisWriter
from ...core import CrownwiseError, Progress
from ...core.crowns.review import Verdict, Verdicts
from ...core.runtime.text import tr
from ..editing.checked_area import earlier_area, remember_area
from ..editing.crown_layer import deleted_crowns, store_deleted
from ..editing.succession import retire
from ..results import Result, crowns_of, mark_saved, pair, saved_review
from .drawing import FIELDS, Drawn, draw_review
from .source import SourceCrowns
from .state import Review

_SAVED_HERE = "crownwise/reviewed"


class Written(NamedTuple):
    """A temporary layer or the path of a file, and the verdicts that gave way to edits."""

    crowns: QgsVectorLayer | str
    overruled: int


class Saving:
    """A review as it is now, on its way to a file or a temporary layer.

    It takes over the edits and the own fields of `source`, or else of the latest crowns that were
    built from its ISOLs. `write` runs on any thread, and the rest on the window's.
    """

    def __init__(self, review: Review, path: str | None, source: QgsVectorLayer | None) -> None:
        project, self._path = QgsProject.instance(), path
        source = _source(review, path, source, project)
        self._result, self._pixels, self._outcome = review.result, review.pixels, review.outcome
        self._verdicts, self._rule = review.verdicts, review.rule
        self._record = RunRecord.of(review.layer)
        self._crs, self._home = review.layer.crs(), review.layer.thread()
        self._source, self._source_id, self._area = None, "", QgsGeometry()
        deleted = []
        if source is not None:
            self._source, self._source_id = SourceCrowns(source, review, FIELDS), source.id()
            earlier, _ = saved_review(source, review.result.hierarchy) or ({}, None)
            taken_back = _no_trees(review.result, earlier)
            deleted = [box for box in deleted_crowns(source) if box not in taken_back]
            self._area = earlier_area(source)
        self._deleted = [*deleted, *_no_trees(review.result, review.verdicts)]

    def write(self, progress: Progress) -> Written:
        pixels, steps = self._pixels.get(progress.part(0, 0.2)), progress.part(0.2, 0.8)
        drawn = draw_review(self._result, pixels, self._outcome, self._source, steps)
        if self._path:
            return Written(_to_file(drawn, self._path, progress), drawn.overruled)
        return Written(_to_memory(drawn, self._crs, self._home, progress), drawn.overruled)

    def add_to_project(self, written: QgsVectorLayer | str) -> QgsVectorLayer:
        """Add the crowns, or show them anew in the layer of an earlier save to that file.

        They get the record of their ISOLs, as a run of their own, since its tops are not theirs.
        """
        project, record = QgsProject.instance(), self._record
        layers = _layers_of(written, project) if isinstance(written, str) else []
        for layer in layers:
            layer.reload()
            layer.updateFields()
            layer.triggerRepaint()
        if is_new := not layers:
            layers = [_new_layer(written, record.subject if record else "", project)]
        for layer in layers:
            pair(layer, self._result.hierarchy.result_id)
            mark_saved(layer, self._result.hierarchy, self._verdicts, self._rule)
            store_deleted(layer, self._deleted)
            remember_area(layer, self._area)
            if record:
                replace(record, run=uuid4().hex).attach(layer, "OUTPUT")
        if is_new:
            project.addMapLayer(layers[0], False)
            project.layerTreeRoot().insertLayer(0, layers[0])
        if (source := project.mapLayer(self._source_id)) is not None and source not in layers:
            retire(source)
        return layers[0]


def refuse_if_open(path: str, project: QgsProject, but: QgsMapLayer | None = None) -> None:
    """Writing replaces a whole file, and with it every layer that the file holds."""
    for layer in _layers_of(path, project):
        if layer is not but:
            message = tr("{path} is open as the layer {name}. Choose another file.")
            raise CrownwiseError(message.format(path=Path(path).name, name=layer.name()))


def _source(
    review: Review, path: str | None, chosen: QgsVectorLayer | None, project: QgsProject
) -> QgsVectorLayer | None:
    """Return the layer whose edits carry on. That of a file which is saved again has to be it."""
    own, order = crowns_of(review.layer, project), project.layerTreeRoot().layerOrder()
    saved = [layer for layer in own if layer.customProperty(_SAVED_HERE)]
    if path:
        again = next((layer for layer in _layers_of(path, project) if layer in saved), None)
        refuse_if_open(path, project, but=again)
        if again is not None:
            if again.isEditable() and not again.commitChanges():
                message = tr("The edits of {layer} cannot be saved. Choose another file.")
                raise CrownwiseError(message.format(layer=again.name()))
            return again
    topmost = sorted(saved or own, key=lambda layer: order.index(layer) if layer in order else 0)
    # QGIS empties a temporary layer when it closes, which deletes no crown.
    return next((x for x in (chosen, *topmost) if x is not None and x.featureCount()), None)


def _no_trees(result: Result, verdicts: Verdicts) -> list[str]:
    """Return the WKT of the boxes of the groups that were called no tree, as if deleted."""
    is_leaf = result.cut.tree.sizes == 1
    groups = (
        result.bounds[result.rows(node)]
        for node, said in verdicts.items()
        if said == Verdict.NO_TREE or (said == Verdict.REJECTED and is_leaf[node])
    )
    boxes = (
        [*b[:, :2].min(axis=0).tolist(), *b[:, 2:].max(axis=0).tolist()] for b in groups if len(b)
    )
    return [QgsRectangle(*box).asWktPolygon() for box in boxes]


def _new_layer(written: QgsVectorLayer | str, subject: str, project: QgsProject) -> QgsVectorLayer:
    if isinstance(written, str):
        layer = QgsVectorLayer(written, Path(written).stem)
    else:
        layer, taken = written, {other.name() for other in project.mapLayers().values()}
        layer.setName(layer.name() + free_suffix(subject, [layer.name()], taken))
    layer.setCustomProperty(_SAVED_HERE, True)
    styles.plain(styles.YELLOW)(layer)
    tops = QgsGeometryGeneratorSymbolLayer.create(
        {"geometryModifier": 'make_point("top_x", "top_y")', "SymbolType": "Marker"}
    )
    tops.setSubSymbol(QgsMarkerSymbol.createSimple({"color": styles.MAGENTA, "size": "1.6"}))
    tops.setRenderingPass(layer.renderer().symbol().symbolLayerCount())
    layer.renderer().symbol().appendSymbolLayer(tops)
    styles.corrected()(layer)
    return layer


def _layers_of(path: str, project: QgsProject) -> list[QgsMapLayer]:
    places = ((layer, layer_place(layer)) for layer in project.mapLayers().values())
    return [layer for layer, place in places if place and place.overlaps(Place(Path(path)))]


def _to_memory(drawn: Drawn, crs: Any, home: Any, progress: Progress) -> QgsVectorLayer:
    """Return a layer in memory that belongs to the thread `home`."""
    name, fields = tr("Reviewed crowns"), qgis_fields(drawn.fields)
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields, POLYGON, crs)
    writer = QgisWriter(layer.dataProvider())
    _write(drawn, LayerSink(writer, list(drawn.fields), drawn.parts[0].frame, progress))
    layer.updateExtents()
    layer.moveToThread(home)
    return layer


def _to_file(drawn: Drawn, path: str, progress: Progress) -> str:
    with StagedFile(path) as staged:
        _write(drawn, file_sink(staged.path, drawn.fields, POLYGON, drawn.parts[0].frame, progress))
        try:
            staged.commit()
        except InUseError:  # Windows cannot replace the file of a loaded layer.
            return str(staged.commit_beside())
    return path


def _write(drawn: Drawn, sink: LayerSink) -> None:
    try:
        for part in drawn.parts:
            sink.add(*part)
    except BaseException:
        sink.abandon()
        raise
    sink.close()
