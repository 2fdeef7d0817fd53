"""The dock's row of tools, and its line of status."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsVectorLayer
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QCursor
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QToolBar,
    QWhatsThis,
    QWidget,
)

from ...algorithms.resources import icon
from ...core.runtime.text import tr
from ..jobs import Jobs
from .terms import explained
from .words import plain_label


class Tools(QToolBar):
    def __init__(self) -> None:
        super().__init__()
        self.setIconSize(QSize(20, 20))
        self.layers = QComboBox()
        self.layers.setToolTip(tr("The layer of ISOLs to review"))
        self.layers.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.layers.setMinimumWidth(140)
        holder = QWidget()
        holder.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        QHBoxLayout(holder).addWidget(self.layers)
        holder.layout().setContentsMargins(0, 0, 6, 0)
        self.addWidget(holder)
        themed = QgsApplication.getThemeIcon
        self.pick = self.addAction(icon("pick"), tr("Pick an ISOL on the map"))
        self.preview = self.addAction(
            themed("/mActionShowAllLayers.svg"), tr("Show the groups on the map")
        )
        self.tree = self.addAction(
            icon("hierarchy"), tr("Show the hierarchy in place of the plots")
        )
        self.addSeparator()
        self.add = self.addAction(
            themed("/mActionCreateMemory.svg"), tr("Add the crowns as a layer")
        )
        self.export = self.addAction(
            themed("/mActionSaveMapAsImage.svg"), tr("Export the plots or their values…")
        )
        self.terms = self.addAction(themed("/mActionHelpContents.svg"), tr("What the terms mean"))
        self.terms.setToolTip(explained())
        self.terms.triggered.connect(lambda: QWhatsThis.showText(QCursor.pos(), explained(), self))
        for action in (self.pick, self.preview, self.tree):
            action.setCheckable(True)
        self.preview.setChecked(True)

    def enable(self, enabled: bool) -> None:
        for action in (self.pick, self.preview, self.tree, self.add, self.export):
            action.setEnabled(enabled)

    def list_layers(self, layers: list[QgsVectorLayer], current: QgsVectorLayer | None) -> None:
        """Layers of one name, as two runs give, are told apart by a number."""
        self.layers.clear()
        names = [layer.name() for layer in layers]
        for index, (name, layer) in enumerate(zip(names, layers)):
            number = f" ({names[: index + 1].count(name)})" if names.count(name) > 1 else ""
            self.layers.addItem(name + number, layer.id())
        self.layers.setCurrentIndex(self.layers.findData(current.id()) if current else -1)


class Status(QWidget):
    """The work under way, or else the last message."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs, self.message = jobs, ""
        self._label, self._bar = plain_label(), QProgressBar(textVisible=False, maximumHeight=10)
        self._cancel = QPushButton(tr("Cancel"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._label, 2)
        row.addWidget(self._bar, 1)
        row.addWidget(self._cancel)
        self._cancel.clicked.connect(lambda: jobs.cancel("save"))
        jobs.progressed.connect(self._show)
        self._show()

    def say(self, message: str) -> None:
        self.message = message
        self._show()

    def _show(self) -> None:
        fractions = self._jobs.fractions()
        doing = {
            "save": tr("Writing the crowns…"),
            "read": tr("Reading the hierarchy…"),
            "measure": tr("Measuring the ISOLs…"),
            "rank": tr("Ranking the candidates…"),
        }
        name = next((name for name in doing if name in fractions), None)
        self._label.setText(
            doing[name] if name == "save" or (name and not self.message) else self.message
        )
        self._bar.setVisible(name is not None)
        self._bar.setValue(round(100 * fractions.get(name or "", 0)))
        self._cancel.setVisible(name == "save")
        self._label.setVisible(bool(name or self.message))
