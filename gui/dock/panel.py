"""What the dock holds: it watches the project, and keeps a page for the result in view."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from ...core import CrownwiseError
from ...core.text import tr
from ..jobs import Jobs
from ..results import Finder, Result, Snapshot, read_result
from ..review import PickTool, Review, add_to_project, crown_writer
from .page import Page
from .toolbar import Status, Tools
from .words import Notice


class Panel(QWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self._canvas = iface.mapCanvas()
        self.page: Page | None = None
        self.jobs, self.finder = Jobs(self), Finder(iface, self)
        self.tools, self.notice, self.status = Tools(), Notice(), Status(self.jobs)
        self.pick_tool = PickTool(self._canvas)
        self.pick_tool.setAction(self.tools.pick)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.notice)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 2)
        layout.setSpacing(3)
        layout.addWidget(self.tools)
        layout.addWidget(self._stack, 1)
        layout.addWidget(self.status)
        tools = self.tools
        tools.layers.activated.connect(lambda: self.finder.choose(tools.layers.currentData()))
        tools.pick.triggered.connect(self._pick)
        tools.preview.toggled.connect(self._show_marks)
        tools.add.triggered.connect(lambda: self.save())
        tools.export.triggered.connect(lambda: self.page and self.page.ask_to_export())
        self.finder.listed.connect(lambda: tools.list_layers(self.finder.layers, self.finder.isols))
        self.finder.lost.connect(self._close_page)
        self.finder.found.connect(self._open)
        self._active = True
        self.finder.look()

    @property
    def is_busy(self) -> bool:
        drawing = self.page is not None and self.page.preview.is_busy
        return bool(self.jobs.fractions()) or self.finder.is_pending or drawing

    def set_active(self, active: bool) -> None:
        """A closed dock leaves nothing on the map, and reads no new result."""
        if active != self._active:
            self._active = active
            self.finder.set_active(active)
            self._show_marks()
            if not active:
                self._pick(False)

    def stop(self) -> None:
        self.finder.stop()
        self._close_page()
        self.jobs.close()
        self.pick_tool.deleteLater()

    def save(self, path: str | None = None) -> None:
        """Write the reviewed crowns to a file or a temporary layer, and add it to the project."""
        if self.page is None or "save" in self.jobs.fractions():
            return
        try:
            self.jobs.start(
                "save", crown_writer(self.page.review, path), self._saved, self.status.say
            )
            self.status.say("")
        except CrownwiseError as error:
            self.status.say(str(error))

    def _saved(self, written: QgsVectorLayer | str) -> None:
        add_to_project(written, QgsProject.instance())
        if isinstance(written, str):
            self.status.say(tr("Wrote {path}").format(path=written))
        else:
            self.status.say(tr("The crowns were added as a temporary layer."))

    def _open(self) -> None:
        isols, table = self.finder.isols, self.finder.table
        self._close_page()
        if isols is None:
            text = tr(
                "An ISOL is one piece of a crown, as a delineation first outlines it.\n\n"
                "This needs two outputs that are off by default. In Map crowns or Merge ISOLs, "
                "switch on “ISOLs with their crowns” (OUTPUT_ISOLS) and “Hierarchy” "
                "(OUTPUT_HIERARCHY), or add those two files of an earlier run to the project."
            )
            self.notice.say(tr("See why an ISOL was merged or left alone"), text, offer=True)
        elif isols.providerType() == "memory" and not isols.featureCount():
            text = tr(
                "{name} is a temporary layer, and QGIS empties those when it closes. Run the "
                "algorithm again with the same settings, and your verdicts return. To keep a "
                "result, save both outputs to files."
            )
            self.notice.say(tr("The ISOLs are gone"), text.format(name=isols.name()), offer=True)
        elif table is None:
            text = tr(
                "Add the hierarchy table (OUTPUT_HIERARCHY) that was written with {name} to the "
                "project. If there is none, run the algorithm again with both outputs."
            )
            self.notice.say(
                tr("The hierarchy is missing"), text.format(name=isols.name()), offer=True
            )
        else:
            self.notice.say(tr("Reading {name}…").format(name=isols.name()))
            work = partial(read_result, Snapshot(isols), Snapshot(table))
            failed = partial(self.notice.say, tr("This result cannot be shown"))
            self.jobs.start("read", work, partial(self._show, isols), failed)

    def _show(self, isols: QgsVectorLayer, result: Result) -> None:
        self.page = page = Page(Review(isols, result, self.jobs), self._canvas)
        page.said.connect(self.status.say)
        page.save_requested.connect(self.save)
        page.review.cut_changed.connect(lambda: self.status.say(""))
        self._stack.setCurrentIndex(self._stack.addWidget(page))
        self.pick_tool.review = page.review
        self.tools.enable(True)
        self._show_marks()

    def _close_page(self) -> None:
        self.jobs.cancel("read")
        self._pick(False)
        self.pick_tool.review = None
        self.tools.enable(False)
        self.status.say("")
        if self.page is not None:
            page, self.page = self.page, None
            page.stop()
            self._stack.removeWidget(page)
            page.deleteLater()

    def _show_marks(self, *_: object) -> None:
        if self.page is not None:
            self.page.preview.set_enabled(self._active and self.tools.preview.isChecked())
            self.page.outline.set_shown(self._active)

    def _pick(self, picking: bool) -> None:
        if picking:
            self._canvas.setMapTool(self.pick_tool)
        else:
            self._canvas.unsetMapTool(self.pick_tool)
