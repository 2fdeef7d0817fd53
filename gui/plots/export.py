"""The plots as PNG or SVG, and their values as CSV."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtSvg import QSvgGenerator

from ...algorithms.crowns.termination import parameter_name
from ...algorithms.io.frame import Frame
from ...algorithms.io.writing.layer_sink import NO_GEOMETRY, file_sink
from ...algorithms.io.writing.staging import StagedFile
from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..review import Review
from .series import path_series

_PNG_SCALE = 2


def export(path: str, review: Review, view: Any) -> None:
    """Write the format that the path's suffix names."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".png", ".svg", ".csv"):
        message = tr("{name} has to end in .png, .svg or .csv.")
        raise CrownwiseError(message.format(name=Path(path).name))
    with StagedFile(path) as staged:
        if suffix == ".csv":
            _write_values(staged.path, review)
        elif not (_write_png if suffix == ".png" else _write_svg)(staged.path, view):
            staged.check()
            raise CrownwiseError(tr("{name} cannot be written.").format(name=path))
        staged.commit()


def _write_values(path: Path, review: Review) -> None:
    if review.row is None:
        raise CrownwiseError(tr("Select an ISOL first."))
    cut, nodes = review.cut, review.path
    series, marked = path_series(cut, review.leaf)
    columns: dict[str, tuple[type, Any]] = {
        "layer": (str, review.layer.name()),
        "isol_id": (int, review.result.isol_ids[review.row]),
        "step": (int, np.arange(len(nodes))),
        "node_id": (int, review.result.hierarchy.node_ids[nodes]),
        "n_isols": (int, cut.tree.sizes[nodes]),
        **{one.field: (float, one.values.astype(float)) for one in series},
        "trimmed": (int, cut.merging.trimmed[nodes]),
    }
    if cut.gains is None:
        columns["is_break"] = int, marked
        columns["breaks"] = int, cut.merging.breaks[nodes]
        columns["parameter"] = str, parameter_name(cut.rule.termination)
        columns["threshold"] = int, cut.merging.threshold
    else:
        columns["cost"] = float, cut.rule.cost
    sink = file_sink(
        path, {name: kind for name, (kind, _) in columns.items()}, NO_GEOMETRY, Frame()
    )
    sink.add(None, {name: values for name, (_, values) in columns.items()})
    sink.close()


def _write_png(path: Path, view: Any) -> bool:
    image = QImage(view.viewport().size() * _PNG_SCALE, QImage.Format.Format_RGB32)
    return _paint(view, image, _PNG_SCALE) and image.save(str(path))


def _write_svg(path: Path, view: Any) -> bool:
    """Qt's own writer: that of pyqtgraph 0.13 fails on the paths of some versions of Qt."""
    picture = QSvgGenerator()
    picture.setFileName(str(path))
    picture.setSize(view.viewport().size())
    picture.setViewBox(view.viewport().rect())
    picture.setResolution(view.logicalDpiX())
    picture.setTitle(tr("Break points"))
    picture.setDescription("")
    return _paint(view, picture, 1)


def _paint(view: Any, device: Any, scale: int) -> bool:
    """In export mode, symbols are drawn as shapes and not from small pictures."""
    painter, area = QPainter(), view.viewport().rect()
    if not painter.begin(device):
        return False
    items = [item for item in view.scene().items() if hasattr(item, "setExportMode")]
    target = QRectF(0, 0, area.width() * scale, area.height() * scale)
    try:
        for item in items:
            item.setExportMode(True, {"antialias": True, "resolutionScale": scale})
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(target, view.backgroundBrush())
        view.render(painter, target, area)
    finally:
        painter.end()
        for item in items:
            item.setExportMode(False)
    return True
