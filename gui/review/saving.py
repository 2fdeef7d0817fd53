"""The crowns of a review, written as a new layer."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, Callable, NamedTuple
from uuid import uuid4

import numpy as np
from qgis.core import (
    QgsGeometryGeneratorSymbolLayer,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsMemoryProviderUtils,
    QgsProject,
    QgsVectorLayer,
)
from shapely.geometry.base import BaseGeometry

from ...algorithms import styles
from ...algorithms.io.frame import Frame
from ...algorithms.io.run_record import RunRecord
from ...algorithms.io.writing.destinations import Place, layer_place
from ...algorithms.io.writing.layer_sink import POLYGON, Fields, LayerSink, file_sink, qgis_fields
from ...algorithms.io.writing.run_marks import free_suffix
from ...algorithms.io.writing.staging import InUseError, StagedFile
from ...algorithms.io.writing.writers import QgisWriter
from ...core import CrownwiseError, Progress
from ...core.crowns.review import Outcome, crown_ids, crown_tops
from ...core.geometry.shapes import middles
from ...core.runtime.text import tr
from ...core.trees import Layer, fields_of, size_columns
from ..results import LazyIsolGrid, Result, crowns_of, pair
from .carrying import CarriedFields
from .state import Review

FIELDS = fields_of(Layer.MERGED, Layer.REVIEWED, Layer.TOP)
_SAVED_HERE = "crownwise/reviewed"


class _Drawn(NamedTuple):
    shapes: list[BaseGeometry]
    columns: dict[str, Any]
    frame: Frame
    fields: Fields = FIELDS


def crown_writer(
    review: Review, path: str | None, source: QgsVectorLayer | None = None
) -> Callable[[Progress], QgsVectorLayer | str]:
    """Return the work of writing the crowns, as they are now, to a file or a temporary layer.

    They get the other fields of `source`, or else of any crowns that were built from these ISOLs.
    """
    if path:
        refuse_if_open(path, QgsProject.instance(), unless_saved_here=True)
    state = review.result, review.pixels, review.outcome
    crs, home = review.layer.crs(), review.layer.thread()
    sources = [source] if source is not None else crowns_of(review.layer, QgsProject.instance())
    carried = max((CarriedFields(layer, FIELDS, crs) for layer in sources), key=len, default=None)

    def write(progress: Progress) -> QgsVectorLayer | str:
        drawn = _draw(*state, progress.part(0, 0.7))
        if carried:
            columns = drawn.columns | carried.read(drawn.columns, progress.part(0.7, 0.8))
            drawn = drawn._replace(columns=columns, fields={**FIELDS, **carried.fields})
        return _to_file(drawn, path, progress) if path else _to_memory(drawn, crs, home, progress)

    return write


def refuse_if_open(path: str, project: QgsProject, *, unless_saved_here: bool = False) -> None:
    """Writing replaces a whole file, and with it every layer that the file holds."""
    for layer in _layers_of(path, project):
        if not (unless_saved_here and layer.customProperty(_SAVED_HERE) and not layer.isEditable()):
            message = tr("{path} is open as the layer {name}. Choose another file.")
            raise CrownwiseError(message.format(path=Path(path).name, name=layer.name()))


def add_to_project(
    written: QgsVectorLayer | str, record: RunRecord | None, result: str, project: QgsProject
) -> None:
    """Add the crowns, or show them anew in the layer of an earlier save to that file.

    They get the `record` of their ISOLs, as a run of their own, since its tops are not theirs.
    """
    layers = _layers_of(written, project) if isinstance(written, str) else []
    for layer in layers:
        layer.reload()
        layer.triggerRepaint()
    if is_new := not layers:
        layers = [_new_layer(written, record.subject if record else "", project)]
    for layer in layers:
        pair(layer, result)
        if record:
            replace(record, run=uuid4().hex).attach(layer, "OUTPUT")
    if is_new:
        project.addMapLayers(layers)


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
    return layer


def _layers_of(path: str, project: QgsProject) -> list[QgsMapLayer]:
    places = ((layer, layer_place(layer)) for layer in project.mapLayers().values())
    return [layer for layer, place in places if place and place.overlaps(Place(Path(path)))]


def _draw(result: Result, lazy: LazyIsolGrid, outcome: Outcome, progress: Progress) -> _Drawn:
    pixels = lazy.get(progress.part(0, 0.3))
    published = result.hierarchy.settings.method == "published"
    found = list(
        pixels.isols.shapes(
            outcome.crowns[pixels.leaves], progress.part(0.3, 1), always_fill=published
        )
    )
    nodes, shapes = np.array([node for node, _, _ in found], int), [shape for _, _, shape in found]
    areas = np.array([shape.area for shape in shapes]) * pixels.isols.scene.pixel_size**2
    words, likeness = {1: "accepted", -1: "rejected", 0: None}, result.cut.merging.likeness
    verdicts, own = np.zeros(len(result.cut.tree), int), outcome.crowns == outcome.groups
    verdicts[outcome.crowns[own]] = outcome.verdicts[own]
    leaves = result.leaves
    tops = crown_tops(nodes, outcome.crowns[leaves], result.cut.nodes[leaves], result.tops)
    unknown = np.flatnonzero(np.isnan(tops[:, 0]))
    tops[unknown, :2] = pixels.frame.points_to_map(middles([shapes[row] for row in unknown]))
    columns = {
        "crown_id": crown_ids(nodes, result.cut.nodes[result.leaves], result.crown_ids),
        **size_columns(areas),
        "n_isols": np.array([size for _, size, _ in found], int),
        "node_id": result.hierarchy.node_ids[nodes],
        "likeness": np.full(len(nodes), np.nan) if likeness is None else likeness[nodes].round(3),
        "review": [words[said] for said in verdicts[nodes].tolist()],
        "height_m": tops[:, 2],
        "top_x": tops[:, 0],
        "top_y": tops[:, 1],
    }
    return _Drawn(shapes, columns, pixels.frame)


def _to_memory(drawn: _Drawn, crs: Any, home: Any, progress: Progress) -> QgsVectorLayer:
    """Return a layer in memory that belongs to the thread `home`."""
    name, fields = tr("Reviewed crowns"), qgis_fields(drawn.fields)
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields, POLYGON, crs)
    writer = QgisWriter(layer.dataProvider())
    _write(drawn, LayerSink(writer, list(drawn.fields), drawn.frame, progress))
    layer.updateExtents()
    layer.moveToThread(home)
    return layer


def _to_file(drawn: _Drawn, path: str, progress: Progress) -> str:
    with StagedFile(path) as staged:
        _write(drawn, file_sink(staged.path, drawn.fields, POLYGON, drawn.frame, progress))
        try:
            staged.commit()
        except InUseError:  # Windows cannot replace the file of a loaded layer.
            return str(staged.commit_beside())
    return path


def _write(drawn: _Drawn, sink: LayerSink) -> None:
    try:
        sink.add(drawn.shapes, drawn.columns)
    except BaseException:
        sink.abandon()
        raise
    sink.close()
