"""Labels and the page that stands in for the plots."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from ...algorithms.resources import icon
from ...core.runtime.text import tr
from .curves import OUTPUTS


def plain_label(*, bold: bool = False) -> QLabel:
    """Return a label in which a layer's name can never be taken for markup."""
    label = QLabel(wordWrap=True)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    return label


class Notice(QWidget):
    """Says why there is nothing to plot, and what to do about it."""

    def __init__(self) -> None:
        super().__init__()
        picture = QLabel()
        picture.setPixmap(icon("dock").pixmap(64, 64))
        self.title, self.text = plain_label(bold=True), plain_label()
        self.work_out = QPushButton(icon("dock"), tr("Work out the curves"))
        self.buttons = [
            _dialog_button(tr("Map crowns…"), "mapcrowns"),
            _dialog_button(tr("Merge ISOLs…"), "mergeisols"),
        ]
        layout, row = QVBoxLayout(self), QHBoxLayout()
        layout.setSpacing(12)
        layout.addStretch(2)
        for label in (picture, self.title, self.text):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(label)
        row.addStretch()
        for button in (self.work_out, *self.buttons):
            row.addWidget(button)
        row.addStretch()
        layout.addLayout(row)
        layout.addStretch(3)

    def say(
        self, title: str, text: str = "", *, offer: bool = False, can_repeat: bool = False
    ) -> None:
        """`offer` shows a way to the curves: a run that is repeated, or else the dialogs."""
        self.title.setText(title)
        self.text.setText(text)
        for button in self.buttons:
            button.setVisible(offer and not can_repeat)
        self.work_out.setVisible(offer and can_repeat)


def _dialog_button(text: str, algorithm: str) -> QPushButton:
    button = QPushButton(icon("crowns"), text)
    button.setToolTip(tr("Opens the algorithm with both outputs switched on."))
    button.clicked.connect(lambda: _open_dialog(algorithm))
    return button


def _open_dialog(algorithm: str) -> None:
    import processing  # A plugin itself, which may load after this one.

    processing.execAlgorithmDialog(
        f"crownwise:{algorithm}", dict.fromkeys(OUTPUTS, "TEMPORARY_OUTPUT")
    )
