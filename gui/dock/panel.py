"""What the dock holds: it watches the project, and keeps a page for the result in view."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..jobs import Jobs
from ..results import Finder, Result, Snapshot, read_result
from ..review import PickTool, Review, Saving, Written
from .absence import explain_absence
from .curves import CurveMaker
from .page import Page
from .toolbar import Status, Tools
from .words import Notice


class Panel(QWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self._iface, self._canvas = iface, iface.mapCanvas()
        self.page: Page | None = None
        self.jobs, self.finder = Jobs(self), Finder(iface, self)
        self.tools, self.notice, self.status = Tools(), Notice(), Status(self.jobs)
        self.curves = CurveMaker(iface, self)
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
        tools.tree.toggled.connect(lambda shown: self.page and self.page.show_tree(shown))
        tools.add.triggered.connect(lambda: self.save())
        tools.export.triggered.connect(lambda: self.page and self.page.ask_to_export())
        self.finder.listed.connect(lambda: tools.list_layers(self.finder.layers, self.finder.isols))
        self.finder.lost.connect(self._close_page)
        self.finder.found.connect(self._open)
        self.finder.crown_selected.connect(self._show_selected)
        self.curves.made.connect(self.finder.choose)
        self.notice.work_out.clicked.connect(self._work_out)
        self._active = True
        self.finder.look()

    @property
    def is_busy(self) -> bool:
        drawing = self.page is not None and self.page.preview.is_busy
        waiting = self.finder.is_pending or self.curves.runner.is_busy
        return bool(self.jobs.fractions()) or waiting or drawing

    def set_active(self, active: bool) -> None:
        """A closed dock leaves nothing on the map, and reads no new result."""
        if active != self._active:
            self._active = active
            self.finder.set_active(active)
            self._show_marks()
            if not active:
                self._pick(False)

    def stop(self) -> None:
        self.curves.runner.close()
        self.finder.stop()
        self._close_page()
        self.jobs.close()
        self.pick_tool.deleteLater()

    def save(
        self,
        path: str | None = None,
        source: QgsVectorLayer | None = None,
        then: Callable[[QgsVectorLayer], None] | None = None,
    ) -> None:
        """Write the reviewed crowns to a file or a temporary layer, and make that the active one.

        They take over the edits of `source`, which by default is the layer of crowns in view.
        """
        if self.page is None or "save" in self.jobs.fractions():
            return
        try:
            saving = Saving(
                self.page.review, path, self.finder.crowns if source is None else source
            )
            self.jobs.start(
                "save", saving.write, partial(self._saved, saving, then), self.status.say
            )
            self.status.say("")
        except CrownwiseError as error:
            if then is not None:
                raise
            self.status.say(str(error))

    def _saved(
        self, saving: Saving, then: Callable[[QgsVectorLayer], None] | None, written: Written
    ) -> None:
        self._iface.setActiveLayer(layer := saving.add_to_project(written.crowns))
        said = tr("The crowns were added as a temporary layer.")
        if isinstance(written.crowns, str):
            said = tr("Wrote {path}").format(path=written.crowns)
        if written.overruled:
            message = tr("Verdicts that gave way to crowns that you edited or deleted: {count}.")
            said = f"{message.format(count=written.overruled)} {said}"
        self.status.say(said)
        if then is not None:
            then(layer)

    def _open(self) -> None:
        isols, table, crowns = self.finder.isols, self.finder.table, self.finder.crowns
        self._close_page()
        if isols is None or table is None:
            explain_absence(self.notice, isols, crowns)
        else:
            self.notice.say(tr("Reading {name}…").format(name=isols.name()))
            work = partial(read_result, Snapshot(isols), Snapshot(table))
            failed = partial(self.notice.say, tr("This result cannot be shown"))
            self.jobs.start("read", work, partial(self._show, isols), failed)

    def _work_out(self) -> None:
        layer = self.finder.crowns if self.finder.isols is None else self.finder.isols
        try:
            if layer is not None:
                self.curves.start(layer)
        except CrownwiseError as error:
            self.status.say(str(error))

    def _show(self, isols: QgsVectorLayer, result: Result) -> None:
        self.page = page = Page(Review(isols, result, self.jobs), self._canvas)
        page.said.connect(self.status.say)
        page.save_requested.connect(self.save)
        page.review.cut_changed.connect(lambda: self.status.say(""))
        self._stack.setCurrentIndex(self._stack.addWidget(page))
        self.pick_tool.review = page.review
        self.tools.enable(True)
        page.show_tree(self.tools.tree.isChecked())
        self._show_marks()
        self._show_selected()

    def _show_selected(self) -> None:
        if self.page is not None and self.finder.crowns is not None:
            self.page.show_selected(self.finder.crowns)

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
