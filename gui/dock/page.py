"""One result's page of the dock: the controls, the reason, the plots and the candidates."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog, QPushButton, QSplitter, QVBoxLayout, QWidget

from ...core import CrownwiseError
from ...core.text import tr
from ..plots import Plots, export, path_series
from ..review import GroupOutline, Preview, Review, saving
from .candidates import Candidates
from .controls import Controls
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
        self.controls, self.plots = Controls(review), Plots(review)
        self.candidates = Candidates(review)
        self.reason, self.readout, self.tally = plain_label(bold=True), plain_label(), plain_label()
        self.reason.setMinimumHeight(3 * self.reason.fontMetrics().lineSpacing())
        self.readout.setAlignment(Qt.AlignmentFlag.AlignCenter)
        save = QPushButton(QgsApplication.getThemeIcon("/mActionFileSave.svg"), tr("Save crowns…"))
        self.candidates.buttons.addWidget(save)
        self._splitter = QSplitter(Qt.Orientation.Vertical)
        self._splitter.addWidget(_column((self.controls, self.reason, self.plots, self.readout), 2))
        self._splitter.addWidget(_column((self.tally, self.candidates), 1))
        self._splitter.setSizes([2300, 1000])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._splitter)
        save.clicked.connect(self.ask_to_save)
        self.candidates.chosen.connect(self._visit)
        for signal in (review.isol_changed, review.cut_changed, review.judged):
            signal.connect(self._show_reason)
        for signal in (review.step_changed, review.cut_changed):
            signal.connect(self._show_readout)
        for signal in (review.cut_changed, review.judged):
            signal.connect(self._show_tally)
        review.failed.connect(self.said)
        self._show_tally()
        review.start()

    def stop(self) -> None:
        self.review.stop()
        self.outline.remove()
        self.preview.remove()

    def resizeEvent(self, event: Any) -> None:
        wide = self.width() > _WIDE * self.height()
        self._splitter.setOrientation(
            Qt.Orientation.Horizontal if wide else Qt.Orientation.Vertical
        )
        super().resizeEvent(event)

    def export(self, path: str) -> None:
        try:
            saving.refuse_if_open(path, QgsProject.instance())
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
        rows = self.review.result.rows(node)
        if self.review.row not in range(rows.start, rows.stop):
            self.review.pick(rows.start)
        self.outline.zoom_to(node)

    def _show_reason(self) -> None:
        invitation = tr("Select or pick an ISOL on the map, or click a candidate below.")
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

    def _show_tally(self) -> None:
        cut, verdicts = self.review.cut, self.review.verdicts
        text = tr("Crowns: {crowns:,}. Candidates: {count:,}, of which {done:,} reviewed.")
        done = len(verdicts.keys() & cut.candidates.tolist())
        self.tally.setText(
            text.format(crowns=cut.count_crowns(verdicts), count=len(cut.candidates), done=done)
        )


def _column(widgets: tuple[QWidget, ...], stretched: int) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    for number, widget in enumerate(widgets):
        layout.addWidget(widget, int(number == stretched))
    return column
