"""The crowns of a review, written as a new layer."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Callable, NamedTuple

import numpy as np
from qgis.core import QgsMapLayer, QgsMemoryProviderUtils, QgsProject, QgsVectorLayer
from shapely.geometry.base import BaseGeometry

from ...algorithms import styles
from ...algorithms.crowns.merged_crowns import CROWN_FIELDS
from ...algorithms.io.frame import Frame
from ...algorithms.io.writing.destinations import Place, layer_place
from ...algorithms.io.writing.layer_sink import POLYGON, LayerSink, file_sink, qgis_fields
from ...algorithms.io.writing.staging import StagedFile
from ...algorithms.io.writing.writers import QgisWriter
from ...core import CrownwiseError, Progress
from ...core.arrays import circle_diameter
from ...core.crowns.review import Cut, Verdicts, crown_ids
from ...core.text import tr
from ..results import LazyPixels, Result
from .state import Review

FIELDS: dict[str, type] = {**CROWN_FIELDS, "likeness": float, "review": str}
_SAVED_HERE = "crownwise/reviewed"


class _Drawn(NamedTuple):
    shapes: list[BaseGeometry]
    columns: dict[str, Any]
    frame: Frame


def crown_writer(review: Review, path: str | None) -> Callable[[Progress], QgsVectorLayer | str]:
    """Return the work of writing the crowns, as they are now, to a file or a temporary layer."""
    if path:
        refuse_if_open(path, QgsProject.instance(), unless_saved_here=True)
    state = review.result, review.pixels, review.cut, dict(review.verdicts)
    crs, home = review.layer.crs(), review.layer.thread()

    def write(progress: Progress) -> QgsVectorLayer | str:
        drawn = _draw(*state, progress.part(0, 0.8))
        return _to_file(drawn, path, progress) if path else _to_memory(drawn, crs, home, progress)

    return write


def refuse_if_open(path: str, project: QgsProject, *, unless_saved_here: bool = False) -> None:
    """Writing replaces a whole file, and with it every layer that the file holds."""
    for layer in _layers_of(path, project):
        if not (unless_saved_here and layer.customProperty(_SAVED_HERE) and not layer.isEditable()):
            message = tr("{path} is open as the layer {name}. Choose another file.")
            raise CrownwiseError(message.format(path=Path(path).name, name=layer.name()))


def add_to_project(written: QgsVectorLayer | str, project: QgsProject) -> None:
    """Add the crowns, or show them anew in the layer of an earlier save to that file."""
    if isinstance(written, str) and (earlier := _layers_of(written, project)):
        for layer in earlier:
            layer.reload()
            layer.triggerRepaint()
        return
    layer = QgsVectorLayer(written, Path(written).stem) if isinstance(written, str) else written
    layer.setCustomProperty(_SAVED_HERE, True)
    styles.plain(styles.YELLOW)(layer)
    project.addMapLayer(layer)


def _layers_of(path: str, project: QgsProject) -> list[QgsMapLayer]:
    places = ((layer, layer_place(layer)) for layer in project.mapLayers().values())
    return [layer for layer, place in places if place and place.overlaps(Place(Path(path)))]


def _draw(
    result: Result, lazy: LazyPixels, cut: Cut, verdicts: Verdicts, progress: Progress
) -> _Drawn:
    pixels = lazy.get(progress.part(0, 0.3))
    published = result.hierarchy.settings.method == "published"
    found = list(
        pixels.isols.shapes(
            cut.crowns(verdicts)[pixels.leaves], progress.part(0.3, 1), always_fill=published
        )
    )
    nodes, shapes = np.array([node for node, _, _ in found], int), [shape for _, _, shape in found]
    areas = np.array([shape.area for shape in shapes]) * pixels.isols.scene.pixel_size**2
    groups = np.append(cut.nodes, np.arange(cut.tree.n_leaves, len(cut.tree)))[nodes]
    words = {True: "accepted", False: "rejected", None: None}
    likeness = cut.merging.likeness
    columns = {
        "crown_id": crown_ids(nodes, result.cut.nodes[result.leaves], result.crown_ids),
        "area_m2": areas,
        "diameter_m": circle_diameter(areas),
        "n_isols": np.array([size for _, size, _ in found], int),
        "node_id": result.hierarchy.node_ids[nodes],
        "likeness": np.full(len(nodes), np.nan) if likeness is None else likeness[nodes].round(3),
        "review": [words[verdicts.get(group)] for group in groups.tolist()],
    }
    return _Drawn(shapes, columns, pixels.frame)


def _to_memory(drawn: _Drawn, crs: Any, home: Any, progress: Progress) -> QgsVectorLayer:
    """Return a layer in memory that belongs to the thread `home`."""
    name, fields = tr("Reviewed crowns"), qgis_fields(FIELDS)
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields, POLYGON, crs)
    writer = QgisWriter(layer.dataProvider())
    _write(drawn, LayerSink(writer, list(FIELDS), drawn.frame, progress))
    layer.updateExtents()
    layer.moveToThread(home)
    return layer


def _to_file(drawn: _Drawn, path: str, progress: Progress) -> str:
    staged = StagedFile(path)
    try:
        _write(drawn, file_sink(staged.path, FIELDS, POLYGON, drawn.frame, progress))
        staged.commit()
    finally:
        staged.clean_up()
    return path


def _write(drawn: _Drawn, sink: LayerSink) -> None:
    try:
        sink.add(drawn.shapes, drawn.columns)
    except BaseException:
        sink.abandon()
        raise
    sink.close()
