"""Labels and the page that stands in for the plots."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from ...algorithms.resources import icon
from ...core.text import tr

_OUTPUTS = {"OUTPUT_ISOLS": "TEMPORARY_OUTPUT", "OUTPUT_HIERARCHY": "TEMPORARY_OUTPUT"}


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
        for button in self.buttons:
            row.addWidget(button)
        row.addStretch()
        layout.addLayout(row)
        layout.addStretch(3)

    def say(self, title: str, text: str = "", *, offer: bool = False) -> None:
        self.title.setText(title)
        self.text.setText(text)
        for button in self.buttons:
            button.setVisible(offer)


def _dialog_button(text: str, algorithm: str) -> QPushButton:
    button = QPushButton(icon("crowns"), text)
    button.setToolTip(tr("Opens the algorithm with both outputs switched on."))
    button.clicked.connect(lambda: _open_dialog(algorithm))
    return button


def _open_dialog(algorithm: str) -> None:
    import processing  # A plugin itself, which may load after this one.

    processing.execAlgorithmDialog(f"crownwise:{algorithm}", dict(_OUTPUTS))
