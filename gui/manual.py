"""The manual that comes with the plugin, in a window of its own."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import (
    QDesktopServices,
    QPixmap,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextTable,
)
from qgis.PyQt.QtWidgets import QAction, QDialog, QTextBrowser, QToolBar, QVBoxLayout

from ..algorithms.manual import ManualLinks
from ..algorithms.resources import PLUGIN_FOLDER
from ..core.runtime.text import tr
from .dock import MENU

_COLUMNS, _LINES = 130, 45


class Manual(QDialog):
    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mainWindow())
        self._iface = iface
        self.setWindowTitle(tr("Crownwise manual"))
        themed, font = QgsApplication.getThemeIcon, self.fontMetrics()
        self.action = QAction(themed("/mActionHelpContents.svg"), tr("Manual (in English)"), self)
        self.action.triggered.connect(self._open)
        self.pages, tools = _Pages(), QToolBar()
        back = tools.addAction(themed("/mActionArrowLeft.svg"), tr("Back"), self.pages.backward)
        tools.addAction(themed("/mIconFolderHome.svg"), tr("Contents"), self.pages.show_contents)
        tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        back.setEnabled(False)
        self.pages.backwardAvailable.connect(back.setEnabled)
        layout = QVBoxLayout(self)
        layout.addWidget(tools)
        layout.addWidget(self.pages)
        self.resize(_COLUMNS * font.averageCharWidth(), _LINES * font.lineSpacing())

    def install(self) -> None:
        self._iface.addPluginToMenu(MENU, self.action)
        QDesktopServices.setUrlHandler(ManualLinks.WINDOW_SCHEME, self._open_page)
        ManualLinks.scheme = ManualLinks.WINDOW_SCHEME

    def uninstall(self) -> None:
        ManualLinks.scheme = "file"
        QDesktopServices.unsetUrlHandler(ManualLinks.WINDOW_SCHEME)
        self._iface.removePluginMenu(MENU, self.action)
        sip.delete(self)

    @pyqtSlot(QUrl)
    def _open_page(self, link: QUrl) -> None:
        page = QUrl(link)
        page.setScheme("file")
        self.pages.setSource(page)
        self._open()

    def _open(self) -> None:
        self.show()
        self.raise_()
        if self.pages.source().isEmpty():
            self.pages.show_contents()


class _Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.document().setDocumentMargin(16)
        self.sourceChanged.connect(self._dress)

    def show_contents(self) -> None:
        """The README ends with the table of the pages."""
        self.setSource(QUrl.fromLocalFile(str(PLUGIN_FOLDER / "README.md")))
        self.moveCursor(QTextCursor.MoveOperation.End)

    def _dress(self, link: QUrl) -> None:
        changes = QTextCursor(self.document())
        changes.beginEditBlock()  # Or the page would be laid out again for each change.
        self._loosen_tables()
        self._name_headings()
        changes.endEditBlock()
        self.scrollToAnchor(link.fragment())

    def _name_headings(self) -> None:
        """Qt gives Markdown's headings no anchors, and no room."""
        block = self.document().begin()
        while block.isValid():
            if (look := block.blockFormat()).headingLevel():
                look.setTopMargin(18)
                look.setBottomMargin(8)
                anchor, heading = QTextCharFormat(), QTextCursor(block)
                anchor.setAnchor(True)
                anchor.setAnchorNames([anchor_of(block.text())])
                heading.setBlockFormat(look)
                heading.movePosition(
                    QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor
                )
                heading.mergeCharFormat(anchor)
            block = block.next()

    def _loosen_tables(self) -> None:
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setCellPadding(4)
                look.setBorderCollapse(True)
                look.setBottomMargin(12)
                table.setFormat(look)

    def loadResource(self, kind: int, name: QUrl) -> Any:
        """Qt would show a picture at its full size, however narrow the window."""
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        picture = QPixmap(self.source().resolved(name).toLocalFile())
        if picture.isNull():  # Qt looks for the last page's pictures beside the next.
            return picture
        width, density = self.viewport().width() * 0.93, self.devicePixelRatioF()
        picture = picture.scaledToWidth(
            round(min(picture.width(), width) * density), Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(density)
        return picture


def anchor_of(heading: str) -> str:
    """Return the name by which web pages made from Markdown link to a heading."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
