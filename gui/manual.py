"""The manual that comes with the plugin, in a window of its own."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices, QPixmap, QTextCursor, QTextDocument, QTextTable
from qgis.PyQt.QtWidgets import QAction, QDialog, QTextBrowser, QToolBar, QVBoxLayout

from ..algorithms.manual import ManualLinks
from ..algorithms.resources import PLUGIN_FOLDER
from ..core.text import tr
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
        self.sourceChanged.connect(self._loosen_tables)

    def show_contents(self) -> None:
        """The README ends with the table of the pages."""
        self.setSource(QUrl.fromLocalFile(str(PLUGIN_FOLDER / "README.md")))
        self.moveCursor(QTextCursor.MoveOperation.End)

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
        width = min(picture.width(), self.viewport().width() * 9 // 10)
        return picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
