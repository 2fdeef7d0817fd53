"""One result's page of the dock: the controls, the reason, the plots and the list."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QSize, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..plots import Plots, TreeView, export, path_series
from ..review import GroupOutline, Preview, Review, refuse_if_open, row_under
from .controls import Controls
from .crown_list import CrownList
from .keys import Keys
from .terms import explained
from .verdict_bar import VerdictBar
from .words import plain_label

_WIDE = 1.8


class Page(QWidget):
    said = pyqtSignal(str)
    save_requested = pyqtSignal(str)

    def __init__(self, review: Review, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self.review = review
        review.setParent(self)
        self.outline, self.preview = GroupOutline(canvas, review), Preview(canvas, review)
        self.keys = keys = Keys(self, review, canvas)
        self.controls, self.plots, self.tree = (
            Controls(review),
            Plots(review, keys),
            TreeView(review),
        )
        self.crowns = crowns = CrownList(review)
        self.verdicts = VerdictBar(review, crowns, keys)
        crowns.table.installEventFilter(keys)
        keys.commands[Qt.Key.Key_Up] = lambda: crowns.move_by(-1)
        keys.commands[Qt.Key.Key_Down] = lambda: crowns.move_by(1)
        self.reason, self.readout = plain_label(bold=True), plain_label()
        self.reason.setMinimumHeight(3 * self.reason.fontMetrics().lineSpacing())
        self.reason.setToolTip(explained("isol", "likeness"))
        self.readout.setToolTip(explained("likeness", "log odds"))
        self.readout.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._views = QStackedWidget()
        self._views.addWidget(self.plots)
        self._views.addWidget(self.tree)
        self._splitter = QSplitter(Qt.Orientation.Vertical)
        self._splitter.addWidget(
            _column((self.controls, self.reason, self._views, self.readout), 2)
        )
        self._splitter.addWidget(_column((self.verdicts, crowns), 1))
        self._splitter.setSizes([2000, 1000])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._splitter)
        self.verdicts.save.triggered.connect(self.ask_to_save)
        crowns.chosen.connect(self._visit)
        for signal in (review.isol_changed, review.cut_changed, review.judged):
            signal.connect(self._show_reason)
        for signal in (review.step_changed, review.cut_changed):
            signal.connect(self._show_readout)
        review.failed.connect(self.said)
        review.start()

    def stop(self) -> None:
        self.keys.remove()
        self.review.stop()
        self.outline.remove()
        self.preview.remove()

    def show_tree(self, shown: bool) -> None:
        self._views.setCurrentWidget(self.tree if shown else self.plots)

    def show_selected(self, crowns: QgsVectorLayer) -> None:
        """Show the largest ISOL of a selected crown."""
        for fid in crowns.selectedFeatureIds()[:1]:
            self.review.pick(row_under(self.review, crowns.getFeature(fid).geometry(), crowns))

    def sizeHint(self) -> QSize:
        """A scroll area would scroll to give it any more, as soon as a message wraps."""
        return self.minimumSizeHint()

    def resizeEvent(self, event: Any) -> None:
        wide = self.width() > _WIDE * self.height()
        self._splitter.setOrientation(
            Qt.Orientation.Horizontal if wide else Qt.Orientation.Vertical
        )
        super().resizeEvent(event)

    def export(self, path: str) -> None:
        try:
            refuse_if_open(path, QgsProject.instance())
            with self.plots.whole_path() as view:
                export(path, self.review, view)
            self.said.emit(tr("Wrote {path}").format(path=path))
        except CrownwiseError as error:
            self.said.emit(str(error))

    def ask_to_save(self) -> None:
        formats = {"gpkg": "GeoPackage", "shp": "Shapefile", "geojson": "GeoJSON"}
        if path := self._ask(tr("Save the reviewed crowns"), formats):
            self.save_requested.emit(path)

    def ask_to_export(self) -> None:
        formats = {"png": tr("Picture"), "svg": tr("Drawing"), "csv": tr("Values")}
        if path := self._ask(tr("Export the plots or their values"), formats):
            self.export(path)

    def _ask(self, title: str, formats: dict[str, str]) -> str | None:
        suffixes = {f"{name} (*.{suffix})": suffix for suffix, name in formats.items()}
        dialog = QFileDialog(
            self.window(), title, QgsProject.instance().homePath(), ";;".join(suffixes)
        )
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(formats)))
        dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(suffixes[name]))
        path = str(Path(dialog.selectedFiles()[0])) if dialog.exec() else None
        dialog.deleteLater()
        return path

    def _visit(self, node: int) -> None:
        self.review.visit(node)
        self.outline.zoom_to(node)

    def _show_reason(self) -> None:
        invitation = tr("Select or pick a crown on the map, or click one in the list.")
        self.reason.setText(self.review.reason() or invitation)

    def _show_readout(self) -> None:
        review, parts = self.review, []
        if review.leaf is not None:
            size = review.cut.tree.sizes[review.path[review.step]]
            parts = [
                tr("Step {step}").format(step=review.step),
                tr("ISOLs {size:,}").format(size=size),
            ]
            for series in path_series(review.cut, review.leaf)[0]:
                if (value := series.values[review.step]) == value:
                    parts.append(f"{series.title} {value:.{6 if abs(value) >= 100 else 2}g}")
        self.readout.setText("  ·  ".join(parts))


def _column(widgets: tuple[QWidget, ...], stretched: int) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(2)
    for number, widget in enumerate(widgets):
        layout.addWidget(widget, int(number == stretched))
    return column
